using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Splits text at LF, CRLF or CR, without copying or decoding it.</summary>
/// <param name="input">The file.</param>
/// <param name="offset">The byte to start from, which must be 0 unless the file is plain text.</param>
internal sealed class LineReader(Input input, long offset = 0) : IDisposable
{
    private readonly Stream _stream = input.OpenText(offset);
    private byte[] _buffer = new byte[1 << 16];

    // Places in the buffer: the current line, the start of the next one, and the end of the bytes that were read.
    private int _start, _length, _next, _filled;
    private long _bufferStart = offset;
    private bool _ended;

    /// <summary>The number, counted from 1, of the line on which <see cref="Current"/> starts.</summary>
    public long Number { get; private set; }

    public long LinesRead { get; private set; }

    /// <summary>The byte of the text at which the next line starts.</summary>
    public long Position => _bufferStart + _next;

    public ReadOnlySpan<byte> Current => _buffer.AsSpan(_start, _length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Read()
    {
        _start = _next;
        Number = LinesRead + 1;
        return Extend();
    }

    /// <summary>Joins the next line to <see cref="Current"/>, for a quoted field that holds a line end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Extend()
    {
        while (true)
        {
            int found = _buffer.AsSpan(_next, _filled - _next).IndexOfAny((byte)'\n', (byte)'\r');
            int end = found < 0 ? _filled : _next + found;
            if (end - _start > Limits.LineBytes)
                throw TooLong();

            // A CR in the last byte may be the first half of a CRLF.
            if (end + 1 >= _filled && !_ended)
            {
                Refill();
                continue;
            }
            if (_next == _filled)
                return false;
            _length = end - _start;
            bool isCrLf = end + 1 < _filled && _buffer[end] == '\r' && _buffer[end + 1] == '\n';
            _next = Math.Min(_filled, end + (isCrLf ? 2 : 1));
            LinesRead++;
            return true;
        }
    }

    public void Dispose() => _stream.Dispose();

    private BadDataException TooLong() => input.Error(
        Number, $"the line is longer than the limit of {Limits.LineBytes >> 20} MB, or a quote is never closed.");

    /// <summary>Moves the current line to the front, in a larger buffer if it fills half, and reads on.</summary>
    private void Refill()
    {
        byte[] target = _filled - _start > _buffer.Length / 2 ? new byte[_buffer.Length * 2] : _buffer;
        _buffer.AsSpan(_start, _filled - _start).CopyTo(target);
        _buffer = target;
        _filled -= _start;
        _next -= _start;
        _bufferStart += _start;
        _start = 0;
        _filled += input.Fill(_stream, _buffer.AsSpan(_filled));
        _ended = _filled < _buffer.Length;
    }
}
