namespace FastKernelCore;

/// <summary>
/// The search of the learned fit, with a model's own outputs as the targets, and only the width and centers free.
/// </summary>
internal sealed class Imitation
{
    private const int MostRows = 10_000, FewestCenters = 8, MostCenters = 512, MostSteps = 400;

    private readonly Model _model;
    private readonly FitRun _run;
    private readonly Rows _raw;

    /// <summary>Mapped rows, with the outputs to copy.</summary>
    private readonly TrainingSet _set;

    /// <summary>
    /// The leading outputs, which are the answer; an orthonormal projection has one more, for its residual.
    /// </summary>
    private readonly int _answers;

    public Imitation(Model model, Rows rows, FitRun run)
    {
        (_model, _run, _raw) = (model, run, rows.Gather(Folds.Sample(rows.Count, null, MostRows, run.Seed)));
        _answers = model.AnswerLength;
        Matrix outputs =
            OutputsOf(model, _raw, model is Projection && !KeepsResidual ? _answers : model.Pipeline.Intercepts.Length);

        // A default model's slopes and added curves stay as they are, so only the rest is copied.
        if (model.Pipeline is { Slopes: { } slopes, Map: ColumnMap map } whole)
        {
            Matrix none = new(whole.Coefficients.Rows, outputs.Columns), kept = new(_raw.Count, outputs.Columns);
            var rest = new ScoringPipeline(
                whole.Kernel, map, whole.Centers, none, slopes, new double[outputs.Columns], whole.Added);
            OutputCopier.Score(rest, _raw.Values.Span, kept.Values, outputs.Columns);
            Vectors.Subtract(outputs.Values, kept.Values, outputs.Values);
        }
        _set = new(model.Pipeline.Map.Apply(_raw), outputs, [], null, null, [.. Enumerable.Range(0, _raw.Count)]);
    }

    private bool KeepsResidual => _model is Projection { HasResidual: true } && _model.Kernel.Kind.IsRadial();

    public Model Compress(int? mostCenters, double? maxError)
    {
        int[] all = _set.Numbers;
        ScoringPipeline original = _model.Pipeline;
        if (original.Kernel.Kind == KernelKind.Linear && original.Intercepts.Length <= (mostCenters ?? int.MaxValue))
        {
            return Measured(
                _model.Copy<Model>(pipeline: original.Intercepts.Length < _model.Centers ? Collapsed(original) : null), all);
        }
        if (mostCenters >= _model.Centers && maxError is null)
        {
            _run.Note($"The model has only {_model.Centers} centers, so it was kept as it is.");
            return Measured(_model, all);
        }
        int most = Math.Max(Math.Min(Math.Min(mostCenters ?? MostCenters, _model.Centers - 1), _set.Count / 2), 1);
        Model small = Search(maxError is null ? most : Math.Min(FewestCenters, most), most, maxError ?? 0);
        CompressionSummary summary = small.Report.Compression!;
        return !(summary.Error > maxError) ? small : throw new ArithmeticException(
            $"Compression cannot reach the error {Guard.Text(maxError.Value)}: "
                + $"{small.Centers} centers give {Guard.Text(summary.Error)}. "
            + "Allow that error or more centers, give more rows, or keep the model as it is.");
    }

    private static Matrix OutputsOf(Model model, Rows raw, int count)
    {
        var outputs = new Matrix(raw.Count, count);
        if (model is Projection { Form: ProjectionForm.Ratio } ratio)
            ratio.Transform(raw, outputs.Values);
        else
            OutputCopier.Score(model.Pipeline, raw.Values.Span, outputs.Values, count);
        return outputs;
    }

    /// <summary>Under the linear kernel each output is exactly one center: the weighted sum of all.</summary>
    private ScoringPipeline Collapsed(ScoringPipeline linear)
    {
        int outputs = linear.Intercepts.Length;
        var centers = new MatrixSpan<double>(linear.Centers.Values.Span, linear.Centers.Count, linear.Centers.Columns);
        var identity = new Matrix(outputs, outputs);
        for (int t = 0; t < outputs; t++)
            identity[t, t] = 1;
        return new(linear.Kernel, linear.Map, Dense.Multiply(linear.Coefficients.Transposed, centers, _run.Workers).AsRows(),
            identity, linear.Intercepts);
    }

