using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// Turns the models that LIBSVM's svm-train writes into models of this library, with the answers of svm-predict.
/// </summary>
public static class LibSvm
{
    private const string MethodPrefix = "libsvm ";

    /// <summary>
    /// A <see cref="Regressor"/> for an SVR, and otherwise a <see cref="Classifier"/>; that of a one-class model has the labels
    /// −1 and 1. The support vectors become the centers. Allocates.
    /// </summary>
    /// <param name="path">The model file.</param>
    /// <param name="rangePath">What <c>svm-scale -s</c> wrote. The model then takes raw rows, and predicts in raw units.</param>
    /// <param name="features">The values in a row. By default, as many as reach the highest index in the files.</param>
    /// <exception cref="InvalidDataException">A file is damaged, or of another kind; the message names the line.</exception>
    /// <exception cref="NotSupportedException">
    /// The kernel is sigmoid, precomputed, or polynomial with a negative constant.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The files use more features than are given.</exception>
    /// <exception cref="InsufficientMemoryException">The support vectors would not fit in memory as dense rows.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">Reading a file is not allowed.</exception>
    public static Model Import(string path, string? rangePath = null, int? features = null)
    {
        using StreamReader model = File.OpenText(path);
        using StreamReader? ranges = rangePath is null ? null : File.OpenText(rangePath);
        return Import(new LibSvmText(model, path), ranges is null ? null : new LibSvmText(ranges, rangePath!), features);
    }

    /// <summary>The same from readers, which stay open.</summary>
    /// <inheritdoc cref="Import(string, string?, int?)" path="/exception"/>
    public static Model Import(TextReader model, TextReader? ranges = null, int? features = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Import(new LibSvmText(model, "The model"), ranges is null ? null : new LibSvmText(ranges, "The ranges"), features);
    }

    /// <summary>Whether a model is as it was imported without ranges, so that <see cref="Widen"/> takes it.</summary>
    /// <exception cref="ArgumentNullException">The model is null.</exception>
    internal static bool CanWiden(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model is { Report.Compression: null, Safeguards.Ranges: null, Schema.IndexBase: not null, Pipeline.Map: Scaler }
            && IsImported(model);
    }

    internal static bool IsImported(Model model) => model.Report.Method.StartsWith(MethodPrefix, StringComparison.Ordinal);

