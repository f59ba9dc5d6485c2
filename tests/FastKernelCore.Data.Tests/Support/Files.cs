namespace FastKernelCore.Data.Tests;

internal static partial class Files
{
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
    public static Schema Saved(DataFile file) => Schema.FromJson(file.Schema.ToJson());

    public static double[] Scored(string text, Schema schema, DataOptions? options = null)
    {
        using ScoringFile file = Score(text, schema, options);
        return Values(file);
    }

    public static string ScoringRefusal(string text, Schema schema, DataOptions? options = null) =>
        Assert.Throws<BadDataException>(() => Scored(text, schema, options)).Message;

    public static double[] Encoded(Schema schema, params (string Name, object? Value)[] record)
    {
        double[] row = new double[schema.Features];
        schema.Encode(record.Select(cell => KeyValuePair.Create(cell.Name, cell.Value)), row);
        return row;
    }

    public static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => FormattableString.Invariant(line(i)) + "\n"));

    public static void AssertWarns(DataFile file, string expected) =>
        Assert.Contains(expected, string.Join('\n', file.Warnings));

    public static double[] Values(DataFile file) => file.ReadAll().Rows.Values.ToArray();

    public static string Refusal(byte[] bytes, DataOptions? options = null) => Assert.Throws<BadDataException>(() =>
    {
        using TrainingFile file = Train(bytes, options);
        file.ReadAll();
    }).Message;

    /// <summary>The cells as their format hands them on.</summary>
    public static List<string[]> Texts(byte[] bytes, DataOptions? options = null)
    {
        options ??= new DataOptions();
        using var input = Input.Open(new MemoryStream(bytes), "data", options, CancellationToken.None);
        using RecordReader reader = FormatSniffer.Sniff(input, options, schema: null).Open();
        List<string[]> rows = [];
        while (reader.Read())
            rows.Add([.. Enumerable.Range(0, reader.Numbers.Length).Select(i => reader.Text(i).ToString())]);
        return rows;
    }

    public static byte[] Npy(string type, string order, string shape, IEnumerable<byte> values)
    {
        byte[] header = Utf8($"{{'descr': '{type}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
        return [0x93, .. "NUMPY"u8, 2, 0, (byte)header.Length, 0, 0, 0, .. header, .. values];
    }
}