    private Model Search(int centers, int most, double enough)
    {
        Matrix ranges = new ColumnExtremes(_set.Rows.Columns).Add(_set.Rows.Values.Span, []).Ranges;
        var spread = ColumnMoments.Of(_set.Rows);
        ColumnGrid[] grids = [.. Enumerable.Range(0, ranges.Columns).Where(j => ranges[1, j] - ranges[0, j] > 1e-140)
            .Select(j => new ColumnGrid(
                j, [ranges[0, j], ranges[1, j]], [ranges[1, j] - ranges[0, j]], ranges[0, j], spread.Variance(j)))];
        double deviation = Math.Sqrt(_set.TargetVariances().Take(_answers).Average());
        if (grids.Length == 0 || !(deviation > 0))
            throw new ArgumentException("The model gives the same answer for all these rows, so they cannot show what to keep.");

        int outputs = _set.Targets.Columns;
        var plan = LearningPlan.ForImitating(
            _set, _model.Kernel.Kind.IsRadial() ? _model.Kernel.Kind : KernelKind.Gaussian, centers, most, _run.Memory);
        using var jury = Jury.Seat(
            _set, RowUnits.Of(_set), plan, new SquaredCriterion([.. Enumerable.Repeat(1 / deviation, outputs)]), _run);
        var search = new GeometrySearch(jury, plan, spread.Means, _run);
        Lane lane = jury.Lanes[0];
        Geometry start = Moves.Start(lane.Learner, grids, spread.Means, plan, null, _run);
        start = start with { LogPenalty = -8, Zoom = Math.Min(start.Zoom, -Math.Log(_model.Kernel.Sigma ?? 1e-300)) };
        while (true)
        {
            Checkpoint at = (search.Descend($"moving {centers} centers", [start], null, Freedom.All, MostSteps)
                ?? throw new ArithmeticException("The system is singular to rounding.")).Points[0];
            Model small = Measured(ModelAt(at, plan.Kind, spread.Means, deviation), lane.HeldOutRows);
            if (small.Report.Compression!.Error <= enough || centers >= most)
                return small;
            start = Moves.Grow(at, centers = Math.Min(2 * centers, most), _run.Seed);
        }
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
        ScoringPipeline pipeline = _model.Pipeline is { Slopes: { } slopes, Map: ColumnMap map }
            ? new(Kernel.Radial(kind, sigma), map, centers.AsRows(), coefficients, slopes, intercepts,
                _model.Pipeline.Added)
            : new(Kernel.Radial(kind, sigma), _model.Pipeline.Map, centers.AsRows(), coefficients, intercepts);
        return _model is Projection projection && !KeepsResidual
            ? new Projection(
                pipeline, ProjectionForm.Plain, [.. projection.Eigenvalues], projection.TotalVariance, projection.Report)
                .Copy<Model>(_model.Schema, safeguards: _model.Safeguards)
            : _model.Copy<Model>(pipeline: pipeline);
    }

    /// <summary>The model with a report of how it differs from the original on some of the rows.</summary>
    private Model Measured(Model small, int[] rows)
    {
        Rows raw = _raw.Gather(rows);
        Matrix answers = new(raw.Count, _answers), squares = new(raw.Count, _answers);
        _model.Answer(raw.Values.Span, answers.Values);
        small.Answer(raw.Values.Span, squares.Values);
        TrainingSet held = _set.Subset(rows) with { Targets = answers };
        Vectors.Subtract(squares.Values, held.Targets.Values, squares.Values);
        Vectors.Square(squares.Values);
        double[] errors = held.SubtractMeans(squares);
        double? agreement = _model is Classifier large
            ? large.Predict(raw).Zip(((Classifier)small).Predict(raw)).Average(labels => labels.First == labels.Second ? 1 : 0)
            : null;
        double error = Math.Sqrt(errors.Sum() / Math.Max(held.TargetVariances().Sum(), 1e-300));
        FitReport report = _model.Report with
        {
            Compression = new(_model.Centers, rows.Length, Math.Min(error, 1e100), agreement),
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
        return small.Copy<Model>(report: report, safeguards: small.Safeguards.Widened(errors));
    }
}
