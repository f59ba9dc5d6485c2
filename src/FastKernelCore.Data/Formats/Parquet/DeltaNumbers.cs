namespace FastKernelCore.Data;

/// <summary>Parquet's delta encoding: blocks of differences, each in miniblocks that are packed at one width.</summary>
internal sealed class DeltaNumbers
{
    private readonly PageBytes _bytes;
    private readonly int _miniblocksInBlock, _miniblockSize;
    private ArraySegment<byte> _widths, _miniblock;
    private long _left, _value, _minDelta;
    private int _width, _next;
    private bool _started;

    public DeltaNumbers(ArraySegment<byte> encoded)
    {
        _bytes = new PageBytes(encoded);
        int blockSize = checked((int)_bytes.Varint());
        _miniblocksInBlock = checked((int)_bytes.Varint());
        _left = _bytes.Varint();
        _value = PageBytes.Unzigzag(_bytes.Varint());
        if (_miniblocksInBlock <= 0 || blockSize < _miniblocksInBlock || _left < 0)
            throw new InvalidDataException("The blocks of deltas have no size.");
        _miniblockSize = blockSize / _miniblocksInBlock;
        _next = _miniblockSize;
    }

    /// <summary>The bytes that follow the numbers.</summary>
    public static ArraySegment<byte> After(ArraySegment<byte> encoded)
    {
        var numbers = new DeltaNumbers(encoded);
        for (long deltas = numbers._left - 1; deltas > 0; deltas -= numbers._miniblockSize)
            numbers.StartMiniblock();
        return numbers._bytes.Rest;
    }

    /// <summary>Sums wrap around, so a 32-bit number is in the low half.</summary>
    public long Next()
    {
        if (_left == 0)
            throw new InvalidDataException("A page has too few values.");
        _left--;
        if (!_started)
        {
            _started = true;
            return _value;
        }
        if (_next == _miniblockSize)
            StartMiniblock();
        _value += _minDelta + PageBytes.Unpack(_miniblock, _next, _width);
        _next++;
        return _value;
    }

    private void StartMiniblock()
    {
        if (_widths.Count == 0)
        {
            _minDelta = PageBytes.Unzigzag(_bytes.Varint());
            _widths = _bytes.Take(_miniblocksInBlock);
        }
        _width = _widths[0] <= 64 ? _widths[0] : throw new InvalidDataException("A delta is wider than 64 bits.");
        _widths = _widths.Slice(1);
        _miniblock = _bytes.TakeAtMost((long)_miniblockSize * _width / 8);
        _next = 0;
    }
}
