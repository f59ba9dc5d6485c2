using System.Runtime.CompilerServices;

namespace FastKernelCore.Data.Tests;

public class SchemaJsonTests
{
    private static readonly Schema Sample = new(
        [SchemaColumn.Numeric("ä", 0.1 + 0.2), SchemaColumn.Text("k", ["a", "\""], [0.25, 0.75]), SchemaColumn.Target("y")],
        hasHeader: false, indexBase: 0);

    [Fact]
    public void A_schema_comes_back_the_same()
    {
        Schema copy = FromJson(null, ToJson(Sample));
        Assert.True(copy.HasSameFeatures(Sample));
        Assert.False(copy.HasSameFeatures(new Schema([SchemaColumn.Numeric("ä")])));
        Assert.Equal((0.1 + 0.2, 0, false, "y"), (copy.Columns[0].Means.Span[0], copy.IndexBase, copy.HasHeader,
            copy.Targets[0]));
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
        Assert.Throws<InvalidDataException>(() => FromJson(null, ToJson(Sample).Replace(good, bad)));

    [Fact]
    public void A_small_file_cannot_ask_for_a_gigabyte_of_feature_names()
    {
        IEnumerable<int> many = Enumerable.Range(0, 5000);
        var column = SchemaColumn.Text("short", many.Select(i => $"c{i}"), many.Select(_ => 0.0));
        string json = ToJson(new Schema([column])).Replace("short", new string('n', 100_000));

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("characters", Assert.Throws<InvalidDataException>(() => FromJson(null, json)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 * json.Length);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    internal static extern string ToJson(Schema schema);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod)]
    internal static extern Schema FromJson(Schema? type, string json);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_LowestFormat")]
    internal static extern int LowestFormat(Schema schema);
}
