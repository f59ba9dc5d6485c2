using System.Diagnostics.Tracing;

namespace FastKernelCore.Hosting.Tests;

/// <summary>Counts the collections of this process that code has asked for, as the runtime reports them.</summary>
internal sealed class ForcedCollections : EventListener
{
    private const EventKeywords CollectorEvents = (EventKeywords)1;
    private int _forced, _lastSeen;

    /// <summary>Events arrive late, so this waits for that of one more collection, which it does not count.</summary>
    public int Count()
    {
        GC.Collect(0);
        int last = GC.CollectionCount(0);
        SpinWait.SpinUntil(() => Volatile.Read(ref _lastSeen) >= last, TimeSpan.FromMinutes(1));
        return _forced - 1;
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
            EnableEvents(eventSource, EventLevel.Informational, CollectorEvents);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData is not { EventName: "GCStart_V2", Payload: [uint number, _, uint reason, ..] })
            return;

        // 0 and 4 are allocations of small and of large objects; 2, 5 and 6 are a shortage of memory.
        if (reason is not (0 or 2 or 4 or 5 or 6))
            _forced++;
        Volatile.Write(ref _lastSeen, (int)number);
    }
}
