namespace FastKernelCore;

/// <summary>A model that scores records or JSON by column name. <see cref="ModelBinding"/> makes one.</summary>
/// <remarks>
/// Any number of threads can share it. Scoring allocates nothing, except for a number that is written with its unit and
/// for a combination of flags. Every scoring method takes an optional span, which receives the
/// <see cref="CellStatus"/> of each of <see cref="Columns"/>.
/// </remarks>
public abstract class BoundModel
{
    private protected BoundModel(Model model)
    {
        Unbound = model;
        Schema = SchemaOf(model);
        Columns = [.. Schema.Inputs.Select(column => column.Name)];
    }

    /// <summary>The names of the columns that the model reads, in the order of its compact rows.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>How many of the rows scored so far held a category that training never saw.</summary>
    public long RowsWithNewCategory => Counts.WithNewCategory;

    /// <summary>How many of the rows scored so far held a number far outside the training range.</summary>
    public long RowsOutsideRange => Counts.OutsideRange;

    internal Model Unbound { get; }

    internal RowCounts Counts { get; set; } = new();

    internal Schema Schema { get; }

    /// <summary>Whether the columns are found anew in each input, so that binding could not check them.</summary>
    internal abstract bool ReadsJson { get; }

    internal static Schema SchemaOf(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.Schema ?? throw new ArgumentException(
            "The model does not name its columns. Fit it on a table or a file, or give it a schema.", nameof(model));
    }
}
