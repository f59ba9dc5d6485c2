using System.Security;
using System.Text;
using static System.FormattableString;

namespace FastKernelCore.Data.Tests;

/// <summary>The least that is a workbook, written from the formats' specifications.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Xlsx(params (string Name, object?[][] Rows)[] sheets) =>
        Xlsx([.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(Row))))]);

    public static byte[] Xlsx((string Name, string RowsAsXml)[] sheets) => Files.Zip(
    [
        ("xl/workbook.xml", Files.Utf8($"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>"
            + string.Concat(sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>"))
            + "</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", Files.Utf8(
            "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
            + string.Concat(sheets.Select((_, i) => $"<Relationship Id=\"r{i}\" Target=\"worksheets/s{i}.xml\"/>"))
            + "</Relationships>")),
        .. sheets.Select((sheet, i) =>
            ($"xl/worksheets/s{i}.xml", Files.Utf8($"<worksheet {Main}><sheetData>{sheet.RowsAsXml}</sheetData></worksheet>"))),
    ]);

    /// <summary>BIFF2, which has one sheet and no container.</summary>
    public static byte[] Xls(object?[][] rows)
    {
        List<byte> bytes = [9, 0, 4, 0, 2, 0, 0x10, 0];
        for (byte row = 0; row < rows.Length; row++)
        {
            for (byte column = 0; column < rows[row].Length; column++)
            {
                byte[] value = rows[row][column] is string text
                    ? [(byte)text.Length, .. Encoding.Latin1.GetBytes(text)]
                    : BitConverter.GetBytes((double)rows[row][column]!);
                byte type = (byte)(rows[row][column] is string ? 4 : 3);
                bytes.AddRange([type, 0, (byte)(7 + value.Length), 0, row, 0, column, 0, 0, 0, 0, .. value]);
            }
        }
        return [.. bytes, 10, 0, 0, 0];
    }

    private static string Row(object?[] cells) => "<row>" + string.Concat(cells.Select(cell => cell switch
    {
        string text => $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        bool truth => $"<c t=\"b\"><v>{(truth ? 1 : 0)}</v></c>",
        null => "<c/>",
        _ => Invariant($"<c><v>{cell}</v></c>"),
    })) + "</row>";
}
