using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// The sums that a fixed-size LS-SVM is solved from. Add rows to update a model, or fill shards in separate processes,
/// merge them and solve once. The result is the direct fit of all those rows on the same centers, under the squared
/// loss. Each method allocates temporary matrices of about the size of the sums.
/// </summary>
/// <remarks>
/// It holds O(centers²) values however many rows it has seen. One instance is for one thread at a time.
/// </remarks>
public sealed class LsSvmStatistics
{
    private const string Kind = "statistics";

    private readonly Model _template;
    private readonly TargetEncoding _encoding;
    private readonly NormalEquations _equations;

    private LsSvmStatistics(Model template, TargetEncoding encoding, NormalEquations equations)
    {
        _template = template;
        _encoding = encoding;
        _equations = equations;
    }

    /// <summary>The rows that were added or merged in.</summary>
    public long Rows { get; private set; }

    /// <summary>The most threads to use; 0, the default, for every core. The sums do not depend on it.</summary>
    public int Threads { get; set; }

    /// <summary>
    /// Empty statistics with the kernel, scaling, centers, classes and schema of a fitted classifier or regressor.
    /// </summary>
    /// <remarks>
    /// The model's own rows are not in them, nor are its class weights: give those as row weights. For shards on unlike
    /// CPUs, save these once and load them in each.
    /// </remarks>
    /// <exception cref="ArgumentException">The model is a projection.</exception>
    /// <exception cref="InsufficientMemoryException">The model has too many centers.</exception>
    public static LsSvmStatistics For(Model model)
    {
        if (model is not (Classifier or Regressor))
            throw new ArgumentException("Statistics need a classifier or a regressor.", nameof(model));
        if (model.Pipeline.Added.Length > 0)
        {
            throw new ArgumentException(
                "Statistics cannot keep a model's monotone columns or its trend.", nameof(model));
        }
        TargetEncoding encoding = EncodingOf(model, model is Regressor regressor ? MeanPrediction(regressor) : []);
        SolverPlan.ForStatistics(model.Centers, encoding.Code, encoding.Targets, new MemoryBudget()).RequireMemory();
        double jitter = model.Safeguards.Jitter;
        NystromMap map = RidgedMap.Create(model.Kernel, model.Pipeline.Centers, jitter, Workers.Create(0));
        return new LsSvmStatistics(model, encoding, new NormalEquations(map, encoding.Code, encoding.Targets));
    }

    /// <summary>Loads saved statistics.</summary>
    /// <exception cref="InvalidDataException">
    /// The file holds no statistics, is cut short or damaged, or is of a newer version.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static LsSvmStatistics Load(string path) => TensorFile.Open(path, stream => TensorFile.Read(stream, Read));

    /// <summary>
    /// Adds raw rows with their labels or targets, and weights if any. After an exception the sums are as they were.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A value is not finite, a length is wrong, or a label is not one of the model's.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public void Add(RowBatch batch, CancellationToken cancellationToken = default)
    {
        if (batch.Rows.Count > 0)
            Add(new OneBatch(batch), cancellationToken);
    }

    /// <summary>
    /// Adds one pass over a source; if it names its classes, they are matched by name. After an exception the sums are
    /// as they were.
    /// </summary>
    /// <inheritdoc cref="Add(RowBatch, CancellationToken)" path="/exception"/>
    public void Add(IRowSource source, CancellationToken cancellationToken = default)
    {
        using var run = new FitRun(new LsSvmOptions { Threads = Threads }, cancellationToken)
        {
            AllowsGaps = _template.Pipeline.KnowsGaps,
        };
        var added = new NormalEquations(_equations.Map, _encoding.Code, _encoding.Targets);
        long rows = 0;
        foreach (RowBatch batch in RowSample.Checked(source, run, "adding"))
        {
            TargetLimits.Require(batch, rows);
            RowBatch labelled = WithModelLabels(batch, source.ClassNames);
            _encoding.AddTo(added, labelled, _template.Pipeline.Map, run.Workers);
            rows += batch.Rows.Count;
        }
        Absorb(added.Groups, rows);
    }

    /// <summary>Adds the rows of <paramref name="other"/>, which does not change.</summary>
    /// <exception cref="ArgumentException">The two are one instance, or were not made for the same model.</exception>
    public void Merge(LsSvmStatistics other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (other == this)
        {
            throw new ArgumentException(
                "Merging statistics into themselves would count every row twice.", nameof(other));
        }
        TensorFile own = Basis();
        TensorFile theirs = other.Basis();
        bool sameArrays = own.Tensors.All(entry => entry.Value.Values.SequenceEqual(theirs.Tensors[entry.Key].Values));
        if (!own.Fields.SequenceEqual(theirs.Fields) || !sameArrays)
        {
            throw new ArgumentException(
                "These statistics have another model or basis. "
                + "Start every shard from the same saved, empty statistics.",
                nameof(other));
        }
        Absorb(other._equations.Groups, other.Rows);
    }

