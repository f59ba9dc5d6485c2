using System.Collections.Concurrent;

namespace FastKernelCore.Tests;

internal sealed class ProgressLog(Action<FitProgress>? listener = null) : IProgress<FitProgress>
{
    public ConcurrentQueue<FitProgress> Reports { get; } = [];

    public void Report(FitProgress value)
    {
        Reports.Enqueue(value);
        listener?.Invoke(value);
    }
}
