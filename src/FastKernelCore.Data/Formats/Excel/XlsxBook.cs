using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace FastKernelCore.Data;

/// <summary>The list of sheets in an .xlsx file, and the strings and formats that they share.</summary>
internal sealed partial class XlsxBook
{
    private readonly List<NumberFormat> _styles = [];
    private readonly StringBuilder _text = new();
    private bool _from1904;

    public XlsxBook(XlsxPackage package)
    {
        Package = package;
        string workbook = package.FindWorkbook() ?? throw new InvalidDataException("There is no workbook.");
        List<XlsxPackage.Relationship> links = package.Relationships(workbook);
        IEnumerable<XmlReader> ElementsOf(string type)
        {
            string part = links.Find(link => link.Type == type)?.Part ?? $"xl/{type}.xml";
            return package.Has(part) ? package.Elements(part) : [];
        }

        ReadSheets(workbook, links.ToLookup(link => link.Id, link => link.Part));
        ReadStyles(ElementsOf("styles"));
        foreach (XmlReader xml in ElementsOf("sharedStrings").Where(xml => xml.LocalName == "si"))
            Strings.Add(Cell.OfText(0, TextOf(xml)));
    }

    public XlsxPackage Package { get; }

    public List<Sheet> Sheets { get; } = [];

    public List<Cell> Strings { get; } = [];

    public static bool IsTrue(string? attribute) => attribute is "1" or "true";

    public static int? Whole(string? attribute) =>
        int.TryParse(attribute, CultureInfo.InvariantCulture, out int value) ? value : null;

    public Cell CellOf(int column, double value, int style) =>
        (_styles.ElementAtOrDefault(style) ?? NumberFormat.Plain).CellOf(column, value, _from1904);

    /// <summary>
    /// The text of a value, or of a string's runs without their phonetic guides. Stops at the end tag.
    /// </summary>
    public string TextOf(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            return "";
        _text.Clear();
        int depth = xml.Depth;
        bool inText = xml.LocalName == "v";
        bool inGuide = false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                bool opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                inText = opens && xml.LocalName == "t";
                if (xml.LocalName == "rPh")
                    inGuide = opens;
            }
            else if (inText && !inGuide)
            {
                _text.Append(xml.Value);
            }
        }
        return Unescaped(_text.ToString());
    }

    /// <summary>A character that XML forbids is written as _x000D_.</summary>
    private static string Unescaped(string text) =>
        text.Contains("_x", StringComparison.Ordinal)
            ? Escape().Replace(text, escape => $"{(char)Convert.ToInt32(escape.Value[2..6], 16)}")
            : text;

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();

    /// <summary>The attribute r:id, whatever its prefix.</summary>
    private static string? LinkOf(XmlReader xml)
    {
        string? id = null;
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == "id")
                id = xml.Value;
        }
        return id;
    }

    private void ReadSheets(string workbook, ILookup<string?, string> parts)
    {
        foreach (XmlReader xml in Package.Elements(workbook))
        {
            if (xml is { LocalName: "workbookPr", Depth: 1 })
                _from1904 = IsTrue(xml["date1904"]);
            if (xml.LocalName != "sheet")
                continue;
            string name = Unescaped(xml["name"] ?? "");
            bool isVisible = xml["state"] is null or "visible";
            Sheets.Add(new XlsxSheet(this, parts[LinkOf(xml)].FirstOrDefault(), name, isVisible));
        }
    }

    private void ReadStyles(IEnumerable<XmlReader> elements)
    {
        Dictionary<int, NumberFormat> own = [];
        List<int> ids = [];
        string list = "";
        foreach (XmlReader xml in elements)
        {
            if (xml.Depth == 1)
                list = xml.LocalName;
            int id = Whole(xml["numFmtId"]) ?? 0;
            if (list == "numFmts" && xml.LocalName == "numFmt")
                own[id] = NumberFormat.Of(id, xml["formatCode"]);
            else if (list == "cellXfs" && xml.LocalName == "xf")
                ids.Add(id);
        }
        _styles.AddRange(ids.Select(id => own.GetValueOrDefault(id) ?? NumberFormat.Of(id, null)));
    }
}
