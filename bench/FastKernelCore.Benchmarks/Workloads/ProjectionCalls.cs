using NumFlat.MultivariateAnalyses;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// Kernel PCA. A fit answers with its eigenvalues, and a projection with its scores without their signs.
/// </summary>
internal static class ProjectionCalls
{
    public static Form Exact(Problem problem, int threads) =>
        Fitted(() => KernelPca.Exact(problem.AsRows(problem.Rows), Options(problem, threads)));

    /// <summary>So many components that the whole matrix is decomposed.</summary>
    public static Form EveryComponent(Problem problem, int threads) =>
        Exact(problem with { Outputs = problem.RowCount - 1 }, threads);

    public static Form Nystrom(Problem problem, int threads) => Fitted(() => KernelPca.Nystrom(
        problem.AsRows(problem.Rows),
        Options(problem, threads) with { Selector = Selectors.Random(), Centers = problem.CenterCount }));

    public static Form Transform(Problem problem, int threads)
    {
        Projection model = KernelPca.Exact(problem.AsRows(problem.Centers), Options(problem, threads));
        double[] row = problem.Rows, scores = new double[problem.Outputs];
        return new(() => model.Transform(row, scores), () => Array.ConvertAll(scores, Math.Abs));
    }

    public static Form TransformInNumFlat(Problem problem, int threads)
    {
        IEnumerable<double[]> centers = problem.Centers.Chunk(problem.Features);
        NumFlat.Vec<double>[] rows = [.. centers.Select(center => new NumFlat.Vec<double>(center))];
        var model = new KernelPrincipalComponentAnalysis(rows, NumFlat.Kernel.Gaussian(problem.Gamma));
        NumFlat.Vec<double> row = new(problem.Rows), scores = new(problem.Outputs);
        return new(() => model.Transform(row, scores), () => [.. scores.Select(Math.Abs)]);
    }

    private static ProjectionOptions Options(Problem problem, int threads) =>
        new() { Kernel = problem.Kernel, Components = problem.Outputs, Threads = threads };

    private static Form Fitted(Func<Projection> fit)
    {
        Projection model = null!;
        return new(() => model = fit(), () => [.. model.Eigenvalues]);
    }
}
