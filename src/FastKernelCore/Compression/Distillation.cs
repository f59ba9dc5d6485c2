namespace FastKernelCore;

/// <summary>
/// The evidence search with a model's own outputs as the targets, and only the width and the centers free.
/// </summary>
internal sealed class Distillation
{
    private const int MaxRows = 10_000, MinCenters = 8, MaxCenters = 512, MaxSteps = 400;

    /// <summary>The targets have no noise, so the first penalty is tiny.</summary>
    private const double FirstLogPenalty = -8;

    /// <summary>For the same reason, every gain counts and is waited for.</summary>
    private static readonly EvidenceSettings Settings = new() { ErrorFloor = 1e-9, Patience = 8, MaxFlops = 2e11 };

    private readonly Model _model;
    private readonly FitRun _run;
    private readonly Rows _raw;

    /// <summary>Mapped rows, with the outputs to copy.</summary>
    private readonly TrainingSet _set;

    public Distillation(Model model, Rows rows, FitRun run)
    {
        _model = model;
        _run = run;
        _raw = rows.Gather(Folds.Sample(rows.Count, null, MaxRows, run.Seed));
        int[] numbers = [.. Enumerable.Range(0, _raw.Count)];
        _set = new TrainingSet(model.Pipeline.Map.Apply(_raw), OutputsToCopy(), [], null, null, numbers);
    }

    /// <summary>A projection's further output gives its residual, but only under a radial kernel.</summary>
    private bool DropsResidual => _model is Projection projection && !(projection.HasResidual && IsRadial);

    private bool IsRadial => _model.Kernel.Kind.IsRadial();

    public Model Compress(int? maxCenters, double? maxError)
    {
        int outputs = _model.Pipeline.Intercepts.Length;
        if (_model.Kernel.Kind == KernelKind.Linear && outputs <= (maxCenters ?? int.MaxValue))
        {
            Model exact = outputs < _model.Centers ? _model.Copy<Model>(pipeline: Collapsed()) : _model;
            return Measured(exact, _set.Numbers);
        }
        if (maxCenters >= _model.Centers && maxError is null)
        {
            _run.Note($"The model has only {_model.Centers} centers, so it was kept as it is.");
            return Measured(_model, _set.Numbers);
        }

        int useful = Math.Min(_model.Centers - 1, _set.Count / 2);
        int last = Math.Max(Math.Min(maxCenters ?? MaxCenters, useful), 1);
        int first = maxError is null ? last : Math.Min(MinCenters, last);
        Model small = Search(first, last, maxError ?? 0);
        double error = small.Report.Compression!.Error;
        if (error > maxError)
        {
            throw new ArithmeticException(
                $"Compression cannot reach the error {Guard.Text(maxError.Value)}: "
                + $"{small.Centers} centers give {Guard.Text(error)}. "
                + "Allow that error or more centers, give more rows, or keep the model as it is.");
        }
        return small;
    }

    private Matrix OutputsToCopy()
    {
        ScoringPipeline pipeline = _model.Pipeline;
        var outputs = new Matrix(_raw.Count, DropsResidual ? _model.AnswerLength : pipeline.Intercepts.Length);
        if (_model is Projection { Form: ProjectionForm.Ratio } ratio)
            ratio.Transform(_raw, outputs.Values);
        else
            OutputCopier.Score(pipeline, _raw.Values.Span, outputs.Values, outputs.Columns);
        if (pipeline.Slopes is null)
            return outputs;

        // A default model's slopes and added curves stay as they are, so only the rest is copied.
        var noCoefficients = new Matrix(pipeline.Coefficients.Rows, outputs.Columns);
        ScoringPipeline kept = With(pipeline.Kernel, pipeline.Centers, noCoefficients, new double[outputs.Columns]);
        double[] keptOutputs = new double[outputs.Values.Length];
        OutputCopier.Score(kept, _raw.Values.Span, keptOutputs, outputs.Columns);
        Vectors.Subtract(outputs.Values, keptOutputs, outputs.Values);
        return outputs;
    }