    /// <summary>
    /// A copy that takes longer rows. LIBSVM's file does not say how long a row is, and a feature past the support vectors' last
    /// still counts in the distance. Allocates.
    /// </summary>
    /// <exception cref="ArgumentException"><see cref="CanWiden"/> is false, or the model has more features already.</exception>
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
        Matrix centers = RoomForCenters(model.Centers, CheckedFeatures(features, model.Features), old.Intercepts.Length);
        centers.Set(0, 0, new(old.Centers.Values.Span, model.Centers, model.Features));
        var pipeline = new ScoringPipeline(
            old.Kernel, Scaler.Identity(features), centers.AsRows(), old.Coefficients, old.Intercepts, old.Precision);
        return model.Copy<TModel>(pipeline: pipeline).Copy<TModel>(NumberedColumns(features, model.Schema!.IndexBase!.Value));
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
            throw rangeText!.Error($"the model uses index {stray}, which has no range. " + (stray == 0
                ? "svm-scale saves none for that index; number the features from 1, then scale and train again."
                : "The files do not belong together."));
        }
        indices.UnionWith(ranges?.Features.Keys ?? Enumerable.Empty<int>());
        int indexBase = indices.Contains(0) ? 0 : 1, used = indices.DefaultIfEmpty(1).Max() + 1 - indexBase;
        int features = CheckedFeatures(givenFeatures ?? used, used);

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
        double unit = 1 / target?.Factor ?? 1;
        double[] weights = [.. file.Vectors.Select(vector => vector.Coefficients[0] * unit).DefaultIfEmpty()];
        ScoringPipeline pipeline =
            pipelineOf(new Matrix(weights, weights.Length, 1), [(target?.Origin ?? 0) - file.Rho[0] * unit]);
        return file.IsRegression
            ? new Regressor(pipeline, report)
                .Copy<Model>(safeguards: new(Residuals: file.ProbA is [double scale] ? LaplaceErrors(scale * unit) : null))
            : new Classifier(pipeline, Coding.OneVersusOne, [-1, 1], ["-1", "1"], report)
                .Copy<Model>(safeguards: new(Calibration: file.Marks is null ? null : new StepCalibration(file.Marks)));
    }

    /// <summary>LIBSVM's pairs follow its order of the labels, and are positive for their first class; ours ascend.</summary>
    private static Classifier OfClasses(LibSvmFile file, Func<Matrix, double[], ScoringPipeline> pipelineOf, FitReport report)
    {
        int[] labels = [.. file.Labels.Order()], ranks = [.. labels.Select(label => Array.IndexOf(file.Labels, label))];
        int[] starts = [.. ranks.Select((_, rank) => file.Counts.Take(rank).Sum())];
        Matrix coefficients = new(Math.Max(file.Vectors.Count, 1), file.Rho.Length), sigmoids = new(2, file.Rho.Length);
        double[] intercepts = new double[file.Rho.Length];
        foreach ((int output, (int a, int b)) in new OutputCode(Coding.OneVersusOne, labels.Length).Pairs().Index())
        {
            (int early, int late, int sign) = ranks[a] < ranks[b] ? (ranks[a], ranks[b], -1) : (ranks[b], ranks[a], 1);
            int pair = early * (2 * labels.Length - early - 1) / 2 + late - early - 1;
            foreach ((int own, int column) in (ReadOnlySpan<(int, int)>)[(early, late - 1), (late, early)])
            {
                for (int row = starts[own]; row < starts[own] + file.Counts[own]; row++)
                    coefficients[row, output] = sign * file.Vectors[row].Coefficients[column];
            }
            intercepts[output] = -sign * file.Rho[pair];
            (sigmoids[0, output], sigmoids[1, output]) = (file.ProbA?[pair] ?? 0, sign * file.ProbB?[pair] ?? 0);
        }

        // With two classes and the higher label first, LIBSVM's rule is our own.
        OrderedVote? vote = ranks is [1, 0] ? null : new(ranks);
        string[] names = [.. labels.Select(label => label.ToString(CultureInfo.InvariantCulture))];
        return new Classifier(pipelineOf(coefficients, intercepts), Coding.OneVersusOne, labels, names, report, vote)
            .Copy<Classifier>(safeguards: new(Calibration: file.ProbA is null ? null : new PairwiseCalibration(sigmoids, ranks)));
    }

    /// <summary>The errors that LIBSVM expects of an SVR, at each thousandth of the level.</summary>
    private static ResidualTable LaplaceErrors(double scale)
    {
        const int Levels = 999;
        double[] sizes = [.. Enumerable.Range(1, Levels).Select(level => -scale * Math.Log(1 - level / (Levels + 1.0)))];
        Guard.NoOverflow<double>(sizes);
        return new(new Matrix(sizes, 1, Levels), Levels);
    }

    private static int CheckedFeatures(int features, int used) => features >= used && features <= LibSvmText.LargestIndex + 1
        ? features
        : throw new ArgumentOutOfRangeException(
            nameof(features), $"The model needs from {used} to {LibSvmText.LargestIndex + 1} features, not {features}.");

    private static Matrix RoomForCenters(int count, int features, int outputs)
    {
        // The centers are gathered, kept and packed; the coefficients kept and packed.
        new MemoryBudget().Require(
            count * (3.0 * features + 2.0 * outputs), (double)count * Math.Max(features, outputs),
            $"A model of {count} support vectors, {features} features and {outputs} decision values", "Models are dense here.");
        return new Matrix(count, features);
    }

    private static Schema NumberedColumns(int features, int indexBase) => new(
        [.. Enumerable.Range(1, features).Select(j => SchemaColumn.Numeric($"x{j}")), SchemaColumn.Target("label")],
        hasHeader: false, indexBase);
}