    /// <summary>
    /// Solves for a model of the same kind as the one that these statistics were made for, in double precision.
    /// </summary>
    /// <param name="cost">By default that model's.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="InvalidOperationException">
    /// No row was added; under one-versus-one coding, none of some class.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The cost is not positive.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Model Solve(double? cost = null, CancellationToken cancellationToken = default)
    {
        double used = Guard.Positive(cost ?? _template.Report.Cost ?? 0, nameof(cost));
        Guard.Positive(1 / used, "1 / cost");
        int empty = Array.FindIndex(_equations.Groups, group => !(group.Weight > 0));
        if (empty >= 0)
        {
            throw new InvalidOperationException(_encoding.IsPairwise
                ? $"No row of class '{((Classifier)_template).ClassNames[empty]}' was added."
                : "No row was added.");
        }
        using var run = new FitRun(new LsSvmOptions { Threads = Threads }, cancellationToken);
        SolvedFit solved = DirectSolver.FromSums(_equations, used, run);
        var report = new FitReport
        {
            Method = "fixed-size",
            Rows = Rows,
            Selector = _template.Report.Selector,
            Learned = _template.Report.Learned,
        };

        // The held-out errors were those of other coefficients, but the columns are the same.
        Safeguards kept = _template.Safeguards with { Calibration = null, Residuals = null, Quantiles = null };
        Model model = solved.ToModel(_encoding, _template.Pipeline.Map, report);
        return model.Copy<Model>(_template.Schema, safeguards: kept);
    }

    /// <inheritdoc cref="Model.Save(string)"/>
    public void Save(string path)
    {
        TensorFile file = Basis();
        file.Fields["rows"] = Rows.ToString(CultureInfo.InvariantCulture);
        foreach ((int group, Moments moments) in _equations.Groups.Index())
        {
            moments.Sums.MirrorLower();
            file.Tensors[$"moments_{group}"] = moments.Sums;
        }
        AtomicFile.Write(path, file.Write);
    }

    private static TargetEncoding EncodingOf(Model model, double[] targetOrigins) => model is Classifier classifier
        ? new TargetEncoding(classifier.Coding, [.. classifier.Labels], [.. classifier.ClassNames])
        : new TargetEncoding(targetOrigins);

    private static double[] MeanPrediction(Regressor model) =>
        Vectors.ColumnMeans(new Rows(model.Predict(model.GetCenters()), model.Targets));

    private static LsSvmStatistics Read(TensorFile file)
    {
        if (file.Fields["kind"] != Kind)
            throw new InvalidDataException($"The file holds a {file.Fields["kind"]}, not statistics.");
        file.Fields["kind"] = file.Fields["model"];
        Model? template = ModelFile.Read(file);
        if (template is null or Projection)
            throw new FormatException("Its model is no LS-SVM.");

        Matrix Shaped(string name, int rows, int columns)
        {
            Matrix tensor = file.Tensors[name];
            StoredFields.Require(tensor.Rows == rows && tensor.Columns == columns, name);
            return tensor;
        }

        int rank = Math.Max(file.Tensors["basis_centers"].Rows, 1);
        Rows centers = Shaped("basis_centers", rank, template.Pipeline.Map.Dimensions).AsRows();
        Matrix whitening = Shaped("whitening", rank, rank);
        double[] origin = Shaped("feature_origin", 1, rank).Values;
        double[] kernelOrigin = Shaped("kernel_origin", 1, rank).Values;
        int[] kept = [.. Enumerable.Range(0, rank)];
        var map = new NystromMap(template.Kernel, centers, kept, whitening, origin, kernelOrigin);
        Guard.Finite(template.Pipeline.Map.Undo(map.Centers).Values.Span, template.Features, "the unscaled basis");

        double[] targetOrigins = Shaped("target_origin", 1, (template as Regressor)?.Targets ?? 0).Values;
        TargetEncoding encoding = EncodingOf(template, targetOrigins);
        var groups = new Moments[NormalEquations.GroupCount(encoding.Code)];
        for (int group = 0; group < groups.Length; group++)
            groups[group] = new Moments(map.Rank, encoding.Targets, file.Tensors[$"moments_{group}"]);
        return new LsSvmStatistics(template, encoding, new NormalEquations(map, encoding.Code, groups))
        {
            Rows = long.Parse(file.Fields["rows"], NumberStyles.None, CultureInfo.InvariantCulture),
        };
    }

    /// <summary>Everything but the sums: what two statistics must share to be merged.</summary>
    private TensorFile Basis()
    {
        TensorFile file = ModelFile.Describe(_template);
        NystromMap map = _equations.Map;
        file.Fields["model"] = file.Fields["kind"];
        file.Fields["kind"] = Kind;
        file.Tensors["basis_centers"] = new Matrix(map.Centers.Values.ToArray(), map.Rank, map.Centers.Columns);
        file.Tensors["whitening"] = map.Whitening;
        file.PutRow("feature_origin", map.Origin);
        file.PutRow("kernel_origin", map.KernelOrigin);
        file.PutRow("target_origin", _encoding.Origins);
        return file;
    }

    // A shard's file numbers only the classes that it holds, so named classes are matched by name.
    private RowBatch WithModelLabels(RowBatch batch, IReadOnlyList<string>? names)
    {
        if (names is null || _template is not Classifier classifier)
            return batch;
        Dictionary<string, int> labels =
            classifier.ClassNames.Zip(classifier.Labels).DistinctBy(entry => entry.First).ToDictionary();
        int ModelLabel(int label) => labels.TryGetValue(names.ElementAtOrDefault(label) ?? "", out int own)
            ? own
            : throw new ArgumentException($"The class '{names.ElementAtOrDefault(label)}' is not one of the model's.");

        return batch with { Labels = Array.ConvertAll(batch.Labels.ToArray(), ModelLabel) };
    }

    private void Absorb(Moments[] groups, long rows)
    {
        foreach (Moments group in groups)
            Guard.NoOverflow<double>(group.Sums.Values);
        foreach ((Moments own, Moments added) in _equations.Groups.Zip(groups))
            own.Add(added);
        Rows += rows;
    }

    private sealed class OneBatch(RowBatch batch) : IRowSource
    {
        public IEnumerable<RowBatch> ReadBatches() => [batch];
    }
}
