namespace FastKernelCore.Data;

/// <summary>Parquet's hybrid encoding of small numbers: runs of one value, and groups of eight packed ones.</summary>
internal sealed class RunLengths(ArraySegment<byte> encoded, int width)
{
    private readonly PageBytes _bytes = new(encoded);
    private ArraySegment<byte> _run;
    private long _count, _next;
    private bool _isPacked;

    public int Next()
    {
        while (_next == _count)
        {
            long head = checked((uint)_bytes.Varint());

            // The lowest bit tells the kind; the others count the groups of eight, or the repeats.
            long length = head >> 1;
            _isPacked = (head & 1) == 1;
            _count = _isPacked ? 8 * length : length;
            _run = _bytes.TakeAtMost(_isPacked ? length * width : (width + 7) / 8);
            _next = 0;
        }
        long index = _next++;
        return checked((int)PageBytes.Unpack(_run, _isPacked ? index : 0, width));
    }
}
