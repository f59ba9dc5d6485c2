namespace FastKernelCore;

/// <summary>Looks at every raw row once, for its ranges and for wild values.</summary>
internal sealed class DataInspection : IMergeable
{
    public const string HarmlessAdvice =
        "The model treats it as if it lay near the others; mend it if it is a mistake.";

    private ColumnExtremes? _features, _targets;

    public DataInspection Add(RowBatch batch)
    {
        _features ??= new ColumnExtremes(batch.Rows.Columns);
        _features.Add(batch.Rows.Values.Span, batch.Weights.Span);
        if (!batch.Targets.IsEmpty)
        {
            _targets ??= new ColumnExtremes(batch.Targets.Length / batch.Rows.Count);
            _targets.Add(batch.Targets.Span, batch.Weights.Span);
        }
        return this;
    }

    public void Write(BinaryWriter writer)
    {
        _features!.Write(writer);
        writer.Write(_targets is not null);
        _targets?.Write(writer);
    }

    public void Absorb(BinaryReader reader)
    {
        _features = ColumnExtremes.Absorb(_features, reader);
        if (reader.ReadBoolean())
            _targets = ColumnExtremes.Absorb(_targets, reader);
    }

    /// <summary>The data with what was found. <paramref name="sample"/> holds some of its raw rows, or all.</summary>
    public TrainingData Annotate(TrainingData data, RowBatch sample, LsSvmOptions options)
    {
        string advice = options.Learns == Learning.None
            ? "It distorts the scaling of that feature. Mend it if it is a mistake, "
                + "or let the fit learn its features (LsSvmOptions.Learn = All)."
            : HarmlessAdvice;
        IEnumerable<ModelWarning> warnings =
            from wild in WildFeatures(sample.Rows)
            let name = ModelWarning.NameOf(wild.Column, options.FeatureNames)
            select wild.Warning(WarningKind.WildFeature, name, advice);
        if (data.Encoding.Code is null && !options.Loss.IsRobust())
            warnings = warnings.Concat(WildTargetWarnings(sample));
        return data with { Ranges = KnownRanges(), Warnings = [.. warnings] };
    }

    /// <inheritdoc cref="ColumnExtremes.KnownRanges"/>
    public Matrix KnownRanges() => _features!.KnownRanges();

    public WildValue[] WildFeatures(Rows sample) => _features!.Wild(sample);

    /// <param name="sample">Some of the rows, or all.</param>
    /// <param name="stride">One row in this many was added.</param>
    public IEnumerable<ModelWarning> WildTargetWarnings(RowBatch sample, int stride = 1)
    {
        const string Advice = "The squared loss chases it. Mend it if it is a mistake, "
            + "or fit with a robust loss (LsSvmOptions.Loss = Huber).";
        int targets = sample.Targets.Length / sample.Rows.Count;
        return
            from wild in _targets!.Wild(new Rows(sample.Targets, targets))
            let name = targets == 1 ? "the target" : $"target {wild.Column + 1}"
            select (wild with { Row = wild.Row * stride }).Warning(WarningKind.WildTarget, name, Advice);
    }
}
