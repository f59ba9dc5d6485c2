using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FastKernelCore;

/// <summary>Pieces that the caller and some <see cref="HelperThreads"/> take in turn.</summary>
/// <remarks>
/// Unlike <see cref="Parallel"/>, the caller spins briefly for the last piece. Waking a sleeping core can take as long
/// as a piece, and a fit has hundreds of such joins.
/// </remarks>
internal sealed class SharedPieces<TPieces>(int count, TPieces pieces, CancellationToken cancellation) : ISharedWork
    where TPieces : struct, IPieces
{
    private static readonly TimeSpan MaxSpin = TimeSpan.FromMilliseconds(1);

    private readonly TaskCompletionSource _done = new();

    /// <summary>So that a progress handler sees the caller's culture and logging scope on any thread.</summary>
    private readonly ExecutionContext? _context = ExecutionContext.Capture();

    private int _taken, _finished;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Returns once no piece runs any more, and throws what one thread alone would have thrown.</summary>
    public void Run(int threads)
    {
        // A helper that starts too late finds nothing to take, so busy helpers never hold the caller up.
        HelperThreads.Offer(this, threads - 1);
        Work();
        HelperThreads.Withdraw(this);
        long start = Stopwatch.GetTimestamp();
        while (!_done.Task.IsCompleted && Stopwatch.GetElapsedTime(start) < MaxSpin)
            Thread.SpinWait(20);
        _done.Task.Wait(CancellationToken.None);
        _failure?.Throw();
    }

    public void Help()
    {
        if (_context is null)
            Work();
        else
            ExecutionContext.Run(_context, static shared => ((SharedPieces<TPieces>)shared!).Work(), this);
    }

    private int TakePiece() => Interlocked.Increment(ref _taken) - 1;

    private void Work()
    {
        for (int piece = TakePiece(); piece < count; piece = TakePiece())
        {
            try
            {
                if (_failure is null)
                {
                    cancellation.ThrowIfCancellationRequested();
                    pieces.Run(piece);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(exception), null);
            }
            if (Interlocked.Increment(ref _finished) == count)
                _done.SetResult();
        }
    }
}
