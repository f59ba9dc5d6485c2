using System.Text;

namespace FastKernelCore.Data;

/// <summary>
/// The bytes of a file, readable any number of times at once. What cannot seek is first copied to a temporary file.
/// </summary>
internal sealed class Input : Origin
{
    private const int HeadBytes = 512;
    private readonly FileStream _file;
    private readonly Encoding? _transcodeFrom;
    private readonly int _markBytes, _depth;
    private readonly long _maxUnpacked;
    private readonly bool _isGzip, _isPackedAgain;
    private readonly int? _zipEntry;
    private Input? _successor;

    /// <param name="file">The stored bytes, which this now owns.</param>
    /// <param name="name">For messages.</param>
    /// <param name="options">The encoding, and the file to take from a zip archive.</param>
    /// <param name="source">What the bytes were unpacked or converted from, if anything.</param>
    /// <param name="cancellation">Ends every read.</param>
    private Input(FileStream file, string name, DataOptions options, Input? source, CancellationToken cancellation)
    {
        _file = file;
        Name = name;
        Cancellation = cancellation;
        Warnings = source?.Warnings ?? [];
        try
        {
            Length = file.Length;
            _depth = source is null ? 0 : source._depth + 1;
            _maxUnpacked = source?._maxUnpacked ?? Math.Max(Limits.UnpackedBytes, Limits.UnpackedRatio * Length);
            Span<byte> buffer = stackalloc byte[HeadBytes];

            // The stored bytes show how the file is packed.
            ReadOnlySpan<byte> head = buffer[..ReadAt(0, buffer)];
            _isGzip = Signature.IsGzip(head);
            if (Signature.IsZip(head) && Zip.FindTable(this, options.Sheet) is (int place, string entry))
            {
                _zipEntry = place;
                Name = $"{name}, {Wording.Quote(entry)}";
            }
            SheetIsUsed |= source is { SheetIsUsed: true };

            // The unpacked bytes show its format and encoding.
            using (Stream bytes = OpenBytes())
                head = buffer[..Fill(bytes, buffer)];
            _isPackedAgain = IsPacked && (Signature.IsGzip(head) || Signature.IsZip(head));
            BinaryFormat = Signature.Format(head);
            (Encoding? marked, _markBytes) = ByteOrderMark(head);
            Encoding? encoding = marked ?? options.FindEncoding() ?? UnmarkedUtf16(head);
            _transcodeFrom = encoding?.CodePage == Encoding.UTF8.CodePage ? null : encoding;
            bool mustBeText = BinaryFormat is null && !_isPackedAgain;
            if (mustBeText && Signature.Refusal(head, singleBytes: _transcodeFrom is null) is string cause)
                throw Error(cause);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>For bytes of our own, which are not looked into.</summary>
    private Input(FileStream file, string name, Input source)
    {
        _file = file;
        Name = name;
        Cancellation = source.Cancellation;
        Warnings = source.Warnings;
        Length = file.Length;
    }

    public long Length { get; }

    /// <summary>The format, unless the content is text.</summary>
    public DataFormat? BinaryFormat { get; }

    /// <summary>Whether <see cref="DataOptions.Sheet"/> has chosen something.</summary>
    public bool SheetIsUsed { get; set; }

    /// <summary>Whether the text is stored as it is read, so that a pass can start anywhere.</summary>
    public bool IsPlainText => !IsPacked && _transcodeFrom is null;

    private bool IsPacked => _isGzip || _zipEntry is not null;

    /// <summary>Whether a library's exception stands for a fault in the file. They throw nearly every kind.</summary>
    public static bool IsDamage(Exception error) => error is not
        (BadDataException or OperationCanceledException or ObjectDisposedException or UnauthorizedAccessException);

    public static Input Open(string path, DataOptions options, CancellationToken cancellationToken)
    {
        const FileShare WithAnyone = FileShare.ReadWrite | FileShare.Delete;
        ArgumentException.ThrowIfNullOrEmpty(path);

        // An unknown encoding is refused before a pipe is drained.
        options.FindEncoding();
        Stream stream = path == "-"
            ? Console.OpenStandardInput()
            : new FileStream(path, FileMode.Open, FileAccess.Read, WithAnyone, bufferSize: 0);
        if (stream is FileStream { CanSeek: true } file)
            return new Input(file, path, options, null, cancellationToken).Unpacked(options);
        using (stream)
            return Open(stream, path == "-" ? "standard input" : path, options, cancellationToken);
    }

    public static Input Open(Stream stream, string name, DataOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options.FindEncoding();
        FileStream copy = Spool(target => Copy(stream, target, _ => cancellationToken.ThrowIfCancellationRequested()));
        return new Input(copy, name, options, null, cancellationToken).Unpacked(options);
    }

    public override Layout ReadLayout(DataOptions options, Schema? schema = null) =>
        FormatSniffer.Sniff(this, options, schema);

    /// <summary>Goes on with the bytes that <paramref name="write"/> makes, which are closed with this input.</summary>
    public Input ConvertTo(string name, Action<Stream> write)
    {
        _successor = new Input(Spool(write), name, this);
        _file.Dispose();
        return _successor;
    }

    public void RequireUnpackedSize(long bytes, long max = long.MaxValue)
    {
        max = Math.Min(max, _maxUnpacked);
        if (bytes >= 0 && bytes <= max)
            return;
        throw Error($"it unpacks to more than the limit of {max >> 20} MB for a file of its kind and size; "
            + "give it as CSV.");
    }

    /// <summary>Starts a pass over the text as UTF-8, or as the single bytes of an unmarked code page.</summary>
    /// <param name="offset">The byte of the text to start from; 0 unless <see cref="IsPlainText"/>.</param>
    public Stream OpenText(long offset = 0)
    {
        if (offset > 0)
            return new InputStream(this) { Position = _markBytes + offset };
        Stream bytes = OpenBytes();
        Fill(bytes, stackalloc byte[_markBytes]);
        return _transcodeFrom is null ? bytes : Encoding.CreateTranscodingStream(bytes, _transcodeFrom, Encoding.UTF8);
    }

    /// <summary>Fills <paramref name="buffer"/>, unless the file ends first.</summary>
    public int ReadAt(long position, Span<byte> buffer)
    {
        Cancellation.ThrowIfCancellationRequested();
        int total = 0;
        while (total < buffer.Length)
        {
            int read = RandomAccess.Read(_file.SafeFileHandle, buffer[total..], position + total);
            if (read == 0)
                break;
            total += read;
        }
        return total;
    }

    /// <summary>Fills <paramref name="buffer"/> from one of this input's streams, unless it ends first.</summary>
    public int Fill(Stream stream, Span<byte> buffer)
    {
        try
        {
            return stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }
    }

    public override void Dispose()
    {
        _file.Dispose();
        _successor?.Dispose();
    }

    /// <summary>Calls <paramref name="check"/> with the total so far, before each write.</summary>
    private static void Copy(Stream source, Stream target, Action<long> check)
    {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        while (source.Read(buffer) is > 0 and int read)
        {
            total += read;
            check(total);
            target.Write(buffer, 0, read);
        }
    }

    private static FileStream Spool(Action<Stream> write)
    {
        // Only its owner can read this file. It is unlinked at once, so that a killed process leaves nothing behind.
        string path = Path.GetTempFileName();
        var spool = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        try
        {
            File.Delete(path);
            write(spool);
            return spool;
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    private static (Encoding?, int) ByteOrderMark(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ => (null, 0),
    };

    /// <summary>Digits and delimiters in UTF-16 leave a zero in every other byte.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int evenZeros = 0;
        int oddZeros = 0;
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            evenZeros += head[i] == 0 ? 1 : 0;
            oddZeros += head[i + 1] == 0 ? 1 : 0;
        }
        if (Math.Abs(oddZeros - evenZeros) <= head.Length / 4)
            return null;
        return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private BadDataException Damaged(Exception error) =>
        new($"{Name}: the {(_isGzip ? "gzip file" : "zip archive")} is damaged or cut short.", error);

    private Stream OpenBytes()
    {
        if (_isGzip)
            return Gzip.Open(this);
        return _zipEntry is int place ? Zip.Open(this, place) : new InputStream(this);
    }

    /// <summary>
    /// Text is unpacked as it is read. The binary formats are read out of sequence, so they are unpacked first.
    /// </summary>
    private Input Unpacked(DataOptions options)
    {
        if (!IsPacked || (BinaryFormat is null && !_isPackedAgain && _depth == 0))
            return this;
        try
        {
            if (_depth == Limits.Packings)
            {
                throw Error(
                    $"archives lie in each other more deeply than the limit of {Limits.Packings}; unpack it first.");
            }

            // A sparse array packs well beyond the limit's ratio.
            bool isPackedArray = _isGzip && _depth == 0 && BinaryFormat == DataFormat.Npy;
            void Check(long size)
            {
                if (!isPackedArray)
                    RequireUnpackedSize(size);
            }
            using Stream bytes = OpenBytes();
            FileStream copy = Spool(target => Copy(bytes, target, Check));
            return new Input(copy, Name, options, this, Cancellation).Unpacked(options);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }
        finally
        {
            Dispose();
        }
    }
}
