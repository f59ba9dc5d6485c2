using FastKernelCore.Data;

namespace FastKernelCore.Benchmarks;

/// <summary>The LS-SVM's fits. Their answer is the labels that they give the test rows.</summary>
internal static class FitCalls
{
    public static Form Fit(Problem problem, int threads) =>
        InMemory(problem, OnGivenCenters(problem, threads) with { Kernel = problem.Kernel, Cost = problem.Cost });

    public static Form Default(Problem problem, int threads) =>
        InMemory(problem, new LsSvmOptions { Threads = threads });

    public static Form TuneCost(Problem problem, int threads) =>
        InMemory(problem, OnGivenCenters(problem, threads) with { Kernel = problem.Kernel });

    public static Form Anneal(Problem problem, int threads) =>
        InMemory(problem, OnGivenCenters(problem, threads) with { Search = TuningSearch.Annealing });

    /// <summary>The papers' tuning, with nothing given but the number of centers and the kind of kernel.</summary>
    public static Form TuneAll(Problem problem, int threads)
    {
        var options = new LsSvmOptions { Centers = problem.CenterCount, KernelKind = KernelKind.Gaussian };
        return InMemory(problem, options with { Threads = threads });
    }

    /// <summary>From opening the file to the model, which picks its own centers.</summary>
    public static Form Stream(Problem problem, int threads)
    {
        var options = new LsSvmOptions { Centers = problem.CenterCount, Kernel = problem.Kernel, Cost = problem.Cost };
        return Fitted(problem, () =>
        {
            using var file = TrainingFile.Open(problem.DataFile!, new DataOptions { Task = DataTask.Classify });
            return LsSvm.Classify(file, options with { Threads = threads });
        });
    }

    // The rows are already scaled, for the peers as for us.
    private static LsSvmOptions OnGivenCenters(Problem problem, int threads) => new()
    {
        Selector = Selectors.Given(problem.AsRows(problem.Centers)),
        Scaling = Scaling.None,
        Threads = threads,
    };

    private static Form InMemory(Problem problem, LsSvmOptions options)
    {
        int[] labels = Array.ConvertAll(problem.Labels, label => label > 0 ? 1 : 0);
        return Fitted(problem, () => LsSvm.Classify(problem.AsRows(problem.Rows), labels, options));
    }

    private static Form Fitted(Problem problem, Func<Classifier> fit)
    {
        Classifier model = null!;
        return new(() => model = fit(), Labels) { Choices = Choices };

        double[] Labels()
        {
            Rows rows = problem.AsRows(problem.TestRows);
            return [.. Enumerable.Range(0, rows.Count).Select(row => model.PredictName(rows[row]) == "1" ? 1 : -1)];
        }

        string Choices() => $"σ = {model.Kernel.Sigma:0.##}, cost {model.Report.Cost:G4}, {model.Report.Solver}"
            + (model.Report.Iterations is int steps ? $" in {steps} steps" : "")
            + (model.Report.Converged ? "" : ", not converged");
    }
}
