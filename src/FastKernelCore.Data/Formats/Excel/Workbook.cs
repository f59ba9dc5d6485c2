using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;

namespace FastKernelCore.Data;

/// <summary>Opens a workbook of either format, and chooses its sheet.</summary>
internal static class Workbook
{
    private const int RowsToJudge = 100;

    /// <summary>From the least likely to be the table to the most.</summary>
    private enum Content
    {
        Empty,
        Hidden,
        Notes,
        Table,
    }

    // Not inlined, so that other formats do not load the assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Layout Sniff(Input input, DataOptions options, Schema? schema)
    {
        SheetCopy copy;
        try
        {
            copy = Copy(input, options);
        }
        catch (Exception error) when (Input.IsDamage(error))
        {
            throw new BadDataException($"{input.Name}: the workbook is damaged, or is another Office file; "
                + "save it again as .xlsx or CSV.", error);
        }
        return SheetSniffer.Sniff(copy, options, schema);
    }

    private static SheetCopy Copy(Input input, DataOptions options)
    {
        SheetCopy CopyChosen(List<Sheet> sheets) =>
            new(input, Choose(input, sheets, input.SheetIsUsed ? null : options.Sheet));

        // Both formats may name a code page.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Span<byte> head = stackalloc byte[4];
        if (!Signature.IsZip(head[..input.ReadAt(0, head)]))
            return XlsSheet.Use(input, options.FindEncoding(), CopyChosen);
        using var archive = new ZipArchive(new InputStream(input));
        double size = archive.Entries.Sum(entry => (double)(ulong)entry.Length);
        input.RequireUnpackedSize(long.CreateSaturating(size), Limits.WorkbookBytes);
        return CopyChosen(new XlsxBook(new XlsxPackage(archive)).Sheets);
    }

    /// <summary>By default, the first visible sheet that holds a table rather than notes.</summary>
    private static Sheet Choose(Input input, List<Sheet> sheets, string? wanted)
    {
        if (sheets.Count == 0)
            throw input.Error("the workbook has no sheet.");
        string names = Wording.List([.. sheets.Select(sheet => sheet.Name)]);
        if (wanted is not null)
        {
            return Find(sheets, wanted)
                ?? throw input.Error($"DataOptions.Sheet = {Wording.Quote(wanted)} names none of the sheets {names}.");
        }
        if (sheets is [Sheet only])
            return only;
        List<Content> contents = sheets.ConvertAll(Judge);
        Sheet best = sheets[contents.IndexOf(contents.Max())];
        if (contents.Count(content => content != Content.Empty) > 1)
        {
            input.Warnings.Add(
                $"Read the sheet {Wording.Quote(best.Name)}; DataOptions.Sheet names another of {names}.");
        }
        return best;
    }

    private static Sheet? Find(List<Sheet> sheets, string wanted)
    {
        Sheet? named =
            sheets.Find(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named is not null)
            return named;
        return int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number > 0
            ? sheets.ElementAtOrDefault(number - 1)
            : null;
    }

    private static Content Judge(Sheet sheet)
    {
        bool isEmpty = true;
        int wideRows = 0;
        foreach ((int number, List<Cell> cells) in sheet.Rows(new SheetView()))
        {
            int filled = cells.Count(cell => cell.HasValue);
            isEmpty &= filled == 0;
            wideRows += filled > 1 ? 1 : 0;
            if (!isEmpty && !sheet.IsVisible)
                return Content.Hidden;
            if (!isEmpty && (wideRows > 1 || number > RowsToJudge))
                return Content.Table;
        }
        return isEmpty ? Content.Empty : Content.Notes;
    }
}
