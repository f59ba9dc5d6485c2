using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet.Tests;

public class DataViewTableTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void A_data_frames_nulls_are_gaps_in_every_type()
    {
        IDataView frame = new DataFrame(
            new DoubleDataFrameColumn("price", new double?[] { 1.5, null, 0 }),
            new Int32DataFrameColumn("rooms", new int?[] { 3, null, 0 }),
            new BooleanDataFrameColumn("sold", new bool?[] { true, null, false }),
            new DateTimeDataFrameColumn("day", new DateTime?[] { new(2024, 1, 2), null, DateTime.UnixEpoch }),
            new StringDataFrameColumn("town", ["Oslo", null, "Bonn"]));
        Table table = frame.ToTable();
        Assert.Equal(
            ["1.5||0", "3||0", "1||0", "2024-01-02T00:00:00Z||1970-01-01T00:00:00Z", "Oslo||Bonn"],
            table.Columns.Select(Cells));
        Assert.Equal((ColumnKind.Time, ColumnKind.Category), (table["day"].Kind, table["town"].Kind));
    }

    [Fact]
    public void Keys_take_their_values_and_a_hidden_column_is_left_out()
    {
        IDataView data = Sales();
        data = _ml.Transforms.Conversion.MapValueToKey("Town")
            .Append(_ml.Transforms.Conversion.MapValueToKey("Zip")).Fit(data).Transform(data);
        Table table = data.ToTable();
        Assert.Equal("Oslo||Bonn", Cells(table["Town"]));
        Assert.Equal((ColumnKind.Category, "150|53111|150"), (table["Zip"].Kind, Cells(table["Zip"])));
    }

    [Fact]
    public void A_vector_gives_a_column_for_each_slot_or_one_sparse_block()
    {
        Table table = Sales().ToTable("Size", "Words");
        Assert.Equal(["Size[0]", "Size[1]", "Words"], table.Columns.Select(column => column.Name));
        Assert.Equal("2||0", Cells(table["Size[1]"]));
        TableColumn words = table["Words"];
        Assert.Equal((ColumnKind.Sparse, 1000), (words.Kind, words.Width));
        Assert.Equal([0, 7, 0], Enumerable.Range(0, 3).Select(row => words.GetNumber(row, 101)));

        IDataView towns = _ml.Transforms.Categorical.OneHotEncoding("Town").Fit(Sales()).Transform(Sales());
        Assert.Equal("0|0|1", Cells(towns.ToTable("Town")["Town.Bonn"]));
    }

    [Fact]
    public void Bad_columns_are_named()
    {
        string Refusal(IDataView data, string name) =>
            Assert.Throws<ArgumentException>(() => data.ToTable(name)).Message;

        IDataView tokens = _ml.Transforms.Text.TokenizeIntoWords("Town").Fit(Sales()).Transform(Sales());
        Assert.Contains("'Town' is a Vector<String>", Refusal(tokens, "Town"));
        Assert.Contains("no column 'Price'", Refusal(tokens, "Price"));
        Assert.Contains("'Size', row 2", Refusal(Sales(float.PositiveInfinity), "Size"));
    }

    private static string Cells(TableColumn column) =>
        string.Join('|', Enumerable.Range(0, column.Count).Select(row => column.GetText(row)));

    private IDataView Sales(float last = 0) => _ml.Data.LoadFromEnumerable<Sale>(
    [
        new() { Town = "Oslo", Zip = 150, Size = [1, 2], Words = new(1000, 1, [6], [100]) },
        new() { Town = "", Zip = 53111, Size = [3, float.NaN], Words = new(1000, 1, [7], [101]) },
        new() { Town = "Bonn", Zip = 150, Size = [5, last], Words = new(1000, 0, null, null) },
    ]);

    private sealed class Sale
    {
        public string? Town { get; init; }

        public int Zip { get; init; }

        [VectorType(2)]
        public float[]? Size { get; init; }

        [VectorType(1000)]
        public VBuffer<float> Words { get; init; }
    }
}
