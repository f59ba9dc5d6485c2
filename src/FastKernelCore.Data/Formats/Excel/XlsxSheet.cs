using System.Globalization;
using System.Xml;
using static FastKernelCore.Data.XlsxBook;

namespace FastKernelCore.Data;

/// <summary>A sheet of an .xlsx file, read as its XML is unpacked. A sheet of macros has no part.</summary>
internal sealed class XlsxSheet(XlsxBook book, string? part, string name, bool isVisible) : Sheet(name, isVisible)
{
    public override IEnumerable<(int Number, List<Cell> Cells)> Rows(SheetView view)
    {
        List<Cell> cells = [];
        int row = 0;
        foreach (XmlReader xml in part is null ? [] : book.Package.Elements(part))
        {
            switch (xml.LocalName)
            {
                case "c" when xml.Depth == 3 && row > 0:
                    cells.Add(ReadCell(xml, cells.Count == 0 ? 0 : cells[^1].Column + 1));
                    if (cells.Count > Limits.Columns)
                        throw new InvalidDataException("A row has too many cells.");
                    break;
                case "row" when xml.Depth == 2:
                    if (row > 0)
                        yield return (row, cells);
                    cells.Clear();
                    row = Math.Max(checked(row + 1), Whole(xml["r"]) ?? 0);
                    if (IsTrue(xml["hidden"]))
                        view.HiddenRows.Add(row);
                    break;
                case "col" when IsTrue(xml["hidden"]) && Whole(xml["min"]) is int first:
                    view.HiddenColumns.Add((first - 1, (Whole(xml["max"]) ?? first) - 1));
                    break;
                case "mergeCell" when xml["ref"]?.Split(':') is [string first, string last]:
                    view.Merges[Place(first)] = Place(last);
                    break;
            }
        }
        if (row > 0)
            yield return (row, cells);
    }

    /// <summary>For a reference such as B7, b7 or $B$7.</summary>
    private static (int Row, int Column) Place(ReadOnlySpan<char> reference)
    {
        reference = reference.TrimStart('$');
        int column = 0;
        while (reference is [char letter, ..] && char.IsAsciiLetter(letter) && column <= Limits.Columns)
        {
            column = 26 * column + char.ToUpperInvariant(letter) - 'A' + 1;
            reference = reference[1..];
        }
        if (column is 0 or > Limits.Columns)
            throw new InvalidDataException("A reference names no column.");
        _ = int.TryParse(reference.TrimStart('$'), CultureInfo.InvariantCulture, out int row);
        return (row, column - 1);
    }

    private static Cell IsoDate(int column, string value)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (value.TrimStart('T') is [_, _, ':', ..] clock && TimeSpan.TryParse(clock, culture, out TimeSpan time))
            return new Cell(column, CellKind.Time, Text: TimeCells.Duration((decimal)time.TotalSeconds));
        return DateTime.TryParse(value, culture, DateTimeStyles.AdjustToUniversal, out DateTime date)
            ? new Cell(column, CellKind.Time, Text: TimeCells.Date(date))
            : Cell.OfText(column, value);
    }

    /// <summary>A cell without a reference stands in the <paramref name="next"/> column.</summary>
    private Cell ReadCell(XmlReader xml, int next)
    {
        int column = xml["r"] is { Length: > 0 } reference ? Place(reference).Column : next;
        string? type = xml["t"];
        int style = Whole(xml["s"]) ?? 0;
        string? value = null;
        bool hasFormula = false;
        if (xml.IsEmptyElement)
            return new Cell(column, CellKind.Blank);
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            hasFormula |= xml.LocalName == "f";
            if (xml.LocalName == "is")
                type = "inlineStr";
            if (xml.LocalName is "v" or "is")
                value = book.TextOf(xml);
        }

        // A formula may well give an empty string, and then its type says so.
        if (hasFormula && (value is null || (value == "" && type is null or "n")))
            return new Cell(column, CellKind.Uncomputed);
        return string.IsNullOrEmpty(value) ? new Cell(column, CellKind.Blank) : Typed(column, type, style, value);
    }

    private Cell Typed(int column, string? type, int style, string value) => type switch
    {
        "s" => book.Strings[int.Parse(value, CultureInfo.InvariantCulture)] with { Column = column },
        "b" => Cell.OfText(column, IsTrue(value.Trim().ToLowerInvariant()).ToString()),
        "e" => new Cell(column, CellKind.Error),
        "d" => IsoDate(column, value),
        not ("str" or "inlineStr") when Notation.Finite(value) is double number => book.CellOf(column, number, style),
        _ => Cell.OfText(column, value),
    };
}
