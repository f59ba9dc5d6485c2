using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Finds the table in a zip archive, and unpacks it as it is read.</summary>
internal static class Zip
{
    private static readonly string[] NoteNames = ["README", "LICENSE", "LICENCE", "COPYING", "CITATION", "INDEX", "THUMBS"];
    private static readonly string[] NoteEndings = [".MD", ".PDF", ".DOC", ".DOCX", ".HTML", ".NAMES", ".INFO", ".PNG", ".JPG"];

    /// <summary>The place and name of the table; null if the archive is an Excel workbook.</summary>
    /// <param name="input">The archive.</param>
    /// <param name="wanted">Chooses among several tables.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (int Place, string Name)? FindTable(Input input, string? wanted) => Guarded<(int, string)?>(input, () =>
    {
        using var archive = new ZipArchive(new InputStream(input));
        ZipArchiveEntry[] files = [.. archive.Entries.Where(entry => entry.Name is [not '.', ..]
            && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal))];
        if (new XlsxPackage(archive).FindWorkbook() is not null)
            return null;
        if ((Has(files, "xl/workbook.bin") ? "a binary Excel workbook (.xlsb)"
            : Has(files, "content.xml") && Has(files, "mimetype") ? "an OpenDocument file (.ods)"
            : Has(files, "[Content_Types].xml") ? "an Office file, but no workbook"
            : Has(files, "Index/Document.iwa") ? "an Apple Numbers file" : null) is string kind)
        {
            throw input.Error($"this is {kind}, which cannot be read. Save the table as .xlsx or CSV.");
        }
        ZipArchiveEntry table = Choose(input, files, wanted);
        if (table.IsEncrypted)
            throw input.Error("the zip archive needs a password; unpack it first.");
        input.RequireUnpackedSize(table.Length);
        return (archive.Entries.IndexOf(table), table.FullName);
    });

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Stream Open(Input input, int place) => Guarded(input, () =>
    {
        var archive = new ZipArchive(new InputStream(input));
        return new Checked(archive.Entries[place], archive);
    });

    public static Stream Open(ZipArchiveEntry entry) => new Checked(entry, owned: null);

    private static bool Has(ZipArchiveEntry[] files, string name) =>
        Array.Exists(files, file => file.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase));

    private static ZipArchiveEntry Choose(Input input, ZipArchiveEntry[] files, string? wanted)
    {
        ZipArchiveEntry[] tables = Array.FindAll(files, file => file.FullName == wanted || file.Name == wanted);
        if (tables.Length == 0)
        {
            tables = Array.FindAll(files, file => files.Length == 1
                || !(NoteEndings.Contains(Path.GetExtension(file.Name).ToUpperInvariant())
                    || (NoteNames.Contains(Path.GetFileNameWithoutExtension(file.Name).ToUpperInvariant())
                        && Path.GetExtension(file.Name).ToUpperInvariant() is "" or ".TXT" or ".RST" or ".DB")));
        }
        if (tables is not [ZipArchiveEntry table])
        {
            throw input.Error(tables.Length == 0 ? "the zip archive holds no table."
                : $"the zip archive holds {Wording.List([.. tables.Select(file => file.FullName)])}; "
                    + "DataOptions.Sheet names the one to read.");
        }
        input.SheetIsUsed = table.FullName == wanted || table.Name == wanted;
        if (files.Length > 1 && !input.SheetIsUsed)
        {
            input.Warnings.Add($"Read {Wording.Quote(table.FullName)}, one of {files.Length} files in the zip archive; "
                + "DataOptions.Sheet names another.");
        }
        return table;
    }

    private static T Guarded<T>(Input input, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Input.IsDamage(error))
        {
            throw new BadDataException($"{input.Name}: the zip archive is damaged, cut short, or packed by a method other than "
                + "deflate.", error);
        }
    }

    /// <summary>The framework checks neither the length nor the CRC-32 of an entry.</summary>
    private sealed class Checked(ZipArchiveEntry entry, ZipArchive? owned) : ReadOnlyStream
    {
        private readonly Stream _bytes = entry.Open();
        private readonly Crc32 _crc = new();
        private long _length;

        public override int Read(Span<byte> buffer)
        {
            int read = _bytes.Read(buffer);
            _crc.Append(buffer[..read]);
            _length += read;
            bool hasEnded = read == 0 && !buffer.IsEmpty;
            bool isWhole = _length == entry.Length && _crc.GetCurrentHashAsUInt32() == entry.Crc32;
            if (_length > entry.Length || (hasEnded && !isWhole))
                throw new InvalidDataException("An entry does not have its stated length and checksum.");
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            _bytes.Dispose();
            owned?.Dispose();
            base.Dispose(disposing);
        }
    }
}
