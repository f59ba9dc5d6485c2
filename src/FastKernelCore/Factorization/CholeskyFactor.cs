namespace FastKernelCore;

/// <summary>A pivoted Cholesky factorization that owns its memory, and grows it while the rank is not known.</summary>
internal sealed class CholeskyFactor
{
    private const int FirstCapacity = 320;

    private readonly Matrix _factor;

    private CholeskyFactor(Matrix factor, int[] pivots, double trace, double residualTrace)
    {
        _factor = factor;
        Pivots = pivots;
        Trace = trace;
        ResidualTrace = Math.Max(residualTrace, 0);
    }

    public int[] Pivots { get; }

    public int Rank => Pivots.Length;

    /// <summary>The doubles that it holds for columns past its rank.</summary>
    public double UnusedValues => (double)_factor.Rows * (_factor.Columns - Rank);

    public double Trace { get; }

    public double ResidualTrace { get; }

    /// <summary>
    /// With the tolerance 0 it never grows, and may be put at the start of <paramref name="memory"/>.
    /// </summary>
    public static CholeskyFactor Compute(
        Kernel kernel, Rows rows, int maxRank, double tolerance, Workers workers, PivotRule rule = default,
        int seed = 0, double[]? memory = null)
    {
        maxRank = Math.Min(maxRank, rows.Count);
        bool grows = tolerance > 0;
        MemoryNeed need = rank => (PeakValues(rows.Count, rows.Columns, rank, grows), (double)rows.Count * rank);
        CholeskyOptions options = new() { Tolerance = tolerance, Rule = rule, Seed = seed, Threads = workers.Threads };
        var run = new CholeskyRun<double>(
            kernel, rows.Values.Span, rows.Columns, options, new double[rows.Count], workers.Cancellation);
        var factor = new Matrix(rows.Count, 0);
        int[] pivots = [];
        bool done = false;
        while (!done && pivots.Length < maxRank)
        {
            const string WayOut = "Ask for fewer centers or a larger tolerance, or select random centers.";
            int capacity = grows ? (int)Math.Min(maxRank, Math.Max(FirstCapacity, 2L * pivots.Length)) : maxRank;
            string work = $"A Cholesky factor of {rows.Count} rows and rank {capacity}";
            workers.Memory.Require(capacity, need, work, "centers", WayOut);
            Matrix wider = Matrix.Uninitialized(rows.Count, capacity, grows ? null : memory);
            for (int i = 0; i < rows.Count; i++)
                factor.Row(i).CopyTo(wider.Row(i));
            workers.Arena.Return(factor.Values);
            factor = wider;
            Array.Resize(ref pivots, capacity);
            using var workspace = workers.Rent(PivotedCholesky.WorkspaceLength(0, rows.Columns, capacity));
            done = run.Continue(factor.Values, pivots, workspace.Values);
        }
        return new CholeskyFactor(factor, pivots[..run.Rank], run.Trace, run.ResidualTrace);
    }

    /// <summary>
    /// The doubles that <see cref="Compute"/> holds. A factor that grows is copied from a narrower one.
    /// </summary>
    public static double PeakValues(int rows, int features, int rank, bool grows)
    {
        long narrower = 0;
        for (long capacity = FirstCapacity; grows && capacity < rank; capacity *= 2)
            narrower = capacity;
        return rows * (1.0 + rank + narrower) + CholeskyRun<double>.WorkspaceLength(0, features, rank);
    }

    /// <summary>Hands the factor's memory on to later work, which spends this object.</summary>
    public void Release(Arena arena) => arena.Return(_factor.Values);

    public Span<double> Row(int row) => _factor.Row(row)[..Rank];

    /// <summary>The lower triangle of FᵀF.</summary>
    public Matrix Gram(Workers workers, double[]? memory = null)
    {
        Matrix gram = Matrix.Uninitialized(Rank, Rank, memory);
        Array.Clear(gram.Values, 0, Rank * Rank);
        PackedGram.Add(gram, _factor, 0, _factor.Rows, workers);
        return gram;
    }

    /// <summary>L: the lower-triangular factor of the pivots' own kernel matrix.</summary>
    public Matrix Lower(double[]? memory = null)
    {
        Matrix lower = Matrix.Uninitialized(Rank, Rank, memory);
        for (int i = 0; i < Rank; i++)
            Row(Pivots[i]).CopyTo(lower.Row(i));
        return lower;
    }

    /// <summary>The same in the factor's own memory, which spends this object.</summary>
    public Matrix TakeLower()
    {
        // The other rows follow the pivots, so that the places form cycles.
        int[] sources = [.. Pivots, .. Enumerable.Range(0, _factor.Rows).Except(Pivots)];
        bool[] placed = new bool[sources.Length];
        double[] held = new double[Rank];
        for (int start = 0; start < sources.Length; start++)
        {
            Row(start).CopyTo(held);
            for (int place = start; !placed[place]; place = sources[place])
            {
                Span<double> source = sources[place] == start ? held : Row(sources[place]);
                source.CopyTo(Row(place));
                placed[place] = true;
            }
        }
        return Rank == _factor.Columns && Rank == _factor.Rows
            ? _factor
            : Matrix.Copy(_factor.View.Block(0, 0, Rank, Rank), _factor.Values);
    }
}
