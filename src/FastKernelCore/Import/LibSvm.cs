using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// Turns the models that LIBSVM's svm-train writes into models of this library, with the answers of svm-predict.
/// </summary>
public static class LibSvm
{
    private const string MethodPrefix = "libsvm ";

    /// <summary>
    /// A <see cref="Regressor"/> for an SVR, and otherwise a <see cref="Classifier"/>; that of a one-class model has
    /// the labels −1 and 1. The support vectors become the centers. Allocates.
    /// </summary>
    /// <param name="path">The model file.</param>
    /// <param name="rangePath">
    /// What <c>svm-scale -s</c> wrote. The model then takes raw rows, and predicts in raw units.
    /// </param>
    /// <param name="features">The values in a row. By default, as many as reach the highest index in the files.</param>
    /// <exception cref="InvalidDataException">
    /// A file is damaged, or of another kind; the message names the line.
    /// </exception>
    /// <exception cref="NotSupportedException">
    /// The kernel is sigmoid, precomputed, or polynomial with a negative constant.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The files use more features than are given.</exception>
    /// <exception cref="InsufficientMemoryException">
    /// The support vectors would not fit in memory as dense rows.
    /// </exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">Reading a file is not allowed.</exception>
    public static Model Import(string path, string? rangePath = null, int? features = null)
    {
        using StreamReader model = File.OpenText(path);
        using StreamReader? ranges = rangePath is null ? null : File.OpenText(rangePath);
        LibSvmText? rangeText = ranges is null ? null : new LibSvmText(ranges, rangePath!);
        return Import(new LibSvmText(model, path), rangeText, features);
    }

    /// <summary>The same from readers, which stay open.</summary>
    /// <inheritdoc cref="Import(string, string?, int?)" path="/exception"/>
    public static Model Import(TextReader model, TextReader? ranges = null, int? features = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        LibSvmText? rangeText = ranges is null ? null : new LibSvmText(ranges, "The ranges");
        return Import(new LibSvmText(model, "The model"), rangeText, features);
    }

    /// <summary>Whether a model is as it was imported without ranges, so that <see cref="Widen"/> takes it.</summary>
    /// <exception cref="ArgumentNullException">The model is null.</exception>
    internal static bool CanWiden(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        bool unscaled = model is { Safeguards.Ranges: null, Pipeline.Map: Scaler };
        return unscaled && model is { Report.Compression: null, Schema.IndexBase: not null } && IsImported(model);
    }

    internal static bool IsImported(Model model) =>
        model.Report.Method.StartsWith(MethodPrefix, StringComparison.Ordinal);

    /// <summary>
    /// A copy that takes longer rows. LIBSVM's file does not say how long a row is, and a feature past the support
    /// vectors' last still counts in the distance. Allocates.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// <see cref="CanWiden"/> is false, or the model has more features already.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The centers would not fit in memory.</exception>
    internal static TModel Widen<TModel>(TModel model, int features)
        where TModel : Model
    {
        if (!CanWiden(model))
        {
            throw new ArgumentException(
                "Only a model that was imported without ranges, and not compressed, can be widened.", nameof(model));
        }
        ScoringPipeline old = model.Pipeline;
        CheckFeatures(features, model.Features);
        Matrix centers = RoomForCenters(model.Centers, features, old.Intercepts.Length);
        centers.Set(0, 0, new(old.Centers.Values.Span, model.Centers, model.Features));
        var pipeline = new ScoringPipeline(
            old.Kernel, Scaler.Identity(features), centers.AsRows(), old.Coefficients, old.Intercepts, old.Precision);
        Schema schema = NumberedColumns(features, model.Schema!.IndexBase!.Value);
        return model.Copy<TModel>(pipeline: pipeline).Copy<TModel>(schema);
    }

    private static Model Import(LibSvmText text, LibSvmText? rangeText, int? givenFeatures)
    {
        var file = new LibSvmFile(text);
        LibSvmRanges? ranges = rangeText is null ? null : LibSvmRanges.Read(rangeText);
        if (ranges?.Target is not null && !file.IsRegression)
            throw rangeText!.Error("the labels were scaled too (-y), which suits only a regression.", line: 1);
        HashSet<int> indices = [.. file.Vectors.SelectMany(vector => vector.Indices)];
        if (ranges is not null && indices.Except(ranges.Features.Keys).Order().ToArray() is [int stray, ..])
        {
            string cause = stray == 0
                ? "svm-scale saves none for that index; number the features from 1, then scale and train again."
                : "The files do not belong together.";
            throw rangeText!.Error($"the model uses index {stray}, which has no range. {cause}");
        }
        indices.UnionWith(ranges?.Features.Keys ?? Enumerable.Empty<int>());
        int indexBase = indices.Contains(0) ? 0 : 1;
        int used = indices.DefaultIfEmpty(1).Max() + 1 - indexBase;
        int features = givenFeatures ?? used;
        CheckFeatures(features, used);

        // A model without support vectors is a constant; it gets one center without weight.
        Matrix centers = RoomForCenters(Math.Max(file.Vectors.Count, 1), features, file.Rho.Length);
        foreach ((int row, SupportVector vector) in file.Vectors.Index())
        {
            for (int i = 0; i < vector.Indices.Length; i++)
                centers[row, vector.Indices[i] - indexBase] = vector.Values[i];
        }
        var report = new FitReport { Method = MethodPrefix + file.Type };
        Scaler scaler = ranges?.ToScaler(features, indexBase) ?? Scaler.Identity(features);
        ScoringPipeline Pipeline(Matrix coefficients, double[] intercepts) =>
            new(file.Kernel, scaler, centers.AsRows(), coefficients, intercepts);

        Model model = file.Labels.Length > 0
            ? OfClasses(file, Pipeline, report)
            : OfOneOutput(file, ranges?.Target, Pipeline, report);
        return model.Copy<Model>(
            NumberedColumns(features, indexBase),
            safeguards: model.Safeguards with { Ranges = ranges?.ToRanges(features, indexBase) });
    }

