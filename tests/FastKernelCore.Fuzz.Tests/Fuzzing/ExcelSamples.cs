using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using FastKernelCore.Data.Tests;
using static FastKernelCore.Data.Tests.Workbooks;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Good workbooks, and damage within their XML, which the archive's checksums would otherwise stop.</summary>
internal static partial class ExcelSamples
{
    private static readonly string[] Values =
    [
        "s", "b", "e", "d", "str", "inlineStr", "1", "0", "hidden",
        "A1", "c3", "XFD1048576", "A1:XFD9", "C9:A1", "B2:C4",
        "[h]:mm", "yyyy", "0%", "\"", "[", "_xD800_", "../..", "2958465.999999", "-657434.9", "0001-01-01T00:00+14:00",
    ];

    public static byte[][] Samples()
    {
        IEnumerable<int> rows = Enumerable.Range(0, 8);
        object?[][] plain =
            [["a", "b", "kind"], .. rows.Select(i => new object?[] { i * 1.5, i * i % 5.0, $"k{i % 2}" })];
        static string TypedRow(int i) => Row(
        [
            new Xml($"<c r='A{i + 3}' t='s'><v>{i % 2}</v></c>"),
            Styled(45_000 + i % 3, 100),
            Styled(i % 3 / 2.0, 46),
            i == 5 ? new Xml("<c t='e'><v>#N/A</v></c>") : Styled(i / 8.0, 10),
            new Xml($"<c><f>1</f><v>{i * i}.5</v></c>"),
        ]);
        string header = Row(["Title"]) + Row(["site", "day", "took", "share", "y"]);
        string typed = header + string.Concat(rows.Select(TypedRow));
        string sheet = $"<cols><col min='2' max='2' hidden='1'/></cols><sheetData>{typed}</sheetData>"
            + "<mergeCells><mergeCell ref='A1:E1'/><mergeCell ref='A3:A4'/></mergeCells>";
        Dictionary<string, string> parts =
            Parts([("Notes", $"<sheetData>{Row(["By me"])}</sheetData>"), ("Data", sheet)], "d/m/yy h:mm");
        parts["xl/sharedStrings.xml"] = "<sst><si><t>north</t></si><si><r><t>so</t></r><r><t>uth</t></r></si></sst>";
        return [Zip(parts), Sheet(plain), Xls(plain)];
    }

    public static byte[] Damage(byte[] file, byte[] other, Random random)
    {
        if (random.Next(10) == 0 || PartsOf(file) is not { Length: > 0 } parts)
            return Mutator.Mutate(file, other, random);
        for (int edits = 1 + random.Next(3); edits > 0; edits--)
        {
            // The sheets come last, and are worth the most.
            int part = Math.Max(random.Next(parts.Length), random.Next(parts.Length));
            parts[part].Bytes = DamageXml(parts[part].Bytes, random);
        }
        return Files.Zip(parts);
    }

    private static byte[] DamageXml(byte[] bytes, Random random)
    {
        string xml = Encoding.UTF8.GetString(bytes);
        bool takesElement = random.Next(3) == 0;
        MatchCollection places = (takesElement ? Element() : Value()).Matches(xml);
        if (places.Count == 0 || random.Next(20) == 0)
            return Mutator.Mutate(bytes, bytes, random);
        Match place = random.Pick(places);
        string text = random.Pick(Values);
        if (takesElement)
            text = string.Concat(Enumerable.Repeat(random.Pick(places).Value, random.Next(4)));
        else if (random.Next(2) == 0)
            text = Encoding.UTF8.GetString(Mutator.Mutate(Files.Utf8(place.Value), bytes, random));
        return Files.Utf8(xml[..place.Index] + text + xml[(place.Index + place.Length)..]);
    }

    /// <summary>None if the file is no sound archive.</summary>
    private static (string Name, byte[] Bytes)[] PartsOf(byte[] file)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(file));
            return [.. archive.Entries.Where(entry => entry.Name != "").Select(entry =>
            {
                var bytes = new MemoryStream();
                using (Stream stream = entry.Open())
                    stream.CopyTo(bytes);
                return (entry.FullName, bytes.ToArray());
            })];
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException)
        {
            return [];
        }
    }

    [GeneratedRegex("(?<==')[^']*|(?<=<[vt]>)[^<]*")]
    private static partial Regex Value();

    [GeneratedRegex(@"<\w+[^<>]*/>|<(c|si)\b.*?</\1>|</?row>")]
    private static partial Regex Element();
}
