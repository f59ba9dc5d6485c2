namespace FastKernelCore.Benchmarks;

/// <summary>Every workload: the rows of the table with their peers, and the awkward shapes.</summary>
internal static class Catalog
{
    private static readonly Agreement InDouble = Agreement.Values(1e-10), InSingle = Agreement.Values(1e-4);

    public static IReadOnlyList<Workload> Table { get; } =
    [
        KernelRow("1", 1024, 10),
        KernelRow("2", 256, 256),
        new("3", "score one row, m = 1000, d = 10", data => data.Expansion(1, 1000, 10), CoreCalls.Predict,
            [
                new(OnnxPeer.Double, InDouble),
                new(Python("scikit-learn `KernelRidge`", "kernel_ridge"), InDouble),
                .. BothBaselines(Baselines.Expansion<ScalarLoops>, Baselines.Expansion<TensorLoops>, InDouble),
            ])
        { Flops = ExpansionFlops, ReportsBytes = true, ReportsTail = true },
        new("3-float", "score one row in float", data => data.Expansion(1, 1000, 10), CoreCalls.PredictInSingle,
            new Rival(OnnxPeer.Single, InSingle))
        { Flops = problem => ExpansionFlops(problem) / 2, ReportsBytes = true, ReportsTail = true },
        new("4", "score 4096 rows, for each row", data => data.Expansion(4096, 1000, 10), CoreCalls.Predict,
            new Rival(OnnxPeer.Double, InDouble))
        { Flops = ExpansionFlops, IsPerRow = true },
        new("4-float", "score 4096 rows in float, for each row", data => data.Expansion(4096, 1000, 10),
            CoreCalls.PredictInSingle,
            new Rival(OnnxPeer.Single, InSingle))
        { Flops = problem => ExpansionFlops(problem) / 2, IsPerRow = true },
        new("5", "kernel matrix 13,000 × 1000, d = 10", Magic, CoreCalls.KernelMatrix,
            new Rival(RbfKernel, InDouble))
        { Flops = KernelFlops, IsParallel = true },
        new("6", "kernel matrix 7291 × 1000, d = 256", Usps, CoreCalls.KernelMatrix, new Rival(RbfKernel, InDouble))
        { Flops = KernelFlops, IsParallel = true, ReportsScaling = true },
        new("7", "pivoted Cholesky, magic, σ = 2, rank 1000",
            data => Magic(data) with { Outputs = data.Centers(1000) }, CoreCalls.Cholesky,
            new Rival(Python("NumPy loop", "cholesky"), Agreement.Pivots),
            new Rival(Contestant.Scripted("kernlab `inchol`", Language.R, "inchol.R"), Agreement.Pivots))
        { Flops = CholeskyFlops, IsParallel = true, ReportsScaling = true, ReportsBytes = true },
        new("8", "fixed-size fit, ijcnn1, m = 1000", data => Ijcnn1(data, 1000, testRows: 5000), FitCalls.Fit,
            new Rival(NystroemRidge, Agreement.Labels) { ReportsMemory = true })
        { Flops = FitFlops, IsParallel = true, ReportsScaling = true },
        new("9-path", "tune cost for one σ, magic, m = 1000", Magic, FitCalls.TuneCost,
            new Rival(Python("`Nystroem` + `RidgeCV`", "nystroem_ridge_cv"), Agreement.AsAccurate))
        { IsParallel = true },
        new("9-csa", "tune σ and cost by annealing", data => Magic(data) with { Cost = 100 }, FitCalls.Anneal,
            new Rival(NystroemRidge with { Name = "1600 × one `Nystroem` + `Ridge`" }, Agreement.AsAccurate)
            {
                Calls = 1600,
            })
        { IsParallel = true, IsSlow = true },
        new("10", "exact kernel PCA, USPS, 50 components", UspsComponents, ProjectionCalls.Exact,
            new Rival(ScikitKernelPca, Agreement.Values(1e-4)))
        { IsParallel = true },
        new("10-reduced", "the same by Nyström, 1000 random centers", UspsComponents, ProjectionCalls.Nystrom,
            new Rival(ScikitKernelPca, Agreement.Variance(0.98)))
        { IsParallel = true },
        new("11", "project one row, n = 1000, d = 10, k = 10", data => data.Expansion(1, 1000, 10, outputs: 10),
            ProjectionCalls.Transform,
            new Rival(Contestant.Of("NumFlat", ProjectionCalls.TransformInNumFlat), Agreement.Values(1e-8)))
        { Flops = ExpansionFlops },
        new("12", "read ijcnn1.test.csv, 91,701 × 23", data => data.Csv(), CoreCalls.ReadCsv,
            new Rival(Python("pandas `read_csv`", "read_csv"), Agreement.Values(1e-15))),
        new("12-text", "read a CSV with text and gaps, 300,000 × 16", data => data.MixedCsv(), CoreCalls.ReadCsv,
            new Rival(Python("pandas `read_csv`", "read_csv"), Agreement.Values(1e-12)))
        { IsParallel = true, IsSlow = true },
        .. new[] { (16, 2), (16, 10), (32, 10), (64, 2), (64, 10), (128, 10), (128, 30), (1024, 10) }
            .Select(shape => SmallModel(shape.Item1, shape.Item2)),
        SmallModel(512, 10, Setting.NoAvx512),
        SmallModel(1024, 10, Setting.NoAvx512),
        new("14", "score one row of a default model, magic", Magic, DefaultModels.Scoring(DefaultFit.Of),
            AsAccurate("LightGBM, ML.NET's engine", DefaultModels.Scoring(LightGbmPeer.InMlNet)),
            AsAccurate("LightGBM compiled to C", DefaultModels.Scoring(LightGbmPeer.Compiled)))
        { IsPerRow = true, ReportsBytes = true },
        new("14-fit", "default fit, magic", Magic, FitCalls.Default,
            AsAccurate("LightGBM in ML.NET", DefaultModels.Fitting(LightGbmPeer.InMlNet)))
        { IsParallel = true },
        new("15-fit", "row 8, as a process's first call",
            data => FirstCall(Ijcnn1(data, 1000, testRows: 5000)), FitCalls.Fit,
            new Rival(NystroemRidge, Agreement.Labels))
        { IsParallel = true },
        new("15-pca", "row 10's exact fit, as a first call",
            data => FirstCall(UspsComponents(data)), ProjectionCalls.Exact,
            new Rival(ScikitKernelPca, Agreement.Values(1e-4)))
        { IsParallel = true },
        WithoutOpenBlas("16-fit", "default fit, magic", Magic, FitCalls.Default, Agreement.AsAccurate),
        WithoutOpenBlas("16-eigen", "eigenproblem of order 2000", data => data.Expansion(2000, 1, 50),
            ProjectionCalls.EveryComponent, InDouble),
        new("17", "`fkc predict`, ten rows", ToolCalls.Table, ToolCalls.Predict),
        new("17-aot", "`fkc predict`, ten rows, NativeAOT", ToolCalls.PublishedTable, ToolCalls.PredictAheadOfTime,
            new Rival(Contestant.Of("the same on the .NET runtime", ToolCalls.Predict), Agreement.Values(1e-6)))
        { IsSlow = true },
        Request("18-record", "a record of 7 columns, 3 of them text", RequestCalls.Record, BareRow),
        Request("18-json", "its UTF-8 JSON", RequestCalls.Json,
            new Rival(Contestant.Of("`JsonSerializer` alone", RequestCalls.Deserialize), InDouble)),
        Request("18-effects", "the effects of its columns", RequestCalls.Effects, BareRow),
        Request("18-classes", "its compact row, for 11 classes", RequestCalls.ManyClasses),
    ];

