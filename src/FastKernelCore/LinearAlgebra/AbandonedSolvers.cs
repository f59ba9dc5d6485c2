namespace FastKernelCore;

/// <summary>
/// The solver calls that cancelled fits have left running. New calls wait for them, so that a host which cancels and
/// refits in a loop does not pile them up. One of modest size is let be, so that a single cancellation delays nothing.
/// </summary>
internal sealed class AbandonedSolvers
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Task, double> _bytes = [];

    public static AbandonedSolvers Shared { get; } = new();

    /// <param name="solver">The call.</param>
    /// <param name="bytes">What it holds.</param>
    /// <param name="free">Runs on the solver's thread as it ends.</param>
    public void Add(Task solver, double bytes, Action free)
    {
        Task freed = solver.ContinueWith(
            _ => free(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        lock (_gate)
            _bytes[freed] = bytes;
    }

    public void AwaitRoom(CancellationToken cancellation)
    {
        while (InTheWay() is [_, ..] running)
            Task.WaitAny(running, cancellation);
    }

    /// <summary>The running calls if there are several, or if one holds over a sixteenth of memory.</summary>
    private Task[] InTheWay()
    {
        lock (_gate)
        {
            foreach (Task ended in _bytes.Keys.Where(task => task.IsCompleted).ToArray())
                _bytes.Remove(ended);
            return _bytes.Count > 1 || _bytes.Values.Sum() > Heap.Limit / 16 ? [.. _bytes.Keys] : [];
        }
    }
}
