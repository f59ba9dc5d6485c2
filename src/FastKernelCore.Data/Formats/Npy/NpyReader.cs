using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore.Data;

/// <summary>Reads a .npy array in blocks of rows. Doubles in row order go straight into the block.</summary>
internal sealed class NpyReader : RecordReader
{
    private readonly Input _input;
    private readonly NpyHeader _header;
    private readonly int _columns, _blockRows;
    private readonly double[] _block;
    private readonly byte[] _stored;
    private long _row = -1, _blockEnd;
    private int _offset;

    public NpyReader(Input input, NpyHeader header)
    {
        _input = input;
        _header = header;
        _columns = header.Columns;

        // A block fits the second-level cache, unless it takes one read for each column.
        int blockValues = header.ColumnOrder ? 1 << 19 : 1 << 15;
        _blockRows = (int)Math.Min(header.Rows, Math.Max(1, blockValues / _columns));
        _block = new double[_blockRows * _columns];
        _stored = new byte[_block.Length * header.Size];
    }

    public override ReadOnlySpan<double> Numbers => _block.AsSpan(_offset, _columns);

    public override long Line => _row + 1;

    public static Layout Sniff(Input input)
    {
        var array = NpyHeader.Read(input);
        input.LineName = "row";
        return new Layout(input, DataFormat.Npy, array.Columns, null, _ => new NpyReader(input, array));
    }

    public override bool Read()
    {
        if (_row + 1 >= _header.Rows)
            return false;
        _offset += _columns;
        _row++;
        if (_row == _blockEnd)
            ReadBlock((int)Math.Min(_blockRows, _header.Rows - _row));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> target, int stride)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> values = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < values.Length; i++)
            target[i * stride] = double.CreateTruncating(values[i]);
    }

    private void ReadBlock(int rows)
    {
        _offset = 0;
        _blockEnd = _row + rows;
        if (_header.ColumnOrder)
        {
            for (int column = 0; column < _columns; column++)
                ReadValues(column * _header.Rows + _row, rows, _block.AsSpan(column), _columns);
        }
        else
        {
            ReadValues(_row * _columns, rows * _columns, _block, 1);
        }
    }

    private void ReadValues(long first, int count, Span<double> target, int stride)
    {
        bool direct = stride == 1 && _header.Type == "f8";
        Span<byte> bytes = (direct ? MemoryMarshal.AsBytes(target) : _stored)[..(count * _header.Size)];
        if (_input.ReadAt(_header.Start + first * _header.Size, bytes) < bytes.Length)
            throw _input.Error("the file changed while it was being read.");
        if (_header.BigEndian == BitConverter.IsLittleEndian)
        {
            for (int i = 0; i < bytes.Length; i += _header.Size)
                bytes.Slice(i, _header.Size).Reverse();
        }
        if (direct)
            return;
        Widening widen = _header.Type switch
        {
            "f8" => Widen<double>,
            "f4" => Widen<float>,
            "f2" => Widen<Half>,
            "i8" => Widen<long>,
            "i4" => Widen<int>,
            "i2" => Widen<short>,
            "i1" => Widen<sbyte>,
            "u8" => Widen<ulong>,
            "u4" => Widen<uint>,
            "u2" => Widen<ushort>,
            _ => Widen<byte>,
        };
        widen(bytes, target, stride);
    }

    private delegate void Widening(ReadOnlySpan<byte> bytes, Span<double> target, int stride);
}