    public static IReadOnlyList<Workload> Shapes { get; } =
    [
        .. new[] { 2, 3, 54, 784 }.Select(features => KernelRow($"row-d{features}", 1024, features)),
        KernelRow("row-m17", 17, 10),
        KernelRow("row-narrow", 1024, 10, sigma: 0.05),
        new("distances", "feature-space distances, m = 1024, d = 10", data => data.Expansion(1, 1024, 10),
            CoreCalls.FeatureDistances,
            BothBaselines(Baselines.FeatureDistances<ScalarLoops>, Baselines.FeatureDistances<TensorLoops>, InDouble)),
        .. new[] { 10, 325 }.Select(outputs => Expansion($"score-k{outputs}", 1, 1000, 16, outputs)),
        Expansion("score-m17", 1, 17, 10),
        .. new[] { 2, 3, 54, 784 }.Select(features => Expansion($"batch-d{features}", 512, 1000, features)),
        .. new[] { 10, 325 }.Select(outputs => Expansion($"batch-k{outputs}", 512, 1000, 16, outputs)),
        Expansion("batch-m17", 512, 17, 10),
        Expansion("batch-narrow", 512, 1000, 10, sigma: 0.05),
    ];

    public static IReadOnlyList<Workload> Bandwidths { get; } =
    [
        .. Enumerable.Range(4, 3).Select(power => new Workload(
            $"bandwidth-1e{power}", $"Sheather-Jones, n = 1e{power}",
            data => data.Expansion((int)Math.Pow(10, power), 1, 1), CoreCalls.SheatherJones)),
    ];

    /// <summary>
    /// Row 7's baselines, which only the suite runs: they have one thread, and the table's row has every core.
    /// </summary>
    public static Workload SerialCholesky => Find("7") with
    {
        Rivals = BothBaselines(Baselines.Cholesky<ScalarLoops>, Baselines.Cholesky<TensorLoops>, Agreement.Pivots),
    };

    public static IEnumerable<Workload> All => [.. Table, .. Shapes, .. Bandwidths];

    private static Rival BareRow => new(Contestant.Of("our `Predict` on its compact row", RequestCalls.Bare), InSingle);

