namespace FastKernelCore;

/// <summary>
/// The scored rows that an operator would want to hear of. A reloaded model takes them over from the old one.
/// </summary>
internal sealed class RowCounts
{
    private long _withNewCategory, _outsideRange;

    public long WithNewCategory => Volatile.Read(ref _withNewCategory);

    public long OutsideRange => Volatile.Read(ref _outsideRange);

    public void Add(bool newLevel, bool outsideRange)
    {
        if (newLevel)
            Interlocked.Increment(ref _withNewCategory);
        if (outsideRange)
            Interlocked.Increment(ref _outsideRange);
    }
}