    private static Model OfOneOutput(
        LibSvmFile file, ScaledRange? target, Func<Matrix, double[], ScoringPipeline> pipelineOf, FitReport report)
    {
        // A scaled target is turned back into raw units.
        double unit = target is { } range ? 1 / range.Factor : 1;
        double intercept = (target?.Origin ?? 0) - file.Rho[0] * unit;
        double[] weights = [.. file.Vectors.Select(vector => vector.Coefficients[0] * unit).DefaultIfEmpty()];
        ScoringPipeline pipeline = pipelineOf(new Matrix(weights, weights.Length, 1), [intercept]);
        if (file.IsRegression)
        {
            ResidualTable? residuals = file.ProbA is [double scale] ? LaplaceErrors(scale * unit) : null;
            return new Regressor(pipeline, report).Copy<Model>(safeguards: new(Residuals: residuals));
        }
        StepCalibration? calibration = file.Marks is null ? null : new StepCalibration(file.Marks);
        var oneClass = new Classifier(pipeline, Coding.OneVersusOne, [-1, 1], ["-1", "1"], report);
        return oneClass.Copy<Model>(safeguards: new(Calibration: calibration));
    }

    /// <summary>
    /// LIBSVM's pairs follow its order of the labels, and are positive for their first class; ours ascend.
    /// </summary>
    private static Classifier OfClasses(
        LibSvmFile file, Func<Matrix, double[], ScoringPipeline> pipelineOf, FitReport report)
    {
        int[] labels = [.. file.Labels.Order()];

        // A class's rank is its place in the file.
        int[] ranks = [.. labels.Select(label => Array.IndexOf(file.Labels, label))];
        int[] starts = [.. Enumerable.Range(0, ranks.Length).Select(rank => file.Counts.Take(rank).Sum())];
        var coefficients = new Matrix(Math.Max(file.Vectors.Count, 1), file.Rho.Length);
        var sigmoids = new Matrix(2, file.Rho.Length);
        double[] intercepts = new double[file.Rho.Length];
        foreach ((int output, (int a, int b)) in new OutputCode(Coding.OneVersusOne, labels.Length).Pairs().Index())
        {
            int early = Math.Min(ranks[a], ranks[b]), late = Math.Max(ranks[a], ranks[b]);
            int sign = ranks[a] < ranks[b] ? -1 : 1;

            // A support vector has a coefficient against each class but its own.
            void CopyCoefficients(int rank, int column)
            {
                for (int row = starts[rank]; row < starts[rank] + file.Counts[rank]; row++)
                    coefficients[row, output] = sign * file.Vectors[row].Coefficients[column];
            }

            CopyCoefficients(early, column: late - 1);
            CopyCoefficients(late, column: early);
            int pair = early * (2 * labels.Length - early - 1) / 2 + late - early - 1;
            intercepts[output] = -sign * file.Rho[pair];
            sigmoids[0, output] = file.ProbA?[pair] ?? 0;
            sigmoids[1, output] = sign * file.ProbB?[pair] ?? 0;
        }

        // With two classes and the higher label first, LIBSVM's rule is our own.
        OrderedVote? vote = ranks is [1, 0] ? null : new(ranks);
        string[] names = [.. labels.Select(label => label.ToString(CultureInfo.InvariantCulture))];
        ScoringPipeline pipeline = pipelineOf(coefficients, intercepts);
        var classifier = new Classifier(pipeline, Coding.OneVersusOne, labels, names, report, vote);
        PairwiseCalibration? calibration = file.ProbA is null ? null : new PairwiseCalibration(sigmoids, ranks);
        return classifier.Copy<Classifier>(safeguards: new(Calibration: calibration));
    }

    /// <summary>The errors that LIBSVM expects of an SVR, at each thousandth of the level.</summary>
    private static ResidualTable LaplaceErrors(double scale)
    {
        const int Levels = 999;
        double ErrorAt(int level) => -scale * Math.Log(1 - level / (Levels + 1.0));

        double[] sizes = [.. Enumerable.Range(1, Levels).Select(ErrorAt)];
        Guard.NoOverflow<double>(sizes);
        return new(new Matrix(sizes, 1, Levels), Levels);
    }

    private static void CheckFeatures(int features, int used)
    {
        const int MaxFeatures = LibSvmText.MaxIndex + 1;
        if (features < used || features > MaxFeatures)
        {
            throw new ArgumentOutOfRangeException(
                nameof(features), $"The model needs from {used} to {MaxFeatures} features, not {features}.");
        }
    }

    private static Matrix RoomForCenters(int count, int features, int outputs)
    {
        // The centers are gathered, kept and packed; the coefficients kept and packed.
        double values = count * (3.0 * features + 2.0 * outputs);
        double largestArray = (double)count * Math.Max(features, outputs);
        string work = $"A model of {count} support vectors, {features} features and {outputs} decision values";
        new MemoryBudget().Require(values, largestArray, work, "Models are dense here.");
        return new Matrix(count, features);
    }

    private static Schema NumberedColumns(int features, int indexBase) => new(
        [.. Enumerable.Range(1, features).Select(j => SchemaColumn.Numeric($"x{j}")), SchemaColumn.Target("label")],
        hasHeader: false, indexBase);
}
