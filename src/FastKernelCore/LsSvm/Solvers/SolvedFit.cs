namespace FastKernelCore;

/// <summary>What the "solve" stage gives. It holds no pooled memory.</summary>
/// <param name="Solver">The solver that gave the solution, which is the fallback if the planned one failed.</param>
/// <param name="Kernel">The chosen kernel.</param>
/// <param name="Centers">The chosen centers that add something to the others' span.</param>
/// <param name="Kept">Their places among those that were chosen.</param>
/// <param name="Cost">The cost that was solved for.</param>
/// <param name="Solution">Over <paramref name="Centers"/>.</param>
internal sealed record SolvedFit(
    SolverKind Solver, Kernel Kernel, Rows Centers, int[] Kept, double Cost, Solution Solution)
{
    public int? Iterations { get; init; }

    public bool Converged { get; init; } = true;

    /// <summary>Whether rounding has led an iteration astray, so that its solution is of no use.</summary>
    public bool Diverged { get; init; }

    public static SolvedFit Of(SolverKind solver, NystromMap map, double cost, Solution solution) =>
        new(solver, map.Packed.Kernel, map.Centers, map.Kept, cost, solution);

    /// <summary>Fits of one output each, over the same centers, side by side.</summary>
    public static SolvedFit Join(SolvedFit[] outputs) => outputs[0] with
    {
        Solution = Solution.Join(outputs.Select(output => output.Solution), outputs[0].Kept.Length, outputs.Length),
        Iterations = outputs.Max(output => output.Iterations),
        Converged = outputs.All(output => output.Converged),
    };

    /// <summary>The model, with the solver's facts added to its report.</summary>
    public Model ToModel(TargetEncoding encoding, FeatureMap map, FitReport report) =>
        encoding.Build(Kernel, map, Centers, Solution, report with
        {
            Rank = Solver == SolverKind.Dual ? null : Kept.Length,
            Cost = Cost,
            Solver = Solver == SolverKind.ConjugateGradients ? "cg" : "direct",
            Iterations = Iterations,
            Converged = Converged,
        });
}
