namespace FastKernelCore;

/// <summary>What every projection method starts from and ends with.</summary>
internal sealed class ProjectionFit
{
    private readonly ProjectionMethod _method;
    private readonly ModelWarning[] _warnings;

    /// <summary>The number of centers, if memory has decided it.</summary>
    private int? _centersAtLimit;

    private ProjectionFit(
        ProjectionMethod method, ProjectionOptions? options, DataReader read, CancellationToken cancellation)
    {
        _method = method;
        Options = options ?? new ProjectionOptions();
        method.Check(Options);
        Centred = !method.IsManifold && (Options.SubtractMean ?? method.SubtractsMean);

        // A centred linear kernel does not change with a shift, and products of rows far from the origin would cancel.
        bool linear = method.IsLinear || (Options.Kernel?.Kind ?? Options.KernelKind) == KernelKind.Linear;
        bool sigmaFromVariance = !linear && Options is { Kernel: null, SigmaRule: SigmaRule.TotalVariance }
            && Options.KernelKind != KernelKind.Polynomial;
        WildValueWatch? watch = sigmaFromVariance ? new() : null;
        Data = read(Options, linear && Centred, new FitRun(Options, cancellation), watch);
        if (Options.FeatureNames is { } names)
            Guard.Length(names.Count, Data.Rows.Columns, nameof(Options.FeatureNames));
        Kernel = linear ? Kernel.Linear : Data.KernelFor(Options, Options.SigmaRule);
        _warnings = watch?.Warnings(Data, Kernel, Options) ?? [];
        Components = new ComponentRule(Options, Data.Run);
    }

    /// <summary>Scales the rows, shifted to their mean if asked, and shows the raw ones to the watch.</summary>
    private delegate UnlabelledData DataReader(FitOptions options, bool shift, FitRun run, WildValueWatch? watch);

    public ProjectionOptions Options { get; }

    public UnlabelledData Data { get; }

    public Kernel Kernel { get; }

    public bool Centred { get; }

    public ComponentRule Components { get; }

    public FitRun Run => Data.Run;

    public Workers Workers => Data.Run.Workers;

    private Selector? Selector => Options.Selector ?? _method.Selector;

    /// <summary>Whether the selector factors all rows, which takes more memory than the centers do.</summary>
    public bool SelectsByFactor => Selector is CholeskySelector;

    public static ProjectionFit Start(
        ProjectionMethod method, Rows rows, ProjectionOptions? options, CancellationToken cancellation)
    {
        UnlabelledData Read(FitOptions given, bool shift, FitRun run, WildValueWatch? watch)
        {
            const string WayOut = "Use fewer rows, or stream them (IRowSource).";
            if (shift || given.Scaling is Scaling.Standard)
                run.Memory.Hold(rows.Values.Length, $"A scaled copy of {rows.Count} rows", WayOut);
            UnlabelledData data = UnlabelledData.Of(rows, given, shift, run);
            watch?.Add(rows);
            return data;
        }

        return new ProjectionFit(method, options, Read, cancellation);
    }

    public static ProjectionFit Start(
        ProjectionMethod method, IRowSource source, ProjectionOptions? options, CancellationToken cancellation)
    {
        UnlabelledData Read(FitOptions given, bool shift, FitRun run, WildValueWatch? watch)
        {
            UnlabelledData data = UnlabelledData.Of(watch?.OnFirstPass(source) ?? source, given, shift, run);
            run.Memory.Hold(2.0 * data.Rows.Values.Length, "The sample of the source", "Ask for fewer centers.");
            return data;
        }

        return new ProjectionFit(method, options, Read, cancellation);
    }

    /// <summary>The choice of centers, for a method that takes this memory; by default one m × m matrix.</summary>
    public CenterChoice Centers(MethodMemory? memory = null)
    {
        MethodMemory whole = WithSelection(memory ?? MethodMemory.Squares(1));
        int? maxCenters = Options.Centers ?? MaxCentersInMemory(Components.Need(whole));
        double? tolerance = Options.Tolerance;
        if (Options.Centers is null)
            tolerance ??= SelectionRequest.DefaultTolerance;
        return new(Data, Kernel, Selector!, maxCenters, tolerance)
        {
            RequireRoom = count =>
            {
                Components.RequireRoom(count, whole, $"A fit on {count} centers", "centers", Selector!.WayToFewer);
                _centersAtLimit = Options.Centers is null && count == maxCenters ? count : null;
            },
        };
    }

