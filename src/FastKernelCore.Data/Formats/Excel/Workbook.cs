using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;

namespace FastKernelCore.Data;

/// <summary>
/// Writes a sheet as text between tabs, a line for each row. So its slow XML is parsed for one pass only, and its titles and
/// header are found as in any delimited file.
/// </summary>
internal static class Workbook
{
    private const int RowsToJudge = 100;

    // Not inlined, so that other formats do not load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Input ToText(Input input, DataOptions options, Schema? schema)
    {
        Span<byte> head = stackalloc byte[4];
        if (Signature.IsZip(head[..input.ReadAt(0, head)]))
            Zip.Verify(input);

        // The library asks the framework for code pages.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var configuration =
            new ExcelReaderConfiguration { FallbackEncoding = options.FindEncoding() ?? Encoding.GetEncoding(1252) };
        using IExcelDataReader book =
            Guarded(input, () => ExcelReaderFactory.CreateReader(new BufferedStream(new InputStream(input)), configuration));
        string sheet = Guarded(input, () => MoveToSheet(input, book, input.SheetIsUsed ? null : options.Sheet));

        // A cell that shows 12% holds 0.12, but a model that was trained on the text 12% knows it as 12.
        var cells = new CellWriter(
            options.DecimalComma == true, ShowsPercent: schema?.Columns.Any(column => column.Notation.Unit == "%") == true);
        (int Left, int Right) used = default;
        Input ragged =
            input.ConvertTo($"{input.Name}, sheet {Wording.Quote(sheet)}", text => used = Write(input, book, cells, text));
        ragged.LineName = "row";
        if (used.Right == 0)
            throw ragged.Error("there are no rows.");
        Input table = ragged.ConvertTo(ragged.Name, text => Square(ragged, used.Left, used.Right, text));
        table.LineName = "row";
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
            throw new BadDataException(error is ExcelDataReader.Exceptions.InvalidPasswordException
                ? $"{input.Name}: the workbook needs a password; save it without one."
                : $"{input.Name}: the workbook is damaged, or is another Office file; save it again as .xlsx or CSV.", error);
        }
    }

    /// <summary>By default, the first visible sheet that holds a table rather than notes.</summary>
    private static string MoveToSheet(Input input, IExcelDataReader book, string? wanted)
    {
        List<(string Name, int Rank)> sheets = [];
        for (bool more = book.ResultsCount > 0; more; more = book.NextResult())
            sheets.Add((book.Name ?? "", Rank(book)));
        if (sheets.Count == 0)
            throw input.Error("the workbook has no sheet that can be read; save it again as plain .xlsx, not Strict Open XML.");
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        int place = wanted is null
            ? sheets.IndexOf(sheets.MaxBy(sheet => sheet.Rank))
            : Array.FindIndex(names, name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (place < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number <= names.Length)
            place = Math.Max(0, number) - 1;
        if (place < 0)
            throw input.Error($"DataOptions.Sheet {Wording.Quote(wanted)} names none of the sheets {Wording.List(names)}.");
        if (wanted is null && sheets.Count(sheet => sheet.Rank > 0) > 1)
            input.Warnings.Add($"Read the sheet {Wording.Quote(names[place])}; DataOptions.Sheet names another of {Wording.List(names)}.");
        book.Reset();
        for (int i = 0; i < place; i++)
            book.NextResult();
        return IsWithinLimit(book) ? names[place] : throw input.Error($"the sheet {Wording.Quote(names[place])} spans "
            + $"{book.RowCount} rows and {book.FieldCount} columns, more than the limit of {Limits.Cells} cells.");
    }

    private static bool IsWithinLimit(IExcelDataReader sheet) =>
        sheet.FieldCount <= Limits.Columns && (long)sheet.RowCount * Math.Max(1, sheet.FieldCount) <= Limits.Cells;

    /// <summary>0 if empty; then hidden, notes, and a table.</summary>
    private static int Rank(IExcelDataReader sheet)
    {
        int rows = 0, wideRows = 0;
        for (int i = 0; i < RowsToJudge && IsWithinLimit(sheet) && sheet.Read(); i++)
        {
            int filled = Enumerable.Range(0, sheet.FieldCount).Count(column => !sheet.IsDBNull(column));
            rows += filled > 0 ? 1 : 0;
            wideRows += filled > 1 ? 1 : 0;
        }
        return rows == 0 && sheet.RowCount <= RowsToJudge ? 0
            : sheet.VisibleState is not (null or "visible") ? 1
            : wideRows > 1 || sheet.RowCount > RowsToJudge ? 3 : 2;
    }

    /// <summary>Returns the range of the columns that hold anything. A line ends at its last value.</summary>
    private static (int Left, int Right) Write(Input input, IExcelDataReader sheet, CellWriter cells, TextWriter text)
    {
        (int left, int right, long size) = (int.MaxValue, 0, 0);
        Func<bool> read = sheet.Read;
        while (sheet.FieldCount > 0 && Guarded(input, read))
        {
            input.Cancellation.ThrowIfCancellationRequested();
            for (int column = 0, tabs = 0; column < sheet.FieldCount; column++)
            {
                if (cells.Text(sheet, column) is not string cell)
                    continue;
                for (; tabs < column; tabs++)
                    text.Write('\t');
                text.Write(cell);
                (left, right) = (Math.Min(left, column), Math.Max(right, column + 1));

                // Many cells can share one long string.
                input.RequireUnpackedSize(size += cell.Length);
            }
            text.Write('\n');
        }
        return (left, right);
    }

    private static void Square(Input ragged, int left, int right, TextWriter text)
    {
        using var lines = new LineReader(ragged);
        while (lines.Read())
        {
            if (!lines.Current.IsEmpty)
            {
                text.Write(Encoding.UTF8.GetString(lines.Current[left..]));
                text.Write(new string('\t', right - 1 - lines.Current.Count((byte)'\t')));
            }
            text.Write('\n');
        }
    }
}
