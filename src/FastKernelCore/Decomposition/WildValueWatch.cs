namespace FastKernelCore;

/// <summary>Looks for single values that rule the variance, and with it the default sigma.</summary>
internal sealed class WildValueWatch
{
    /// <summary>A value that holds less of the variance than this changes little.</summary>
    private const double HarmlessShare = 0.25;

    private ColumnExtremes? _extremes;

    public void Add(Rows raw) => (_extremes ??= new(raw.Columns)).Add(raw.Values.Span, []);

    /// <summary>The same rows, which are added while they are read for the first time.</summary>
    public IRowSource OnFirstPass(IRowSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new Watched(source, this);
    }

    public ModelWarning[] Warnings(UnlabelledData data, Kernel kernel, ProjectionOptions options)
    {
        bool standardised = options.Scaling == Scaling.Standard;
        double spread = standardised ? 1 : kernel.Sigma!.Value;
        string advice = standardised
            ? "It distorts the scaling of that feature. Mend it if it is a mistake, or fit with "
                + "FitOptions.Scaling = None and ProjectionOptions.SigmaRule = MedianDistance."
            : $"It widens sigma to {Guard.Text(spread)}, so that the other rows look alike. "
                + "Mend it if it is a mistake, or derive sigma from the median distance "
                + "(ProjectionOptions.SigmaRule = MedianDistance).";
        Rows raw = standardised ? data.Scaler.Undo(data.Rows) : data.Rows;
        List<ModelWarning> warnings = [];
        foreach (WildValue wild in _extremes!.Wild(raw))
        {
            double distance = (wild.Value - (wild.Low + wild.High) / 2) * data.Scaler.Factors[wild.Column] / spread;
            string column = ModelWarning.NameOf(wild.Column, options.FeatureNames);
            if (distance * distance > HarmlessShare * data.Count)
                warnings.Add(wild.Warning(WarningKind.WildFeature, column, advice));
        }
        return [.. warnings];
    }

    private sealed class Watched(IRowSource source, WildValueWatch watch) : IRowSource
    {
        public IEnumerable<RowBatch> ReadBatches() => watch._extremes is null ? FirstPass() : source.ReadBatches();

        private IEnumerable<RowBatch> FirstPass()
        {
            foreach (RowBatch batch in source.ReadBatches())
            {
                // The fit checks a batch before it asks for the next, so only sound ones are added.
                yield return batch;
                if (batch.Rows.Count > 0)
                    watch.Add(batch.Rows);
            }
        }
    }
}
