namespace FastKernelCore.Data.Tests;

public class SchemaJsonTests
{
    private static readonly SchemaColumn[] Columns =
    [
        SchemaColumn.Numeric("ä", 0.1 + 0.2),
        SchemaColumn.Text("k", ["a", "\""], [0.25, 0.75]),
        SchemaColumn.Target("y"),
    ];

    private static readonly Schema Sample = new(Columns, hasHeader: false, indexBase: 0);

    [Fact]
    public void A_schema_comes_back_the_same()
    {
        var copy = Schema.FromJson(Sample.ToJson());
        Assert.True(copy.HasSameFeatures(Sample));
        Assert.False(copy.HasSameFeatures(new Schema([SchemaColumn.Numeric("ä")])));
        Assert.Equal([0.1 + 0.2, 0.25, 0.75], copy.Columns.SelectMany(column => column.Means.ToArray()));
        Assert.Equal(0, copy.IndexBase);
        Assert.False(copy.HasHeader);
        Assert.Equal(["y"], copy.Targets);
    }

    [Theory]
    [InlineData("0.25", "1e999")]
    [InlineData("0.25,", "")]
    [InlineData("\"a\"", "null")]
    [InlineData("\"y\"", "\"k\"")]
    [InlineData("target", "other")]
    [InlineData("false", "1")]
    [InlineData("]}", "")]
    public void Damage_is_refused(string good, string bad) =>
        Assert.Throws<InvalidDataException>(() => Schema.FromJson(Sample.ToJson().Replace(good, bad)));

    [Fact]
    public void A_small_file_cannot_ask_for_a_gigabyte_of_feature_names()
    {
        IEnumerable<int> many = Enumerable.Range(0, 5000);
        var column = SchemaColumn.Text("short", many.Select(i => $"c{i}"), many.Select(_ => 0.0));
        string json = new Schema([column]).ToJson().Replace("short", new string('n', 100_000));

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("characters", Assert.Throws<InvalidDataException>(() => Schema.FromJson(json)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 * json.Length);
    }
}
