using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Scoring by column: compact rows and tables. A default model takes them as they are, and any other as wide rows.
public abstract partial class Model
{
    /// <summary>The values of a table that are widened at once.</summary>
    private const int WideValues = 1 << 20;

    private ColumnScorer? _compactScorer;

    /// <summary>The number of values in a <see cref="CompactRow"/>: one for each input column.</summary>
    internal int Inputs { get; private set; }

    /// <summary>
    /// What to know before trusting the answers for a table: new levels, and values unlike the training rows'.
    /// </summary>
    /// <remarks>Allocates.</remarks>
    /// <exception cref="InvalidOperationException">The model has no schema.</exception>
    /// <exception cref="ArgumentException">A column is absent, or of another kind.</exception>
    public IReadOnlyList<ModelWarning> Check(Table table)
    {
        List<string> ofData = [];
        var watch = new RangeWatch(this);
        watch.Add(Bind(table, ofData));
        return [.. ofData.Select(warning => new ModelWarning(WarningKind.Data, warning)), .. watch.Warnings];
    }

    /// <summary>A table's columns, lined up with the schema by name.</summary>
    /// <exception cref="InvalidOperationException">The model has no schema.</exception>
    /// <exception cref="ArgumentException">A column is absent, or of another kind.</exception>
    internal Dataset Bind(Table table, List<string>? warnings = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        Schema schema = Schema ?? throw new InvalidOperationException(
            "The model was fitted on plain rows, so it knows no column by name. Score rows, or give it a schema.");
        return Dataset.ToScore(schema, table, warnings ?? []);
    }

    /// <summary>
    /// The first output by the shortest way. False if there is none, or the long way has a fault to name.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private protected bool TryOneOutput(CompactRow row, out double output)
    {
        output = 0;
        if (_compactScorer is null || row.IsSparse || row.Values.Length != Inputs
            || !Guard.AreUsable(row.Values, Pipeline.KnowsGaps))
        {
            return false;
        }
        output = _compactScorer.FirstOfCompact(row.Values);
        return true;
    }

    /// <summary>Checks a row, and hands its leading outputs to the reader as those of row 0.</summary>
    [MethodImpl(Jit.Inline)]
    private protected void Score<TReader>(scoped CompactRow row, int outputs, int spare, scoped ref TReader reader)
        where TReader : struct, IOutputReader, allows ref struct
    {
        CheckCompact(row);
        if (_compactScorer is not null && (Pipeline.KnowsGaps || Guard.AreUsable(row.Values, allowGaps: false)))
            Pipeline.Score(row, 0, outputs, spare, ref reader);
        else
            ScoreWidened(row, outputs, spare, ref reader);
    }

    /// <summary>Hands the leading outputs of each row of data that has this model's schema to the reader.</summary>
    private protected void Score<TReader>(Dataset data, int outputs, int spare, scoped ref TReader reader)
        where TReader : struct, IOutputReader, allows ref struct
    {
        if (_compactScorer is not null && Pipeline.KnowsGaps)
        {
            var rows = new TableRows(data.Inputs);
            for (int row = 0; row < data.Count; row++)
                Pipeline.Score(rows[row], row, outputs, spare, ref reader);
            return;
        }

        int first = 0;
        foreach (Dataset part in data.InParts(Math.Max(WideValues / Features, 1)))
        {
            var shifted = new ShiftedReader<TReader>(reader, first);
            Pipeline.Score(part.ToRows().Values.Span, outputs, spare, ref shifted);
            first += part.Count;
        }
    }

    /// <summary>With a schema, a row may have gaps, and a refusal names its column.</summary>
    [MethodImpl(Jit.Inline)]
    private void CheckCompact(scoped CompactRow row)
    {
        row.CheckShape(Inputs);
        bool allowGaps = Schema is not null || Pipeline.KnowsGaps;
        if (!Guard.AreUsable(row.Values, allowGaps))
            row.RefuseValues(Schema, allowGaps);
    }

    /// <summary>Gaps take the training means here, unless the model knows them.</summary>
    [MethodImpl(Jit.Loop)]
    private void ScoreWidened<TReader>(scoped CompactRow row, int outputs, int spare, scoped ref TReader reader)
        where TReader : struct, IOutputReader, allows ref struct
    {
        int length = Inputs + Features;
        bool fitsStack = length <= Blocking.StackBytes / sizeof(double);
        Span<double> memory = fitsStack ? stackalloc double[length] : Scratch<CompactForm>.Doubles(length);
        Span<double> compact = memory[..Inputs], wide = Schema is null ? compact : memory[Inputs..];
        row.CopyTo(compact);
        Schema?.Widen(compact, wide);
        Guard.Finite<double>(wide, Features, nameof(row), allowGaps: Pipeline.KnowsGaps);
        Pipeline.Score<double, TReader>(wide, outputs, spare, ref reader);
    }

    private void ChooseCompactPath()
    {
        Inputs = Schema?.Inputs.Count ?? Features;
        var map = Pipeline.Map as ColumnMap;
        bool takesThem = Schema is null ? map?.Levels.Length == Features : map?.HasInputsOf(Schema) == true;
        _compactScorer = takesThem ? Pipeline.Fused : null;
    }

    /// <summary>For rows that are a later part of a table.</summary>
    private ref struct ShiftedReader<TReader>(TReader reader, int first) : IOutputReader
        where TReader : struct, IOutputReader, allows ref struct
    {
        private TReader _reader = reader;

        public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
            where T : unmanaged, System.Numerics.IFloatingPointIeee754<T> => _reader.Read(first + row, outputs, scaled);
    }
}
