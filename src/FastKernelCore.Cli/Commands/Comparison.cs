using System.Diagnostics;

namespace FastKernelCore.Cli;

/// <summary>
/// Fits every projection method on two thirds of a sample, with more and more centers, and measures it on the rest.
/// </summary>
internal sealed class Comparison
{
    public const int MinRows = 12;
    private const int Neighbors = 3, WarmUpRows = 64, SpectrumLength = 30;
    private static readonly int[] Ladder = [8, 16, 32, 64, 128, 256, 512];
    private static readonly TimeSpan LatencyTime = TimeSpan.FromMilliseconds(5);
    private readonly RowBatch _fitted;
    private readonly CancellationToken _cancellation;

    /// <summary>Runs the comparison on a <paramref name="sample"/> in random order.</summary>
    public Comparison(RowBatch sample, ProjectionOptions options, double maxError, CancellationToken cancellation)
    {
        int count = sample.Rows.Count;
        int split = 2 * count / 3;
        if (count < MinRows)
            throw new BadDataException($"A comparison needs at least {MinRows} rows, but there are {count}.");
        _fitted = Part(sample, 0, split);
        _cancellation = cancellation;
        HeldOut = Part(sample, split, count - split);
        MaxError = maxError;
        IProgress<FitProgress>? progress = options.Progress;
        options = options with { Progress = null };

        progress?.Report(new("kpca", 0));
        Exact = Measure(ReduceMethod.Named("kpca"), options) with { Error = 0 };
        Trials.Add(Exact);
        if (HeldOutRowsAreUnseen())
        {
            Warnings.Add(
                "Most held-out rows are beyond the kernel's reach, so the errors say little. Try a larger --sigma.");
        }
        int shown = Math.Max(SpectrumLength, Exact.Model.Components);
        Spectrum = KernelPca.Exact(_fitted.Rows, options with { Components = shown }, cancellation).ExplainedVariance;
        options = options with { Components = Exact.Model.Components };
        int[] sizes = [.. Ladder.Where(size => size > options.Components && size <= split / 2).DefaultIfEmpty(split)];
        foreach ((int done, ReduceMethod method) in ReduceMethod.All.Where(method => method.Name != "kpca").Index())
        {
            progress?.Report(new(method.Name, (done + 1.0) / ReduceMethod.All.Count));
            Try(method, options, sizes);
        }
    }

    public RowBatch HeldOut { get; }

    public double MaxError { get; }

    public Trial Exact { get; }

    /// <summary>The share of the variance in each leading component of exact kernel PCA.</summary>
    public IReadOnlyList<double> Spectrum { get; }

    public List<Trial> Trials { get; } = [];

    /// <summary>The methods that could not be fitted, and any doubt about the whole.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The fewest centers that are good enough, since scoring time grows with them.</summary>
    public Trial Choice => Best(Trials);

    /// <summary>
    /// The trial with the fewest centers that is good enough, or else the closest, or else the largest.
    /// </summary>
    public Trial Best(IEnumerable<Trial> trials)
    {
        IEnumerable<Trial> goodEnough = trials.Where(trial => trial.Error <= MaxError);
        return goodEnough.MinBy(trial => (trial.Model.Centers, trial.Centers, trial.Error))
            ?? trials.MinBy(trial => (trial.Error, -trial.Centers))!;
    }

    private static RowBatch Part(RowBatch batch, int start, int count)
    {
        int targets = batch.Targets.Length / batch.Rows.Count;
        return new RowBatch(batch.Rows.Slice(start, count))
        {
            Labels = batch.Labels.IsEmpty ? default : batch.Labels.Slice(start, count),
            Targets = batch.Targets.Slice(start * targets, count * targets),
        };
    }

    /// <summary>Whether the median held-out row scores far less than the mean fitted row.</summary>
    private bool HeldOutRowsAreUnseen()
    {
        Rows scores = Exact.Scores;
        double SquaredNorm(int row) => scores[row].ToArray().Sum(z => z * z);
        double median = Enumerable.Range(0, scores.Count).Select(SquaredNorm).Order().ElementAt(scores.Count / 2);
        return Exact.Model.Kernel.Sigma is not null
            && median < 0.02 * Exact.Model.Eigenvalues.Sum() / _fitted.Rows.Count;
    }

    private void Try(ReduceMethod method, ProjectionOptions options, int[] sizes)
    {
        bool approximates = method.Takes.HasFlag(Takes.Kernel | Takes.Centring);
        options = options with
        {
            Kernel = method.Takes.HasFlag(Takes.Kernel) ? Exact.Model.Kernel : null,
            KernelKind = default,
            PolynomialDegree = null,
            PolynomialOffset = null,
            SubtractMean = approximates ? true : null,
            // Shadow finds its own number of centers, and k-means takes the one that it is given.
            Selector = method.Selector == "shadow" ? Selectors.KMeans() : null,
        };

        // Without an error to plot, one size is enough.
        int?[] counts = approximates ? [.. sizes] : [sizes[^1]];
        if (!method.Takes.HasFlag(Takes.Centers))
            counts = [null];
        try
        {
            foreach (int? centers in counts)
            {
                Trial trial = Measure(method, options with { Centers = centers });
                Trials.Add(trial with
                {
                    Centers = Math.Min(trial.Centers, centers ?? int.MaxValue),
                    Error = approximates ? Embedding.AlignmentError(Exact.Scores, trial.Scores) : null,
                });
                if (trial.Centers < centers)
                    break;
            }
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException or InsufficientMemoryException)
        {
            Warnings.Add($"Left out {method.Name}: {Tool.Explain(error)}");
        }
    }

    private Trial Measure(ReduceMethod method, ProjectionOptions options)
    {
        if (!Trials.Exists(trial => trial.Method == method.Name))
            WarmUp(method, options);
        long start = Stopwatch.GetTimestamp();
        Projection model = method.Fit(_fitted.Rows, options, _cancellation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Latency latency = new ScoringTimer(model, HeldOut.Rows, _cancellation).OneRow(LatencyTime);
        var trial = new Trial(method.Name, model, model.Transform(HeldOut.Rows), seconds, latency.Median);
        if (_fitted.Labels.IsEmpty)
            return trial;
        Rows known = model.Transform(_fitted.Rows);
        ReadOnlySpan<int> labels = _fitted.Labels.Span;
        int[] byNeighbors =
            Embedding.ClassifyByNeighbors(known, labels, trial.Scores, Neighbors, options.Threads, _cancellation);
        int[] byPlanes = Embedding.ClassifyLinearly(known, labels, trial.Scores);
        return trial with { NeighborAccuracy = Accuracy(byNeighbors), LinearAccuracy = Accuracy(byPlanes) };
    }

    /// <summary>Keeps compilation out of a method's first time.</summary>
    private void WarmUp(ReduceMethod method, ProjectionOptions options)
    {
        try
        {
            method.Fit(_fitted.Rows.Slice(0, Math.Min(WarmUpRows, _fitted.Rows.Count)), options, _cancellation);
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException)
        {
            // So few rows may all be the same. The real fit reports any real fault.
        }
    }

    private double Accuracy(int[] predicted)
    {
        var metrics = new ClassificationMetrics();
        metrics.Add(HeldOut.Labels.Span, predicted);
        return metrics.Accuracy;
    }
}
