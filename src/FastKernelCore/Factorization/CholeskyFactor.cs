namespace FastKernelCore;

/// <summary>A pivoted Cholesky factorization that owns its memory, and grows it while the rank is not known.</summary>
internal sealed class CholeskyFactor
{
    private const int FirstCapacity = 320;

    private readonly Matrix _factor;

    private CholeskyFactor(Matrix factor, int[] pivots, double trace, double residualTrace) =>
        (_factor, Pivots, Trace, ResidualTrace) = (factor, pivots, trace, Math.Max(residualTrace, 0));

    public int[] Pivots { get; }

    public int Rank => Pivots.Length;

    public double Trace { get; }

    public double ResidualTrace { get; }

    /// <summary>With the tolerance 0 it never grows, and may be put at the start of <paramref name="memory"/>.</summary>
    public static CholeskyFactor Compute(
        Kernel kernel, Rows rows, int maxRank, double tolerance, Workers workers, PivotRule rule = default, int seed = 0,
        double[]? memory = null)
    {
        maxRank = Math.Min(maxRank, rows.Count);
        var options = new CholeskyOptions { Tolerance = tolerance, Rule = rule, Seed = seed, Threads = workers.Threads };
        var run = new CholeskyRun<double>(
            kernel, rows.Values.Span, rows.Columns, options, new double[rows.Count], workers.Cancellation);
        var factor = new Matrix(rows.Count, 0);
        int[] pivots = [];
        bool done = false;
        while (!done && pivots.Length < maxRank)
        {
            int capacity = tolerance == 0 ? maxRank : (int)Math.Min(maxRank, Math.Max(FirstCapacity, 2L * pivots.Length));
            MemoryBudget.Require(
                (double)rows.Count * (capacity + pivots.Length), (double)rows.Count * capacity,
                $"A Cholesky factor of {rows.Count} rows and rank {capacity}",
                "Ask for fewer centers or a larger tolerance, or select random centers.");
            Matrix wider = Matrix.Uninitialized(rows.Count, capacity, tolerance == 0 ? memory : null);
            for (int i = 0; i < rows.Count; i++)
                factor.Row(i).CopyTo(wider.Row(i));
            factor = wider;
            Array.Resize(ref pivots, capacity);
            using var workspace = new PooledArray(PivotedCholesky.WorkspaceLength(0, rows.Columns, capacity));
            done = run.Continue(factor.Values, pivots, workspace.Values);
        }
        return new CholeskyFactor(factor, pivots[..run.Rank], run.Trace, run.ResidualTrace);
    }

    public Span<double> Row(int row) => _factor.Row(row)[..Rank];

    /// <summary>The lower triangle of FᵀF.</summary>
    public Matrix Gram(Workers workers)
    {
        var gram = new Matrix(Rank, Rank);
        PackedGram.Add(gram, _factor, 0, _factor.Rows, workers);
        return gram;
    }

    /// <summary>L: the lower-triangular factor of the pivots' own kernel matrix.</summary>
    public Matrix Lower()
    {
        Matrix lower = Matrix.Uninitialized(Rank, Rank);
        for (int i = 0; i < Rank; i++)
            Row(Pivots[i]).CopyTo(lower.Row(i));
        return lower;
    }

    /// <summary>
    /// The same, but where every row is a pivot it sorts the factor's own memory, and this object is then spent.
    /// </summary>
    public Matrix TakeLower()
    {
        if (Rank < _factor.Rows)
            return Lower();
        bool[] placed = new bool[Rank];
        double[] held = new double[Rank];
        for (int start = 0; start < Rank; start++)
        {
            Row(start).CopyTo(held);
            for (int place = start; !placed[place]; place = Pivots[place])
            {
                (Pivots[place] == start ? held : Row(Pivots[place])).CopyTo(Row(place));
                placed[place] = true;
            }
        }
        return _factor;
    }
}
