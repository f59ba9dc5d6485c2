namespace FastKernelCore;

/// <summary>
/// The scored rows that an operator would want to hear of. A reloaded model takes them over from the old one.
/// </summary>
internal sealed class RowCounts
{
    private long _withNewLevel, _outsideRange;

    public long WithNewLevel => Volatile.Read(ref _withNewLevel);

    public long OutsideRange => Volatile.Read(ref _outsideRange);

    public void Add(bool newLevel, bool outsideRange)
    {
        if (newLevel)
            Interlocked.Increment(ref _withNewLevel);
        if (outsideRange)
            Interlocked.Increment(ref _outsideRange);
    }
}