    public Projection Finish(Axes axes, FitReport? report = null)
    {
        Guard.NoOverflow<double>(axes.Coefficients.Values);
        Guard.NoOverflow<double>(axes.Intercepts);
        PackedCenters<double> packed = axes.Packed ?? Kernel.Pack(axes.Centers.Centers);
        FixSigns(axes with { Packed = packed });
        if (_centersAtLimit is int centers)
            Run.Note($"More than {centers} centers might do better, but would not fit in memory.");
        int[] rowNumbers = axes.Centers.RowNumbers;
        report = (report ?? new FitReport()) with
        {
            Method = _method.Name,
            Rows = Data.Count,
            Selector = Selector?.Name,
            CenterRows = rowNumbers.Any(row => row >= 0) ? [.. rowNumbers] : [],
            Notes = [.. Run.Notes],
            Warnings = [.. _warnings],
        };
        Rows centerRows = axes.Centers.Centers;
        var expansion = new ScoringPipeline(packed, Data.Scaler, centerRows, axes.Coefficients, axes.Intercepts);
        Run.Report("solving", 1);
        return new Projection(expansion, axes.Form, axes.Eigenvalues, axes.TotalVariance, report);
    }

    /// <summary>A method's memory, together with that of its centers and of selecting them.</summary>
    private MethodMemory WithSelection(MethodMemory method)
    {
        int rows = Data.Rows.Count, features = Data.Rows.Columns;

        // The centers are selected, gathered, packed, and kept by the model.
        MethodMemory own = method.Plus(count => 4.0 * count * features);
        if (!SelectsByFactor)
            return own;
        bool grows = Options.Centers is null || Options.Tolerance > 0;
        double Factor(int count) => CholeskyFactor.PeakValues(rows, features, count, grows);

        return own with
        {
            Passing = count => Math.Max(own.Passing(count), Factor(count) - own.Held(count)),
            LargestArray = count => (double)rows * count,
        };
    }

    /// <summary>The most centers that fit, where the options leave their number open and more might be taken.</summary>
    private int? MaxCentersInMemory(MemoryNeed need)
    {
        int wanted = Math.Min(Data.Rows.Count, Selector!.FindsCount ? int.MaxValue : CenterChoice.DefaultCount);
        bool takesLimit = !Selector.FindsCount || SelectsByFactor || Selector.FixesCount;
        if (Options.Selector is not null || Options.Tolerance is not null || !takesLimit)
            return null;
        int fitting = Run.Memory.Largest(wanted, need, plenty: 2000);
        return fitting > 0 && fitting < wanted ? fitting : null;
    }

    /// <summary>
    /// Among the first training rows, each component's score of largest size is made positive; the first row wins a
    /// near tie. The rule reads scores alone, so equal projections get equal signs, whatever method found them.
    /// </summary>
    private void FixSigns(Axes axes)
    {
        Matrix scores = axes.Outputs(Kernel, Data.Head, Workers);
        for (int c = 0; c < axes.Eigenvalues.Length; c++)
        {
            double[] column = new double[scores.Rows];
            for (int i = 0; i < column.Length; i++)
            {
                double divisor = axes.Form == ProjectionForm.Ratio ? Math.Max(scores.Row(i)[^1], 1e-200) : 1;
                column[i] = scores[i, c] / divisor;
            }
            double nearlyLargest = (1 - 1e-6) * column.Max(Math.Abs);
            if (column.First(score => Math.Abs(score) >= nearlyLargest) >= 0)
                continue;

            // A subtraction, since negating would turn an intercept of 0 into −0.
            axes.Intercepts[c] = 0 - axes.Intercepts[c];
            for (int center = 0; center < axes.Coefficients.Rows; center++)
                axes.Coefficients[center, c] *= -1;
        }
    }
}
