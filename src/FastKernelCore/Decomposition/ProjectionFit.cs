namespace FastKernelCore;

/// <summary>What every projection method starts from and ends with.</summary>
internal sealed class ProjectionFit
{
    private readonly ProjectionMethod _method;

    private ProjectionFit(
        ProjectionMethod method, ProjectionOptions? options, Func<FitOptions, bool, FitRun, UnlabelledData> read,
        CancellationToken cancellation)
    {
        (_method, Options) = (method, options ?? new ProjectionOptions());
        method.Check(Options);
        Centred = Options.SubtractMean ?? method.SubtractsMean ?? false;

        // A centred linear kernel does not change with a shift, and products of rows far from the origin would cancel.
        bool linear = method.IsLinear || (Options.Kernel?.Kind ?? Options.KernelKind) == KernelKind.Linear;
        Data = read(Options, linear && Centred, new FitRun(Options, cancellation));
        Kernel = linear ? Kernel.Linear : Data.KernelFor(Options, Options.SigmaRule);
        Components = new ComponentRule(Options, Data.Run);
    }

    public ProjectionOptions Options { get; }

    public UnlabelledData Data { get; }

    public Kernel Kernel { get; }

    public bool Centred { get; }

    public ComponentRule Components { get; }

    public FitRun Run => Data.Run;

    public Workers Workers => Data.Run.Workers;

    private Selector? Selector => Options.Selector ?? _method.Selector;

    public static ProjectionFit Start(
        ProjectionMethod method, Rows rows, ProjectionOptions? options, CancellationToken cancellation) =>
        new(method, options, (given, shift, run) => UnlabelledData.Of(rows, given, shift, run), cancellation);

    public static ProjectionFit Start(
        ProjectionMethod method, IRowSource source, ProjectionOptions? options, CancellationToken cancellation) =>
        new(method, options, (given, shift, run) => UnlabelledData.Of(source, given, shift, run), cancellation);

    /// <summary>The choice of centers, for a method that holds <paramref name="squares"/> m × m matrices.</summary>
    public CenterChoice Centers(double squares = 1) => new(Data, Kernel, Selector!, Options.Centers, Options.Tolerance)
    {
        RequireRoom = count => Components.RequireRoom(count, squares, $"A fit on {count} centers", Selector!.WayToFewer),
    };

    public Projection Finish(Axes axes, FitReport? report = null)
    {
        Guard.NoOverflow<double>(axes.Coefficients.Values);
        Guard.NoOverflow<double>(axes.Intercepts);
        PackedCenters<double> packed = axes.Packed ?? Kernel.Pack(axes.Centers.Centers);
        FixSigns(axes with { Packed = packed });
        int[] rowNumbers = axes.Centers.RowNumbers;
        report = (report ?? new FitReport()) with
        {
            Method = _method.Name,
            Rows = Data.Count,
            Selector = Selector?.Name,
            CenterRows = rowNumbers.Any(row => row >= 0) ? [.. rowNumbers] : [],
            Notes = [.. Run.Notes],
        };
        var expansion = new ScoringPipeline(packed, Data.Scaler, axes.Centers.Centers, axes.Coefficients, axes.Intercepts);
        Run.Report("solving", 1);
        return new Projection(expansion, axes.Form, axes.Eigenvalues, axes.TotalVariance, report);
    }

    /// <summary>
    /// Among the first training rows, each component's score of largest size is made positive; the first row wins a near tie.
    /// The rule reads scores alone, so equal projections get equal signs, whatever method found them.
    /// </summary>
    private void FixSigns(Axes axes)
    {
        Matrix scores = axes.Outputs(Kernel, Data.Head, Workers);
        for (int c = 0; c < axes.Eigenvalues.Length; c++)
        {
            double[] column = new double[scores.Rows];
            for (int i = 0; i < column.Length; i++)
                column[i] = scores[i, c] / (axes.Form == ProjectionForm.Ratio ? Math.Max(scores.Row(i)[^1], 1e-200) : 1);
            double nearlyLargest = (1 - 1e-6) * column.Max(Math.Abs);
            if (column.First(score => Math.Abs(score) >= nearlyLargest) >= 0)
                continue;
            axes.Intercepts[c] = 0 - axes.Intercepts[c];
            for (int center = 0; center < axes.Coefficients.Rows; center++)
                axes.Coefficients[center, c] *= -1;
        }
    }
}
