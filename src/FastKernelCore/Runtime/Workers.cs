namespace FastKernelCore;

/// <summary>
/// What the numerical code needs of a fit: its thread limit, cancellation token and memory. Callers cut work so that no
/// rounding depends on the limit.
/// </summary>
internal readonly record struct Workers(int Threads, CancellationToken Cancellation)
{
    private readonly MemoryBudget? _memory;

    /// <summary>The fit's budget. Outside a fit, what the process has left at this moment.</summary>
    public MemoryBudget Memory { get => _memory ?? new MemoryBudget(); init => _memory = value; }

    public Arena Arena => _memory?.Arena ?? Arena.None;

    public static Workers Single => new(1, CancellationToken.None);

    /// <summary>For work inside a piece that already runs in parallel.</summary>
    public Workers Serial => this with { Threads = 1 };

    /// <param name="threads">The most threads to use; 0 for every core.</param>
    /// <param name="cancellation">Checked before each piece.</param>
    public static Workers Create(int threads, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        int cores = Environment.ProcessorCount;
        return new(threads == 0 ? cores : Math.Min(threads, cores), cancellation);
    }

    /// <summary>
    /// These workers for large work, and one thread where waking others would cost more than it saves.
    /// </summary>
    public Workers ForFlops(double flops) => flops < 4e6 ? Serial : this;

    /// <summary>
    /// As many of these workers as fit in a quarter of memory when each holds <paramref name="values"/> doubles.
    /// </summary>
    public Workers Holding(double values) => this with { Threads = Memory.ThreadsHolding(values, Threads) };

    /// <summary>A temporary array from the fit's arena.</summary>
    public PooledArray Rent(int length) => new(Arena, length);

    /// <summary>Allocates nothing on one thread.</summary>
    public void For<TPieces>(int count, TPieces pieces)
        where TPieces : struct, IPieces
    {
        if (Threads > 1 && count > 1)
        {
            new SharedPieces<TPieces>(count, pieces, Cancellation).Run(Math.Min(Threads, count));
            return;
        }
        for (int piece = 0; piece < count; piece++)
        {
            Cancellation.ThrowIfCancellationRequested();
            pieces.Run(piece);
        }
    }

    public void For(int count, Action<int> body) => For(count, new Delegated(body));

    /// <summary>Calls <paramref name="body"/> with the start and the length of each block of a range.</summary>
    public void ForBlocks(int length, int block, Action<int, int> body) =>
        For(Blocking.Blocks(length, block), piece => body(piece * block, Math.Min(block, length - piece * block)));

    private readonly struct Delegated(Action<int> body) : IPieces
    {
        public void Run(int piece) => body(piece);
    }
}