    public static Contestant NystroemRidge => Python("`Nystroem` + `Ridge`", "nystroem_ridge");

    private static Contestant RbfKernel => Python("scikit-learn `rbf_kernel`", "rbf_kernel");

    private static Contestant ScikitKernelPca => Python("scikit-learn `KernelPCA`", "kernel_pca");

    public static Workload Find(string id) => All.Single(workload => workload.Id == id);

    /// <summary>The workloads that these rows, ids or first parts of ids name.</summary>
    public static Workload[] Select(IEnumerable<string> names) => [.. names.SelectMany(Named).Distinct()];

    public static Contestant Python(string name, string script) => Contestant.Scripted(name, Language.Python, script);

    public static Problem Ijcnn1(Datasets data, int centers, int testRows) =>
        data.Load(LabelledRows.Ijcnn1, Datasets.GammaOf(4), centers, testRows) with { Cost = 1000 };

    private static Workload[] Named(string name)
    {
        Workload[] found = [.. All.Where(workload => workload.Row == name || workload.Id == name)];
        if (found.Length > 0)
            return found;
        string ids = string.Join(", ", All.Select(workload => workload.Id));
        throw new BenchException($"There is no row '{name}'. There are {ids}.");
    }

    private static Rival AsAccurate(string name, Func<Problem, int, Form> prepare) =>
        new(Contestant.Of(name, prepare), Agreement.AsAccurate);

    private static Workload Request(string id, string title, Func<Problem, int, Form> ours, params Rival[] rivals) =>
        new(id, title, data => data.Expansion(512, 1, 1), ours, rivals) { IsPerRow = true, ReportsBytes = true };

    private static Problem Magic(Datasets data) =>
        data.Load(LabelledRows.Magic, Datasets.GammaOf(2), 1000, LabelledRows.Magic.TestRows);

    private static Problem Usps(Datasets data) => data.Load(LabelledRows.Usps, 0.004, 1000);

    private static Problem UspsComponents(Datasets data) => Usps(data) with { Outputs = data.Centers(50) };

    private static double KernelFlops(Problem problem) =>
        2.0 * problem.RowCount * problem.CenterCount * problem.Features;

    private static double CholeskyFlops(Problem problem) =>
        (double)problem.RowCount * problem.Outputs * (problem.Outputs + 2 * problem.Features);

    private static double FitFlops(Problem problem) =>
        (double)problem.RowCount * problem.CenterCount * (problem.CenterCount + 2 * problem.Features);

    private static double ExpansionFlops(Problem problem) =>
        2.0 * problem.RowCount * problem.CenterCount * (problem.Features + problem.Outputs);

    private static Workload KernelRow(string id, int centers, int features, double? sigma = null) =>
        new(id, $"kernel row, {Shape(centers, features, sigma)}",
            data => data.Expansion(1, centers, features, sigma: sigma), CoreCalls.KernelRow,
            BothBaselines(Baselines.KernelRow<ScalarLoops>, Baselines.KernelRow<TensorLoops>, InDouble))
        { Flops = KernelFlops };

    private static Workload Expansion(
        string id, int rows, int centers, int features, int outputs = 1, double? sigma = null) =>
        new(id, $"expansion, n = {rows}, k = {outputs}, {Shape(centers, features, sigma)}",
            data => data.Expansion(rows, centers, features, outputs, sigma), CoreCalls.Expansion,
            BothBaselines(Baselines.Expansion<ScalarLoops>, Baselines.Expansion<TensorLoops>, InDouble))
        { Flops = ExpansionFlops };

    private static Workload SmallModel(int centers, int features, Setting? narrower = null) =>
        new($"13-m{centers}-d{features}{(narrower is null ? "" : "-avx2")}",
            $"score one row, {Shape(centers, features, null)}{(narrower is null ? "" : ", AVX2")}",
            data => data.Expansion(64, centers, features), CoreCalls.PredictEach,
            new Rival(RowLoopPeer.Contestant with { Setting = narrower }, InDouble))
        { IsPerRow = true, Flops = ExpansionFlops, Setting = narrower };

    private static Workload WithoutOpenBlas(
        string id, string title, Func<Datasets, Problem> make, Func<Problem, int, Form> call, Agreement agreement) =>
        new(id, $"{title}, no OpenBLAS", make, call, new Rival(Contestant.Of("the same on OpenBLAS", call), agreement))
        { IsParallel = true, Setting = Setting.NoOpenBlas };

    private static Problem FirstCall(Problem problem) => problem with { FirstCallOnly = true };

    private static string Shape(int centers, int features, double? sigma) =>
        $"m = {centers}, d = {features}{(sigma is null ? "" : $", σ = {sigma}")}";

    private static Rival[] BothBaselines(
        Func<Problem, int, Form> scalar, Func<Problem, int, Form> tensors, Agreement agreement) =>
    [
        new(Contestant.Of(Baselines.Scalar, scalar), agreement),
        new(Contestant.Of(Baselines.Tensors, tensors), agreement),
    ];
}
