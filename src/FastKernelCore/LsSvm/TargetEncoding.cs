using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// What is to be learned. It turns rows' answers into least-squares targets, and a solution into a model.
/// </summary>
internal sealed class TargetEncoding
{
    private const int MaxClasses = 10_000;
    private const int MaxPairwiseClasses = 300;

    private readonly int[] _labels = [];
    private readonly string[] _names = [];
    private readonly double[]? _classWeights;

    /// <param name="origins">Subtracted from the targets, so that a large mean costs no digits.</param>
    public TargetEncoding(double[] origins) => Origins = origins;

    public TargetEncoding(Coding coding, int[] labels, string[] names, double[]? classWeights = null)
    {
        Code = new OutputCode(coding, labels.Length);
        _labels = labels;
        _names = names;
        _classWeights = classWeights;
    }

    public OutputCode? Code { get; }

    public IReadOnlyList<string> ClassNames => _names;

    /// <summary>The factor on each class's weight.</summary>
    public double[] ClassWeights => _classWeights ?? [.. Enumerable.Repeat(1.0, _labels.Length)];

    public double[] Origins { get; } = [];

    public bool IsPairwise => Code is { IsPairwise: true };

    /// <summary>The target columns of a row. Pairs have none: a pair's target follows from the row's class.</summary>
    public int Targets => IsPairwise ? 0 : Code?.Outputs ?? Origins.Length;

    /// <summary>Adds each row's weight to its label's.</summary>
    public static void Tally(RowBatch batch, SortedDictionary<int, double> totals, CancellationToken cancellation)
    {
        ReadOnlySpan<int> labels = batch.Labels.Span;
        ReadOnlySpan<double> weights = batch.Weights.Span;
        for (int i = 0; i < labels.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double weight = weights.IsEmpty ? 1 : TargetLimits.Usable(weights[i]);
            totals[labels[i]] = totals.GetValueOrDefault(labels[i]) + weight;
            if (totals.Count > MaxClasses)
            {
                throw new ArgumentException(
                    $"There are more than {MaxClasses} classes. Is the target a number to regress on, or an id?");
            }
        }
    }

    /// <summary>The encoding of the tallied classes, or, if there are none, of the sample's targets.</summary>
    public static TargetEncoding Of(RowBatch sample, SortedDictionary<int, double> totals, LsSvmOptions options)
    {
        if (totals.Count > 0)
            return OfClasses(totals, options);
        if (options.Coding != default || options.ClassNames is not null)
            throw new ArgumentException("A regression takes no coding and no class names.", nameof(options));
        if (options.ClassWeights is not null || options.BalanceClasses)
            throw new ArgumentException("Class weights need classes; a regression takes row weights.", nameof(options));
        return new TargetEncoding(TargetMeans(sample));
    }

    private static TargetEncoding OfClasses(SortedDictionary<int, double> totals, LsSvmOptions options)
    {
        if (options.Loss.HasLogLink())
        {
            throw new ArgumentException(
                $"LsSvmOptions.Loss = {options.Loss} is for a regression, not for classes.", nameof(options));
        }
        int[] labels = [.. totals.Where(entry => entry.Value > 0).Select(entry => entry.Key)];
        if (labels.Length < 2)
        {
            throw new ArgumentException(
                $"A classifier needs at least 2 classes, but the rows that have weight hold {labels.Length}.");
        }
        if (labels.Length > MaxPairwiseClasses && options.Coding == Coding.OneVersusOne)
        {
            throw new ArgumentException(
                $"One-versus-one takes up to {MaxPairwiseClasses} classes, not {labels.Length}. "
                + "Use one-versus-rest: LsSvmOptions.Coding = OneVersusRest.");
        }
        foreach ((int label, double weight) in options.ClassWeights ?? new Dictionary<int, double>())
        {
            TargetLimits.RequireClassWeight(label, weight);
            if (!totals.ContainsKey(label))
            {
                throw new ArgumentException(
                    $"There is a class weight for label {label}, which no row has.", nameof(options));
            }
        }

        double meanTotal = totals.Values.Sum() / labels.Length;
        double[] weights = Array.ConvertAll(labels, label =>
        {
            double balance = options.BalanceClasses ? meanTotal / totals[label] : 1;
            return balance * (options.ClassWeights?.GetValueOrDefault(label, 1) ?? 1);
        });
        string[] names = Array.ConvertAll(labels, label => NameOf(label, options));
        bool isWeighted = weights.AsSpan().ContainsAnyExcept(1);
        return new TargetEncoding(options.Coding, labels, names, isWeighted ? weights : null);
    }

    private static string NameOf(int label, LsSvmOptions options)
    {
        if (options.ClassNames is null)
            return label.ToString(CultureInfo.InvariantCulture);
        return options.ClassNames.ElementAtOrDefault(label)
            ?? throw new ArgumentException($"Label {label} has no class name.", nameof(options));
    }

