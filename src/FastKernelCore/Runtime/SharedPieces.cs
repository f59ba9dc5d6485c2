using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FastKernelCore;

/// <summary>Pieces that the caller and some pool threads take in turn.</summary>
/// <remarks>
/// Unlike <see cref="Parallel"/>, the caller spins briefly for the last piece. Waking a sleeping core can take as long as a
/// piece, and a fit has hundreds of such joins.
/// </remarks>
internal sealed class SharedPieces<TPieces>(int count, TPieces pieces, CancellationToken cancellation)
    where TPieces : struct, IPieces
{
    private static readonly TimeSpan LongestSpin = TimeSpan.FromMilliseconds(1);

    private readonly TaskCompletionSource _done = new();
    private int _taken, _finished;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Returns once no piece runs any more, and throws what one thread alone would have thrown.</summary>
    public void Run(int threads)
    {
        // A helper that starts too late finds nothing to take, so a busy pool never holds the caller up.
        for (int helper = 1; helper < threads; helper++)
            ThreadPool.QueueUserWorkItem(static shared => shared.Work(), this, preferLocal: false);
        Work();
        for (long start = Stopwatch.GetTimestamp(); !_done.Task.IsCompleted && Stopwatch.GetElapsedTime(start) < LongestSpin;)
            Thread.SpinWait(20);
        _done.Task.Wait(CancellationToken.None);
        _failure?.Throw();
    }

    private void Work()
    {
        for (int piece; (piece = Interlocked.Increment(ref _taken) - 1) < count;)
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
