using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public sealed class TableFileTests : IDisposable
{
    private const double NaN = double.NaN;

    private static readonly string Mixed = "id,zip,mass,town,day,note,label\n" + Lines(600, i =>
        $"{i + 1},0{i % 7},{(i % 9 == 0 ? "-" : $"{i % 31} kg")},{Town(i)},2024-03-{1 + i % 28:00},n{i},{Label(i)}");

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void Every_column_is_typed()
    {
        Table table = Read("a,b,c,d,e\n1,x,2 kg,1970-01-02,1\nNA,,3 kg,,2\n3,w,-,1970-01-03,1.2.3\n");
        Assert.Equal([1, NaN, 3], ((NumberColumn)table["a"]).Values);
        Assert.Equal([1, CategoryColumn.Gap, 0], ((CategoryColumn)table["b"]).Codes);
        Assert.Equal([2, 3, NaN], ((NumberColumn)table["c"]).Values);
        Assert.Equal([86_400, NaN, 172_800], ((NumberColumn)table["d"]).Values);
        Assert.True(((NumberColumn)table["d"]).IsTime);
        Assert.Equal(["1", "1.2.3", "2"], ((CategoryColumn)table["e"]).Levels);
        Assert.Contains("line 4, column 5 ('e'): '1.2.3'", table.Warnings[^1]);
        Assert.Contains(
            "row 2, column 5 ('e'): '1.2.3'", Assert.Throws<ArgumentException>(() => Fit(table, "a")).Message);
    }

    [Theory]
    [InlineData("label", "zip")]
    [InlineData("mass", "zip")]
    [InlineData("town", "mass")]
    public void A_table_gives_what_its_file_gives(string target, string categorical)
    {
        using TrainingFile file = Train(Mixed, new() { Targets = [target], Categorical = [categorical] });
        List<string> warnings = [];
        Dataset data = Dataset.ToFit(Read(Mixed), [target], null, null, null, [], [categorical], warnings);
        AssertSame(file.ReadDataset(), data);
        Assert.Equal(file.TypedWarnings.Select(TableCells.Reworded), warnings);
        Assert.Contains(warnings, warning => warning.Contains("TableFitOptions.Ignore ends this warning"));
        Assert.Equal(TableCells.Reworded(file.TaskReason), data.TaskReason);
    }

    [Theory]
    [InlineData("+1 1:2 4:3\n-1 2:5\n+1 1:1 3:NaN 2000:1\n")]
    [InlineData("1,2,0.5\n3,,1.5\n5,7,2.5\n")]
    [InlineData("@relation r\n@attribute a real\n@attribute b {0,1}\n@attribute c {u,v}\n@attribute d real\n"
        + "@attribute y {p,q}\n@data\n{0 2,2 v}\n{1 1,3 ?,4 q}\n{3 4}\n")]
    public void So_does_sparse_or_nameless_data(string text)
    {
        using TrainingFile file = Train(text);
        Table table = Read(text);
        AssertSame(file.ReadDataset(), Dataset.ToFit(table, [], null, null, null, [], [], []));
        Assert.Equal(Values(file), Dataset.ToScore(file.Schema, table, []).ToRows().Values.ToArray());
        Assert.Equal(text[0] != '1', table.Columns[0] is SparseBlock);
    }

    [Fact]
    public void Sparse_data_is_cut_or_padded_to_the_model()
    {
        using TrainingFile file = Train("1 1:2 3:3\n-1 2:5\n");
        List<string> warnings = [];
        Assert.Equal([0, 7, 0], Dataset.ToScore(file.Schema, Read("1 2:7\n"), warnings).ToRows().Values.ToArray());
        Assert.Equal([1, 0, 0], Dataset.ToScore(file.Schema, Read("1 1:1 9:7\n"), warnings).ToRows().Values.ToArray());
        Assert.Contains("Left out 1 value", Assert.Single(warnings));
    }

    [Fact]
    public void A_sparse_file_takes_memory_in_proportion_to_its_cells()
    {
        File.WriteAllText(_path, Lines(2000, i => $"{i % 2} {1 + i % 97}:1 {20_000 - i % 89}:2"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(2000, Fit(TableFile.Read(_path), "target").Count);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8L * 2000 * 20_000 / 10);
    }

    [Fact]
    public void A_table_from_a_program_is_fitted_and_scored_by_name()
    {
        var table = new Table(
            new NumberColumn("size", [1, NaN, 3, 5]),
            new CategoryColumn("town", [1, 0, CategoryColumn.Gap, 0], ["North", "East"]),
            new NumberColumn("day", [10, 20, NaN, 0]) { IsTime = true },
            new NumberColumn("y", [0.5, 1.5, 2.5, NaN]));
        List<string> warnings = [];
        Dataset data = Dataset.ToFit(table, ["Y"], null, null, null, [], [], warnings);
        Assert.Equal([1, 0, 10, NaN, 1, 20, 3, NaN, NaN], data.ToCompactRows().Values.ToArray());
        Assert.Equal(["Dropped 1 row without a target."], warnings);
        Assert.True(data.Schema.Inputs[2] is { IsTime: true, IsOptional: true });

        var sizes = new NumberColumn("SIZE", [7, 8]);
        var towns = new CategoryColumn("town", [0, 1], ["north", "West"]);
        warnings.Clear();
        Dataset scored = Dataset.ToScore(data.Schema, new Table(towns, sizes), warnings);
        Assert.Equal([7, 1, NaN, 8, -1, NaN], scored.ToCompactRows().Values.ToArray());
        Assert.Collection(warnings, said => Assert.Contains("'day'", said), said => Assert.Contains("'West'", said));
        Assert.Contains("needs 'size'", Refused(() => Dataset.ToScore(data.Schema, new Table(towns), [])));
        var words = new Table(towns, new CategoryColumn("size", [0, 0], ["big"]));
        Assert.Contains("('size'): 'big' is not a number", Refused(() => Dataset.ToScore(data.Schema, words, [])));
        Assert.Contains("the target 'price' names no single column", Refused(() => Fit(table, "price")));

        static string Refused(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;
    }

    [Theory]
    [InlineData("plain", "")]
    [InlineData("\"two\nlines\"", "")]
    [InlineData("plain", "Total,,,\n")]
    [InlineData("plain", "town,note,x,y\n,,,\n# the end\n")]
    public void A_large_file_reads_alike_in_parts_and_in_sequence(string note, string end)
    {
        string text = Large(note) + end;
        using TrainingFile parts = Train(text);
        using TrainingFile sequence = Train(text, new() { Streams = true });
        Assert.Equal(60_000, parts.RowCount);
        Assert.Equal(sequence.TypedWarnings, parts.TypedWarnings);
        AssertSame(Dataset.Join([.. sequence.ReadDatasets()]), parts.ReadDataset());
    }

    [Theory]
    [InlineData("a,b,1.2.3,4\n", "line 60002, column 3 ('x'): '1.2.3'")]
    [InlineData("a,b,1,2,3\n", "line 60002: it has 5 fields")]
    public void A_fault_in_a_later_part_has_its_line(string end, string message) =>
        Assert.Contains(message, Refusal(Utf8(Large("plain") + end)));

    [Fact]
    public void Ranks_that_share_the_rows_learn_the_columns_of_the_whole()
    {
        Table table = Read("day,years,staff,price,town,y\n" + Lines(200, i =>
            $"{1 + i / 8}/3/2024,{Years(i)},{(i == 150 ? "**" : i % 37)},{Price(i)},{Town(i)},{i}.5"));
        Table[] halves = [table.Gather([.. Enumerable.Range(0, 64)]), table.Gather([.. Enumerable.Range(64, 136)])];
        TableScan Agree(TableScan first)
        {
            TableScan second = first.OfNoRows();
            TableScan both = first.OfNoRows();
            second.Add(new TableCells(halves[1]).Read(new HashSet<int>(), []).Single());
            both.Absorb(Wire.Unpack(Wire.Pack(first.Write)));
            both.Absorb(Wire.Unpack(Wire.Pack(second.Write)));
            return both;
        }
        Schema shared = SchemaLearner.Learn(new TableCells(halves[0]), new(), [], Agree).Typed.Schema;
        Schema whole = Fit(table, "y").Schema;
        Assert.Equal(["day", "years", "staff", "price", "town=East", "town=North"], shared.FeatureNames);
        Assert.Equal(TimeNotation.DayFirst, shared.Inputs[0].Notation.Time);
        Assert.Equal(["**"], shared.Inputs[2].Notation.FoundMarks);
        foreach ((SchemaColumn expected, SchemaColumn actual) in whole.Inputs.Zip(shared.Inputs))
            Assert.Equal(1, actual.Means.Span[0] / expected.Means.Span[0], 1e-12);

        static string Years(int row) => row % 50 == 0 ? ">40" : $"{row % 41}";
        static string Price(int row) => $"${1 + row % 30}{(row < 100 ? 'K' : 'M')}";
    }

    private static string Town(int row) =>
        (row % 50, row % 2) switch { (0, _) => "north", (_, 0) => "North", _ => "East" };

    private static string Label(int row) => (row % 11) switch { 0 => "", < 5 => "+1", _ => "-1" };

    private static string Large(string note) => "town,note,x,y\r\n"
        + Lines(60_000, i => $"{Town(i)},{note},{(i % 13 == 0 ? "" : Math.Sin(i))},{i * 0.5}\r");

    private static Dataset Fit(Table table, string target) =>
        Dataset.ToFit(table, [target], null, null, null, [], [], []);

    private static void AssertSame(Dataset expected, Dataset actual)
    {
        Assert.Equal(expected.Schema.ToJson(), actual.Schema.ToJson());
        Assert.Equal(expected.ToCompactRows().Values.ToArray(), actual.ToCompactRows().Values.ToArray());
        Assert.Equal(expected.ClassNames, actual.ClassNames);
        Assert.Equal(expected.Labels.ToArray(), actual.Labels.ToArray());
        Assert.Equal(expected.Targets.ToArray(), actual.Targets.ToArray());
    }

    private Table Read(string text)
    {
        File.WriteAllText(_path, text);
        return TableFile.Read(_path);
    }
}
