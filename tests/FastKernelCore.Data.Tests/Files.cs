using System.IO.Compression;
using System.Text;

namespace FastKernelCore.Data.Tests;

internal static class Files
{
    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static TrainingFile Train(byte[] bytes, DataOptions? options = null) =>
        TrainingFile.FromStream(new MemoryStream(bytes), "data", options);

    public static TrainingFile Train(string text, DataOptions? options = null) => Train(Utf8(text), options);

    public static ScoringFile Score(byte[] bytes, Schema schema, DataOptions? options = null) =>
        ScoringFile.FromStream(new MemoryStream(bytes), "data", schema, options);

    public static ScoringFile Score(string text, Schema schema, DataOptions? options = null) =>
        Score(Utf8(text), schema, options);

    public static string Case(string name) =>
        new StreamReader(typeof(Files).Assembly.GetManifestResourceStream(name)!).ReadToEnd();

    /// <summary>The schema as it comes back from a model file.</summary>
    public static Schema Saved(DataFile file) => SchemaJsonTests.FromJson(null, SchemaJsonTests.ToJson(file.Schema));

    public static double[] Scored(string text, Schema schema, DataOptions? options = null)
    {
        using ScoringFile file = Score(text, schema, options);
        return Values(file);
    }

    public static double[] Encoded(Schema schema, params (string Name, object? Value)[] record)
    {
        double[] row = new double[schema.Features];
        schema.Encode(record.Select(cell => KeyValuePair.Create(cell.Name, cell.Value)), row);
        return row;
    }

    public static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => FormattableString.Invariant(line(i)) + "\n"));

    public static void AssertWarns(DataFile file, string expected) => Assert.Contains(expected, string.Join('\n', file.Warnings));

    public static double[] Values(DataFile file) => file.ReadAll().Rows.Values.ToArray();

    public static string Refusal(byte[] bytes, DataOptions? options = null) => Assert.Throws<BadDataException>(() =>
    {
        using TrainingFile file = Train(bytes, options);
        file.ReadAll();
    }).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in files)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using Stream stream = entry.Open();
                stream.Write(bytes);
            }
        }
        return packed.ToArray();
    }

    public static byte[] Npy(string type, string order, string shape, IEnumerable<byte> values)
    {
        byte[] header = Utf8($"{{'descr': '{type}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
        return [0x93, .. "NUMPY"u8, 2, 0, (byte)header.Length, 0, 0, 0, .. header, .. values];
    }
}
