using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;

namespace FastKernelCore.Data;

/// <summary>A sheet in the binary format of Excel up to 2003, which ExcelDataReader reads.</summary>
internal sealed class XlsSheet(IExcelDataReader book, int place)
    : Sheet(book.Name ?? "", book.VisibleState is null or "visible")
{
    private const long MaxCells = 65_536 * 256;

    // Not inlined, so that other formats do not load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static SheetCopy Use(Input input, Encoding? encoding, Func<List<Sheet>, SheetCopy> use)
    {
        var configuration = new ExcelReaderConfiguration { FallbackEncoding = encoding ?? Encoding.GetEncoding(1252) };
        try
        {
            using var bytes = new BufferedStream(new InputStream(input));
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(bytes, configuration);
            List<Sheet> sheets = [];
            for (bool more = book.ResultsCount > 0; more; more = book.NextResult())
                sheets.Add(new XlsSheet(book, sheets.Count));
            return use(sheets);
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException error)
        {
            throw new BadDataException($"{input.Name}: the workbook needs a password; save it without one.", error);
        }
    }

    public override IEnumerable<(int Number, List<Cell> Cells)> Rows(SheetView view)
    {
        book.Reset();
        for (int i = 0; i < place; i++)
            book.NextResult();

        // The library makes every row as wide as the widest.
        if ((long)book.RowCount * book.FieldCount > MaxCells)
            throw new InvalidDataException("The sheet is larger than the format allows.");
        foreach (CellRange range in book.MergeCells ?? [])
            view.Merges[(range.FromRow + 1, range.FromColumn)] = (range.ToRow + 1, range.ToColumn);
        List<Cell> cells = [];
        for (int row = 1; book.FieldCount > 0 && book.Read(); row++)
        {
            cells.Clear();
            for (int column = 0; column < book.FieldCount; column++)
            {
                if (book.GetValue(column) is object value)
                    cells.Add(CellOf(column, value));
            }
            if (cells.Count == 0 && StoresAnyCell())
                view.ValuelessRows.Add(row);
            yield return (row, cells);
        }
    }

    /// <summary>The library gives null for an error as for a blank, but only a stored cell has a format.</summary>
    private bool StoresAnyCell() => Enumerable.Range(0, book.FieldCount).Any(i => book.GetNumberFormatIndex(i) >= 0);

    /// <summary>The library has already turned most times into dates.</summary>
    private Cell CellOf(int column, object value)
    {
        if (value is string or bool)
            return Cell.OfText(column, $"{value}");
        double number = value switch
        {
            DateTime date => Serial(date),
            TimeSpan span => span.TotalDays,
            _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        };
        var format = NumberFormat.Of(book.GetNumberFormatIndex(column), book.GetNumberFormatString(column));
        return format.CellOf(column, number, from1904: false);
    }

    /// <summary>Excel's day number. Before March 1900 it is one less than OLE's.</summary>
    private static double Serial(DateTime date)
    {
        double days = date.ToOADate();
        return days is >= 1 and < 61 ? days - 1 : days;
    }
}
