using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Finds the table in a zip archive, and unpacks it as it is read.</summary>
internal static class Zip
{
    private static readonly string[] NoteNames =
        ["README", "LICENSE", "LICENCE", "COPYING", "CITATION", "INDEX", "THUMBS"];

    private static readonly string[] NoteEndings =
        [".MD", ".PDF", ".DOC", ".DOCX", ".HTML", ".NAMES", ".INFO", ".PNG", ".JPG"];

    /// <summary>The place and name of the table; null if the archive is an Excel workbook.</summary>
    /// <param name="input">The archive.</param>
    /// <param name="wanted">Chooses among several tables.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (int Place, string Name)? FindTable(Input input, string? wanted) =>
        Guarded(input, () => FindTableUnguarded(input, wanted));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Stream Open(Input input, int place) => Guarded(input, () =>
    {
        var archive = new ZipArchive(new InputStream(input));
        return new Checked(archive.Entries[place], archive);
    });

    public static Stream Open(ZipArchiveEntry entry) => new Checked(entry, owned: null);

    private static (int Place, string Name)? FindTableUnguarded(Input input, string? wanted)
    {
        using var archive = new ZipArchive(new InputStream(input));
        if (new XlsxPackage(archive).FindWorkbook() is not null)
            return null;
        ZipArchiveEntry[] files = [.. archive.Entries.Where(IsVisibleFile)];
        if (DocumentKind(files) is string kind)
            throw input.Error($"this is {kind}, which cannot be read. Save the table as .xlsx or CSV.");
        ZipArchiveEntry table = Choose(input, files, wanted);
        if (table.IsEncrypted)
            throw input.Error("the zip archive needs a password; unpack it first.");
        input.RequireUnpackedSize(table.Length);
        return (archive.Entries.IndexOf(table), table.FullName);
    }

    private static bool IsVisibleFile(ZipArchiveEntry entry) =>
        entry.Name is [not '.', ..] && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal);

    /// <summary>The kind of document that the archive is; null if it is a plain archive.</summary>
    private static string? DocumentKind(ZipArchiveEntry[] files)
    {
        bool Has(string name) =>
            files.Any(file => file.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase));
        if (Has("xl/workbook.bin"))
            return "a binary Excel workbook (.xlsb)";
        if (Has("content.xml") && Has("mimetype"))
            return "an OpenDocument file (.ods)";
        if (Has("[Content_Types].xml"))
            return "an Office file, but no workbook";
        return Has("Index/Document.iwa") ? "an Apple Numbers file" : null;
    }

    private static bool IsNote(ZipArchiveEntry file)
    {
        string stem = Path.GetFileNameWithoutExtension(file.Name).ToUpperInvariant();
        string ending = Path.GetExtension(file.Name).ToUpperInvariant();
        return NoteEndings.Contains(ending) || (NoteNames.Contains(stem) && ending is "" or ".TXT" or ".RST" or ".DB");
    }

    private static ZipArchiveEntry Choose(Input input, ZipArchiveEntry[] files, string? wanted)
    {
        ZipArchiveEntry[] tables = Array.FindAll(files, file => file.FullName == wanted || file.Name == wanted);
        input.SheetIsUsed = tables.Length > 0;
        if (tables.Length == 0)
            tables = files.Length == 1 ? files : Array.FindAll(files, file => !IsNote(file));
        if (tables.Length == 0)
            throw input.Error("the zip archive holds no table.");
        if (tables is not [ZipArchiveEntry table])
        {
            string names = Wording.List([.. tables.Select(file => file.FullName)]);
            throw input.Error($"the zip archive holds {names}; DataOptions.Sheet names the one to read.");
        }
        if (files.Length > 1 && !input.SheetIsUsed)
        {
            string name = Wording.Quote(table.FullName);
            input.Warnings.Add(
                $"Read {name}, one of {files.Length} files in the zip archive; DataOptions.Sheet names another.");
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
            const string Cause = "the zip archive is damaged, cut short, or packed by a method other than deflate.";
            throw new BadDataException($"{input.Name}: {Cause}", error);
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
