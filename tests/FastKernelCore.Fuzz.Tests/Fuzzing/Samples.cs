using System.IO.Compression;
using System.Text;
using FastKernelCore.Data;
using FastKernelCore.Data.Tests;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Good files of each format, from which damaged ones are made.</summary>
internal static class Samples
{
    private static readonly Table Small = new(12, 2, 1);

    /// <summary>Enough rows for a fit to learn a map.</summary>
    private static readonly Table Larger = new(60, 3, 1);

    public static byte[][] Delimited() =>
    [
        Lines("a,b,kind", i => $"{i * i % 7}.5,{i % 5},{Kind(i)}"),
        Lines("", i => $"{i % 4}.25 \t {-i * i}e-2   {i % 3}"),
        Lines(
            "Survey\r\n\r\nid;mass (kg);colour;price\r",
            i => $"{i};{i % 5},{i} kg;\"{Kind(i)}; \"\"x\"\"\";1.{i % 10}00,50 €\r",
            "Total;;;9"),
        Lines(
            "# made today\nname\tshare\tseen\tok\tlabel",
            i => $"'n {i % 3}'\t{i * i}%\t2020-01-1{i % 9}\t{i % 2 == 0}\t{i % 2}"),
        Lines("a|b|c|", i => $"{(i % 4 == 0 ? "NA" : $"({i})")}|\"{Kind(i)}\nmore\"|{i * i}.1|"),
        Utf16(Lines("é,y", i => $"{i % 5},{i % 2}")),
    ];

    public static byte[][] LibSvm() =>
    [
        Lines("", i => $"{(i % 2 == 0 ? "+1" : "-1")} 1:0.{i} 3:{i}e-1 {4 + i}:1"),
        Lines("# ranks", i => $"{i * i}.5 qid:{i / 3} 0:1 2:-{i} # row {i}"),
    ];

    public static byte[][] Arff()
    {
        const string Header = """
            % plants
            @RELATION 'some plants'
            @attribute width numeric
            @attribute 'leaf \' shape' {round, 'long, thin'}
            @attribute note string
            @attribute seen date "yyyy-MM-dd"
            @attribute class {red,green,blue}
            @data
            """;
        return
        [
            Lines(Header, i => $"{i % 5}.5,{(i % 2 == 0 ? "round" : "'long, thin'")},\"n{i % 2}\",?,{Kind(i)}"),
            Lines(Header, i => $"{{0 {i * i}, 2 n{i % 2}, 4 {Kind(i)}}}, {{2}}"),
        ];
    }

    public static byte[][] Json() =>
    [
        Lines("", i => $$"""{"a": {{i % 5}}.5, "b": {"c": [{{i * i}}, null], "d": true}, "kind": "{{Kind(i)}}"}"""),
        Lines("[ // rows", i => $"[{i % 5}, \"{Kind(i)}\\u00e9\", {i * i}e-1],", "]"),
    ];

    public static byte[][] Npy() =>
    [
        Npy(1, "<f8", "False", "(6, 3)", Values(18, i => BitConverter.GetBytes(i * i / 3.0))),
        Npy(2, "<f4", "True", "(6, 2)", Values(12, i => BitConverter.GetBytes(i * i / 3f))),
        Npy(3, ">i2", "False", "(5, 2)", Values(20, i => [(byte)(i * i % 11)])),
        Npy(1, "|u1", "True", "(8, 3)", Values(24, i => [(byte)(i * i % 3)])),
    ];

    public static byte[][] Packed()
    {
        // Stored text takes damage that deflated text would not survive.
        byte[] gzip = Files.Gzip(Delimited()[0], CompressionLevel.NoCompression);
        return [gzip, Files.Zip(("table.npy", Npy()[0]))];
    }

    public static byte[][] Models()
    {
        Model[] withSchemas = [RegressorOf(Delimited()[2]), OfFormat3(), OfTypedColumns()];
        return
        [
            .. withSchemas.Select(model => model.Bytes()),
            .. Recipes(Recipe.Methods).Select((recipe, i) => recipe.Fit(TableOf(i)).Bytes()),
        ];
    }

    /// <summary>Magnitudes such as $2.5M need the third format.</summary>
    public static Regressor OfFormat3() => RegressorOf(
        Lines("worth,p.mass,kind,y", i => $"${i + 1}.5{"KM"[i % 2]},{i % 5} kg,{Kind(i)},{i * i}.5"));

    public static byte[][] Statistics() => [.. Recipes(Recipe.Supervised).Select((recipe, i) =>
    {
        var statistics = LsSvmStatistics.For(recipe.Fit(TableOf(i)));
        statistics.Add(recipe.Batch(TableOf(i)));
        using var file = new TemporaryFile();
        statistics.Save(file.Path);
        return File.ReadAllBytes(file.Path);
    })];

    /// <summary>The default fit on categories, gaps and dates.</summary>
    public static Regressor OfTypedColumns()
    {
        using var file = new TemporaryFile();
        IEnumerable<string> rows = Enumerable.Range(0, 90).Select(i =>
            $"{(i % 7 == 0 ? "" : $"{i * i % 23}")},{Kind(i)},2020-01-{1 + i % 28:00},{i * i % 23 + 5 * (i % 3)}.5");
        File.WriteAllLines(file.Path, ["a,kind,day,y", .. rows]);
        return TableFile.Read(file.Path).Regress("y", new() { Effort = Effort.Quick });
    }

    private static Regressor RegressorOf(byte[] text)
    {
        using var file = TrainingFile.FromStream(new MemoryStream(text), "sample");
        RowBatch batch = file.ReadAll();
        return LsSvm.Regress(batch.Rows, batch.Targets.Span, new() { Centers = 3, Cost = 1 }).WithSchema(file.Schema);
    }

    private static IEnumerable<Recipe> Recipes(string[] methods)
    {
        KernelKind[] kernels = Enum.GetValues<KernelKind>();
        return methods.Select((name, i) => new Recipe(name, kernels[i % 4], Scales: i % 2 == 0, InSingle: i % 3 == 2));
    }

    private static Table TableOf(int recipe) => recipe is 0 or 4 or 5 ? Larger : Small;

    private static string Kind(int row) => (row % 3) switch { 0 => "red", 1 => "green", _ => "blue" };

    private static byte[] Lines(string top, Func<int, string> row, string bottom = "")
    {
        string[] lines = [top, .. Enumerable.Range(0, 12).Select(row), bottom];
        return Files.Utf8(string.Join('\n', lines).TrimStart('\n'));
    }

    private static byte[] Utf16(byte[] utf8) =>
        [.. Encoding.Unicode.GetPreamble(), .. Encoding.Convert(Encoding.UTF8, Encoding.Unicode, utf8)];

    private static byte[] Values(int count, Func<int, byte[]> value) =>
        [.. Enumerable.Range(0, count).SelectMany(value)];

    private static byte[] Npy(byte version, string type, string columnOrder, string shape, byte[] data)
    {
        // The spaces leave room for the header to change without its length.
        byte[] header = Encoding.ASCII.GetBytes(
            $"{{'descr': '{type}', 'fortran_order': {columnOrder}, 'shape': {shape}, }}".PadRight(117) + "\n");
        byte[] length = BitConverter.GetBytes(header.Length)[..(version == 1 ? 2 : 4)];
        return [0x93, .. "NUMPY"u8, version, 0, .. length, .. header, .. data];
    }
}