    /// <summary>The encoding that another rank has sent with <see cref="Write"/>.</summary>
    public static TargetEncoding Read(BinaryReader reader)
    {
        int[] labels = reader.ReadArray<int>();
        if (labels.Length == 0)
            return new TargetEncoding(origins: reader.ReadArray<double>());
        var coding = (Coding)reader.ReadInt32();
        string[] names = reader.ReadTexts()!;
        double[] weights = reader.ReadArray<double>();
        return new TargetEncoding(coding, labels, names, weights.Length > 0 ? weights : null);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<int>(_labels);
        if (Code is { } code)
        {
            writer.Write((int)code.Coding);
            writer.WriteTexts(_names);
        }
        writer.WriteArray<double>(Code is null ? Origins : _classWeights);
    }

    /// <summary>A label's place among the classes; negative if it is none of them.</summary>
    public int PlaceOf(int label) => Array.BinarySearch(_labels, label);

    /// <summary>Scales a checked batch, and leaves out its rows without weight.</summary>
    public TrainingSet Encode(RowBatch batch, FeatureMap map, Workers workers, double[]? memory = null)
    {
        CancellationToken cancellation = workers.Cancellation;
        int count = batch.Rows.Count;
        int width = Targets;
        Guard.Length(batch.Rows.Columns, map.Features, "a row");
        if (Code is null)
            Guard.Length(batch.Targets.Length, (long)count * width, "targets");
        else
            Guard.Length(batch.Labels.Length, count, "labels");
        double targetValues = (double)count * width;
        workers.Memory.Require(
            2.0 * batch.Rows.Values.Length + 2 * targetValues, targetValues,
            $"A scaled copy of {count} rows and their targets",
            "Fit on fewer features, targets or rows at a time.");
        double[] weights = _classWeights is not null && batch.Weights.IsEmpty
            ? [.. Enumerable.Repeat(1.0, count)]
            : batch.Weights.ToArray();
        int[]? classes = Code is null ? null : new int[count];
        var targets = new Matrix(count, width);
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (weights.Length > 0)
            {
                weights[i] = TargetLimits.Usable(weights[i]);
                if (weights[i] == 0)
                    continue;
            }
            if (classes is not null)
                classes[i] = ClassOf(batch, i);
            if (_classWeights is not null)
                weights[i] = TargetLimits.Usable(weights[i] * TargetLimits.Usable(_classWeights[classes![i]]));
            for (int t = 0; t < width; t++)
                targets[i, t] = Code?.Target(classes![i], t) ?? batch.Targets.Span[i * width + t] - Origins[t];
        }
        Rows scaled = map.Apply(batch.Rows, memory);
        var set = new TrainingSet(scaled, targets, weights, classes, Code, [.. Enumerable.Range(0, count)])
        {
            Groups = batch.Groups.ToArray(),
        };
        cancellation.ThrowIfCancellationRequested();
        return weights.Contains(0) ? set.Where(row => weights[row] > 0) : set;
    }

    /// <summary>
    /// Adds one batch of a stream. Its scaled copy is borrowed, so that batches leave little garbage behind.
    /// </summary>
    public void AddTo(NormalEquations equations, RowBatch batch, FeatureMap map, Workers workers)
    {
        using var memory = workers.Rent(Guard.ArrayLength(batch.Rows.Count, map.Dimensions));
        equations.Add(Encode(batch, map, workers, memory.Values), workers);
    }

    /// <summary>
    /// The rows with their own weights alone: how often they will be met, not how much their errors hurt.
    /// </summary>
    public TrainingSet WithoutClassWeights(TrainingSet set)
    {
        if (_classWeights is null)
            return set;
        double OwnWeight(double weight, int row) => weight / TargetLimits.Usable(_classWeights[set.Classes![row]]);
        return set with { Weights = [.. set.Weights.Select(OwnWeight)] };
    }

    public Model Build(Kernel kernel, FeatureMap map, Rows centers, Solution solution, FitReport report)
    {
        double[] intercepts = [.. solution.Intercepts];
        for (int t = 0; t < Origins.Length; t++)
            intercepts[t] += Origins[t];
        return Build(new ScoringPipeline(kernel, map, centers, solution.Coefficients, intercepts), report);
    }

    public Model Build(ScoringPipeline pipeline, FitReport report) => Code is { } code
        ? new Classifier(pipeline, code.Coding, _labels, _names, report)
        : new Regressor(pipeline, report);

    private int ClassOf(RowBatch batch, int row)
    {
        int label = batch.Labels.Span[row];
        int place = PlaceOf(label);
        if (place < 0)
            throw new ArgumentException($"Label {label} is not one of the model's classes.", nameof(batch));
        return place;
    }

    // Weighted, since a row that hardly counts may hold a stand-in such as 1e30 for a missing target.
    private static double[] TargetMeans(RowBatch batch)
    {
        var targets = new Rows(batch.Targets, batch.Targets.Length / batch.Rows.Count);
        ReadOnlySpan<double> weights = batch.Weights.Span;
        if (weights.IsEmpty)
            return Vectors.ColumnMeans(targets);
        ReadOnlySpan<double> heaviest = targets[Vectors.IndexOfMax(weights)];
        double[] means = heaviest.ToArray();
        double total = Vectors.Sum(weights);
        for (int row = 0; row < targets.Count; row++)
        {
            if (weights[row] == 0)
                continue;
            for (int t = 0; t < means.Length; t++)
                means[t] += weights[row] / total * (targets[row][t] - heaviest[t]);
        }
        return means;
    }
}
