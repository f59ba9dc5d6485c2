namespace FastKernelCore.Data;

/// <summary>A view of the stored bytes of an <see cref="Input"/>, with a position of its own.</summary>
internal sealed class InputStream(Input input) : ReadOnlyStream
{
    public override bool CanSeek => true;

    public override long Length => input.Length;

    public override long Position
    {
        get;
        set => field = value >= 0 ? value : throw new InvalidDataException("An offset lies before the file's start.");
    }

    public override int Read(Span<byte> buffer)
    {
        int read = input.ReadAt(Position, buffer);
        Position += read;
        return read;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };
}
