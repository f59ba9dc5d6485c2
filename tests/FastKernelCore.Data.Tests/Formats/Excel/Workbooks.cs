using System.Security;
using System.Text;
using static System.FormattableString;

namespace FastKernelCore.Data.Tests;

/// <summary>The least that is a workbook, written from the formats' specifications.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>Stands for #N/A in <see cref="Xls"/>.</summary>
    public static object XlsError { get; } = new();

    public static byte[] Xlsx(params (string Name, object?[][] Rows)[] sheets) =>
        Xlsx([.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(Row))))]);

    public static byte[] Xlsx((string Name, string RowsAsXml)[] sheets) =>
        Zip(Parts([.. sheets.Select(sheet => (sheet.Name, $"<sheetData>{sheet.RowsAsXml}</sheetData>"))]));

    /// <summary>One sheet, with XML before and after its rows.</summary>
    public static byte[] Sheet(object?[][] rows, string before = "", string after = "") =>
        Zip(Parts([("S", $"{before}<sheetData>{string.Concat(rows.Select(Row))}</sheetData>{after}")]));

    /// <summary>Style n has the built-in format n, and those from 100 have the codes.</summary>
    public static Dictionary<string, string> Parts((string Name, string Xml)[] sheets, params string[] codes)
    {
        static string Each(int count, Func<int, string> element) =>
            string.Concat(Enumerable.Range(0, count).Select(element));
        string list = Each(sheets.Length, i => $"<sheet name='{sheets[i].Name}' sheetId='{i + 1}' r:id='r{i}'/>");
        string links = Each(sheets.Length, i => $"<Relationship Id='r{i}' Target='worksheets/s{i}.xml'/>");
        string formats =
            Each(codes.Length, i => $"<numFmt numFmtId='{100 + i}' formatCode='{SecurityElement.Escape(codes[i])}'/>");
        string styles = Each(100 + codes.Length, i => $"<xf numFmtId='{i}'/>");
        Dictionary<string, string> parts = new()
        {
            ["xl/workbook.xml"] = $"<workbook {Main} xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = $"<Relationships>{links}</Relationships>",
            ["xl/styles.xml"] =
                $"<styleSheet {Main}><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>",
        };
        foreach ((int i, (string _, string xml)) in sheets.Index())
            parts[$"xl/worksheets/s{i}.xml"] = $"<worksheet {Main}>{xml}</worksheet>";
        return parts;
    }

    public static byte[] Zip(Dictionary<string, string> parts) =>
        Files.Zip([.. parts.Select(part => (part.Key, Files.Utf8(part.Value)))]);

    /// <summary>A cell with a number in a style.</summary>
    public static Xml Styled(double number, int style) => new(Invariant($"<c s='{style}'><v>{number}</v></c>"));

    /// <summary>BIFF2, which has one sheet and no container.</summary>
    public static byte[] Xls(object?[][] rows)
    {
        List<byte> bytes = [9, 0, 4, 0, 2, 0, 0x10, 0];
        for (byte row = 0; row < rows.Length; row++)
        {
            for (byte column = 0; column < rows[row].Length; column++)
            {
                (byte type, byte[] value) = XlsRecord(rows[row][column]);
                bytes.AddRange([type, 0, (byte)(7 + value.Length), 0, row, 0, column, 0, 0, 0, 0, .. value]);
            }
        }
        return [.. bytes, 10, 0, 0, 0];
    }

    public static string Row(object?[] cells) => "<row>" + string.Concat(cells.Select(cell => cell switch
    {
        string text => $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        bool truth => $"<c t=\"b\"><v>{(truth ? 1 : 0)}</v></c>",
        Xml xml => xml.Text,
        null => "<c/>",
        _ => Invariant($"<c><v>{cell}</v></c>"),
    })) + "</row>";

    /// <summary>The type and value of a NUMBER, LABEL or BOOLERR record.</summary>
    private static (byte Type, byte[] Value) XlsRecord(object? cell) => cell switch
    {
        double number => (3, BitConverter.GetBytes(number)),
        string text => (4, [(byte)text.Length, .. Encoding.Latin1.GetBytes(text)]),
        _ when cell == XlsError => (5, [0x2A, 1]),
        _ => throw new ArgumentException("No record holds this.", nameof(cell)),
    };

    /// <summary>A cell as it is stored.</summary>
    public sealed record Xml(string Text);
}