    /// <summary>The model's pipeline with another expansion. Its map, slopes and added curves stay.</summary>
    private ScoringPipeline With(Kernel kernel, Rows centers, Matrix coefficients, double[] intercepts) =>
        _model.Pipeline is { Slopes: { } slopes, Map: ColumnMap map }
            ? new(kernel, map, centers, coefficients, slopes, intercepts, _model.Pipeline.Added)
            : new(kernel, _model.Pipeline.Map, centers, coefficients, intercepts);

    /// <summary>Under the linear kernel each output is exactly one center: the weighted sum of all.</summary>
    private ScoringPipeline Collapsed()
    {
        ScoringPipeline linear = _model.Pipeline;
        var centers = new MatrixSpan<double>(linear.Centers.Values.Span, linear.Centers.Count, linear.Centers.Columns);
        Rows sums = Dense.Multiply(linear.Coefficients.Transposed, centers, _run.Workers).AsRows();
        return With(linear.Kernel, sums, Matrices.Identity(sums.Count), linear.Intercepts);
    }

    /// <summary>Doubles the centers from <paramref name="first"/> on, until the error is small enough.</summary>
    private Model Search(int first, int last, double maxError)
    {
        var moments = ColumnMoments.Of(_set.Rows);
        ColumnGrid[] grids = StraightGrids(moments);
        double deviation = Math.Sqrt(_set.TargetVariances().Take(_model.AnswerLength).Average());
        if (grids.Length == 0 || !(deviation > 0))
        {
            throw new ArgumentException(
                "The model gives the same answer for all these rows, so they cannot show what to keep.");
        }

        LearningPlan plan = PlanFor(first, last);
        var criterion = new SquaredCriterion([.. Enumerable.Repeat(1 / deviation, plan.Outputs)]);
        using var folds = new SearchFolds(_set, RowUnits.Of(_set), plan, criterion, _run);
        var search = new GeometrySearch(folds, plan, moments.Means, _run);
        SearchFold fold = folds.All[0];

        // The kernel starts no narrower than the model's.
        Geometry start = Moves.Start(fold.Learner, grids, moments.Means, plan, selector: null, _run);
        double maxZoom = _model.Kernel.Sigma is double sigma ? -Math.Log(sigma) : double.PositiveInfinity;
        start = start with { LogPenalty = FirstLogPenalty, Zoom = Math.Min(start.Zoom, maxZoom) };
        int centers = first;
        while (true)
        {
            var descent = search.Descend($"moving {centers} centers", [start], from: null, Trainable.All, MaxSteps)
                ?? throw new ArithmeticException("The system is singular to rounding.");
            Checkpoint at = descent.Best.Checkpoints[0];
            Model small = Measured(ModelAt(at, plan.Kind, moments.Means, deviation), fold.HeldOutRows);
            if (small.Report.Compression!.Error <= maxError || centers >= last)
                return small;
            centers = Math.Min(2 * centers, last);
            start = Moves.Grow(at, centers, _run.Seed);
        }
    }

    /// <summary>For each mapped feature that varies, a warp of slope 1 that starts at its least value.</summary>
    private ColumnGrid[] StraightGrids(ColumnMoments moments)
    {
        Matrix ranges = new ColumnExtremes(_set.Rows.Columns).Add(_set.Rows.Values.Span, []).Ranges;
        return
        [
            .. from column in Enumerable.Range(0, ranges.Columns)
               let min = ranges[0, column]
               let max = ranges[1, column]
               where max - min > 1e-140
               select new ColumnGrid(column, [min, max], [max - min], Median: min, moments.Variance(column)),
        ];
    }

