using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Unpacks gzip, and notices if it is cut short.</summary>
internal static class Gzip
{
    // Not inlined, so that a plain file does not load the assembly.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Stream Open(Input input) => new GZipStream(new Padded(input), CompressionMode.Decompress);

    /// <summary>
    /// GZipStream takes a file that is cut short for a whole one. But it stops at padding that follows a whole file,
    /// and asks for more after it only if the data is unfinished.
    /// </summary>
    private sealed class Padded(Input input) : ReadOnlyStream
    {
        private long _position;
        private bool _padded;

        public override int Read(Span<byte> buffer)
        {
            int read = input.ReadAt(_position, buffer);
            _position += read;
            if (read > 0 || buffer.IsEmpty)
                return read;
            if (_padded)
                throw new InvalidDataException("The compressed data ends too early.");
            _padded = true;
            buffer[..2].Clear();
            return 2;
        }
    }
}
