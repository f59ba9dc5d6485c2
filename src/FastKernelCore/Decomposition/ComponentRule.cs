namespace FastKernelCore;

/// <summary>Decides how many components are kept, and solves for no more of them than that takes.</summary>
internal sealed class ComponentRule(ProjectionOptions options, FitRun run)
{
    private const int DefaultCount = 10;

    /// <summary>Sums of eigenvalues and traces differ by roundings, which must not cost a component.</summary>
    private const double Slack = 1 - 1e-12;

    private double _heldValues;

    /// <summary>The most components that are kept; null where a share of the variance decides.</summary>
    public int? Count =>
        options is { Components: null, Variance: null, Alpha: null } ? DefaultCount : options.Components;

    /// <summary>The memory of a method by the order of its eigenproblem.</summary>
    public MemoryNeed Need(MethodMemory memory) => order =>
    {
        double transient = Math.Max(memory.Passing(order), WorkValues(order, Count ?? DefaultCount));
        return (memory.Held(order) + transient, memory.LargestArray(order));
    };

    /// <summary>Refuses a method that cannot fit at this order.</summary>
    public void RequireRoom(int order, MethodMemory memory, string work, string unit, string wayOut)
    {
        run.Memory.Require(order, Need(memory), work, unit, wayOut);
        Holds(memory.Held(order));
    }

    /// <summary>Notes the doubles that the method holds while its eigenproblem is solved.</summary>
    public void Holds(double values) => _heldValues = values;

    /// <summary>The eigenpairs to keep. The matrix may be overwritten.</summary>
    /// <param name="matrix">Positive semidefinite; only its lower triangle is read.</param>
    /// <param name="uncentredTrace">An eigenvalue within a few roundings of this trace is noise.</param>
    /// <param name="total">The variance that a share refers to.</param>
    /// <param name="ownTarget">The variance to keep if the options name neither a count nor a share.</param>
    public Eigenpairs Solve(Matrix matrix, double uncentredTrace, double total, double? ownTarget = null)
    {
        run.Report("solving", 0);
        double trace = Eigenpairs.Trace(matrix);
        double noise = 16 * Eigenpairs.Rounding * uncentredTrace;
        Guard.NoOverflow<double>([trace, uncentredTrace, total]);
        if (trace <= Math.Max(noise, 1e-290))
            throw NothingToFind();
        double? target = VarianceToKeep(total, ownTarget);
        int count = Math.Min(options.Components ?? DefaultCount, matrix.Rows);
        Eigenpairs pairs = Leading(matrix, target >= Slack * trace ? matrix.Rows : count);
        while (pairs.Values.Sum() < target * Slack && pairs.Count < matrix.Rows && pairs.Values[^1] > noise)
        {
            // No later eigenvalue is larger than the last, so at least missing / last more are needed.
            double missing = target!.Value - pairs.Values.Sum();
            count = (int)Math.Min(matrix.Rows, 2 * (count + missing / pairs.Values[^1]));
            pairs = Leading(matrix, count);
        }

        int rank = pairs.Values.Count(value => value > noise);
        if (rank == 0)
            throw NothingToFind();
        if (options.Components > rank)
        {
            string asked = $"{options.Components} components were asked for";
            run.Note($"{asked}, but the numerical rank is {rank}; the rest are left out.");
        }
        int kept = target is null ? Math.Min(count, rank) : CountReaching(pairs.Values[..rank], target.Value, total);
        return pairs.Take(kept);
    }

    private static ArgumentException NothingToFind() => new(
        "The rows do not differ in feature space, so there is no component. " +
        "They or their centers are all the same, or sigma is far too large.");

    /// <summary>The eigensolver's work, or else the components on their way into a model.</summary>
    private static double WorkValues(int order, int count) =>
        Math.Max(Eigenpairs.WorkValues(order, count), 5.0 * order * (Math.Min(count, order) + 1));

    /// <summary>Null where a number of components decides.</summary>
    private double? VarianceToKeep(double total, double? ownTarget)
    {
        if (options.Components is not null)
            return null;
        if (options.Variance is double share)
            return share * total;
        if (ownTarget is not null)
            return ownTarget;
        return options.Alpha is double alpha ? (1 - alpha) * total : null;
    }

    // Where a share of the variance decides, the number of components is known only now.
    private Eigenpairs Leading(Matrix matrix, int count)
    {
        if (Count is null)
        {
            MemoryNeed need = wanted => (_heldValues + WorkValues(matrix.Rows, wanted), 0);
            string work = $"Finding up to {count} components of {matrix.Rows}";
            run.Memory.Require(count, need, work, "components", "Ask for a smaller share of the variance.");
        }
        return Eigenpairs.Leading(matrix, count, run.Workers);
    }

    private int CountReaching(double[] values, double target, double total)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i];
            if (sum >= target * Slack)
                return i + 1;
        }
        string asked = Guard.Text(target / total);
        if (sum < target * (1 - 1e-6))
            run.Note($"All components explain {Guard.Text(sum / total)} of the variance, not the {asked} asked for.");
        return values.Length;
    }
}
