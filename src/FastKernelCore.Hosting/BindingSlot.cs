namespace FastKernelCore.Hosting;

/// <summary>Serves code that scores by column name, so levels may change and columns may go.</summary>
internal sealed class BindingSlot<TModel, TBound>(Func<TModel, TBound> bind, RowCounts counts) : ISlot
    where TModel : Model
    where TBound : BoundModel
{
    /// <summary>The columns that clients were known to send as the service started.</summary>
    private Schema? _firstSchema;

    /// <summary>Null until the first model is put.</summary>
    public ServedBinding<TBound>? Served { get; private set; }

    public void Put(Model model)
    {
        TBound next = Bound(Succession.OfKind<TModel>(model));
        _firstSchema ??= next.Schema;
        if (Served is not null)
            Succession.RequireSameAnswers(Served.Current.Unbound, next.Unbound, usesCalibration: true);
        if (next.ReadsJson)
            Succession.RequireKnownFields(_firstSchema, next.Schema);
        next.Counts = counts;
        Served ??= new ServedBinding<TBound>(next);
        Served.Current = next;
    }

    private TBound Bound(TModel model)
    {
        try
        {
            return bind(model);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }
}
