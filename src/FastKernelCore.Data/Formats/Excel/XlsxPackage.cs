using System.IO.Compression;
using System.Xml;

namespace FastKernelCore.Data;

/// <summary>The XML parts of an Office file, and the relationships that lead from one to another.</summary>
/// <remarks>Names are matched without their namespaces, which differ between transitional and strict files.</remarks>
internal sealed class XlsxPackage
{
    private const string UsualWorkbook = "xl/workbook.xml";

    private static readonly XmlReaderSettings Settings = new()
    {
        CloseInput = true,
        CheckCharacters = false,
        DtdProcessing = DtdProcessing.Prohibit,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);

    public XlsxPackage(ZipArchive archive)
    {
        foreach (ZipArchiveEntry entry in archive.Entries)
            _parts[Resolve("", entry.FullName)] = entry;
    }

    /// <summary>The workbook's part; null if this is another kind of archive.</summary>
    public string? FindWorkbook()
    {
        if (Has(UsualWorkbook))
            return UsualWorkbook;
        string? main = Relationships("").Find(link => link.Type == "officeDocument")?.Part;
        if (main is null || !Has(main) || !main.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
            return null;
        return Elements(main).Select(xml => xml.LocalName).First() == "workbook" ? main : null;
    }

    public bool Has(string part) => _parts.ContainsKey(part);

    /// <summary>Stops at each start tag. Only a pass to the end holds the part against its checksum.</summary>
    public IEnumerable<XmlReader> Elements(string part)
    {
        using var xml = XmlReader.Create(Zip.Open(_parts[part]), Settings);
        while (xml.Read())
        {
            if (xml.Depth > Limits.Nesting)
                throw new InvalidDataException("The elements are nested too deeply.");
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }

    /// <summary>Those of a part, or for an empty name those of the package.</summary>
    public List<Relationship> Relationships(string part)
    {
        int slash = part.LastIndexOf('/') + 1;
        string list = $"{part[..slash]}_rels/{part[slash..]}.rels";
        List<Relationship> links = [];
        foreach (XmlReader xml in Has(list) ? Elements(list) : [])
        {
            if (xml["Target"] is string target)
                links.Add(new(xml["Id"], xml["Type"]?.Split('/')[^1], Resolve(part[..slash], target)));
        }
        return links;
    }

    private static string Resolve(string folder, string target)
    {
        target = Uri.UnescapeDataString(target).Replace('\\', '/');
        List<string> names = [];
        foreach (string name in (target.StartsWith('/') ? target : folder + target).Split('/'))
        {
            if (name == ".." && names.Count > 0)
                names.RemoveAt(names.Count - 1);
            else if (name is not ("" or "." or ".."))
                names.Add(name);
        }
        return string.Join('/', names);
    }

    public sealed record Relationship(string? Id, string? Type, string Part);
}