    private LearningPlan PlanFor(int firstCenters, int lastCenters)
    {
        var plan = new LearningPlan
        {
            Settings = Settings,
            Kind = IsRadial ? _model.Kernel.Kind : KernelKind.Gaussian,
            Trainable = Trainable.Penalty | Trainable.Centers,
            Rows = _set.Count,
            Features = _set.Rows.Columns,
            Warps = _set.Rows.Columns,
            Outputs = _set.Targets.Columns,
            FirstCenters = firstCenters,
            MaxMovedCenters = lastCenters,
        };
        plan.RequireMemory(otherValues: 0, _run.Memory, "Give fewer rows, or ask for fewer centers.");
        return plan;
    }

    /// <summary>The search's space is the model's, shifted and zoomed, so undoing that leaves a plain sigma.</summary>
    private Model ModelAt(Checkpoint at, KernelKind kind, double[] means, double deviation)
    {
        double sigma = Math.Exp(-at.Geometry.Zoom);
        var centers = new Matrix(at.Geometry.Centers, means.Length);
        for (int c = 0; c < centers.Rows; c++)
        {
            means.CopyTo(centers.Row(c));
            foreach ((int j, WarpShape warp) in at.Geometry.Warps.Index())
                centers[c, warp.Grid.Column] = warp.Grid.Knots[0] + sigma * at.Fit.Centers[c][j];
        }
        Matrix coefficients = Matrix.Copy(at.Fit.Solution.Coefficients);
        Vectors.Scale(coefficients.Values, deviation);
        double[] intercepts = [.. at.Fit.Solution.Intercepts.Select(intercept => intercept * deviation)];
        ScoringPipeline pipeline = With(Kernel.Radial(kind, sigma), centers.AsRows(), coefficients, intercepts);
        if (!DropsResidual)
            return _model.Copy<Model>(pipeline: pipeline);
        var large = (Projection)_model;
        var plain =
            new Projection(pipeline, ProjectionForm.Plain, [.. large.Eigenvalues], large.TotalVariance, large.Report);
        return plain.Copy<Model>(large.Schema, safeguards: large.Safeguards);
    }

    /// <summary>The model with a report of how it differs from the original on some of the rows.</summary>
    private Model Measured(Model small, int[] rows)
    {
        Rows raw = _raw.Gather(rows);
        TrainingSet held = _set.Subset(rows) with { Targets = AnswersOf(_model, raw) };
        Matrix squares = AnswersOf(small, raw);
        Vectors.Subtract(squares.Values, held.Targets.Values, squares.Values);
        Vectors.Square(squares.Values);
        double[] meanSquares = held.SubtractMeans(squares);
        double error = Math.Sqrt(meanSquares.Sum() / Math.Max(held.TargetVariances().Sum(), 1e-300));
        FitReport report = _model.Report with
        {
            Compression = new(_model.Centers, rows.Length, Math.Min(error, 1e100), Agreement(small, raw)),
            Notes = _run.Notes,
        };
        if (small.Centers < _model.Centers)
        {
            report = report with
            {
                Selector = "compressed",
                CenterRows = [],
                CenterWeights = [],
                Rank = null,
                Residual = null,
                Tuning = [],
                Validation = null,
                SinglePrecisionError = null,
            };
        }
        return small.Copy<Model>(report: report, safeguards: small.Safeguards.Widened(meanSquares));
    }

    /// <summary>For a classifier, the outputs before decoding: votes jump, so their error is mostly luck.</summary>
    private static Matrix AnswersOf(Model model, Rows raw)
    {
        int width = model is Classifier ? model.Pipeline.Intercepts.Length : model.AnswerLength;
        var answers = new Matrix(raw.Count, width);
        if (model is Classifier)
            OutputCopier.Score(model.Pipeline, raw.Values.Span, answers.Values, answers.Columns);
        else
            model.Answer(raw.Values.Span, answers.Values);
        return answers;
    }

    /// <summary>The share of the rows to which two classifiers give the same label.</summary>
    private double? Agreement(Model small, Rows raw)
    {
        if (_model is not Classifier large)
            return null;
        int[] labels = ((Classifier)small).Predict(raw);
        return large.Predict(raw).Zip(labels).Average(pair => pair.First == pair.Second ? 1 : 0);
    }
}
