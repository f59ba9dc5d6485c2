using System.Globalization;

namespace FastKernelCore.Tests;

public class TableSourceTests
{
    private enum Size : byte
    {
        Small = 1,
        Large = 200,
    }

    [Flags]
    private enum Extras : long
    {
        None = 0,
        Roof = 1,
        Hook = 1L << 40,
    }

    private interface INamed
    {
        string Name { get; }
    }

    [Fact]
    public void Arrays_are_copied_and_read_back_with_their_gaps()
    {
        double[] prices = [1.5, double.NaN];
        var table = new Table(
            TableColumn.Numbers("price", prices),
            TableColumn.Numbers("rooms", [3, 4]),
            TableColumn.Numbers("area", [null, 7.25]),
            TableColumn.Categories("town", [" Oslo ", ""]),
            TableColumn.Times("day", [new DateOnly(2001, 9, 9), null]),
            TableColumn.Times("at", [new DateTimeOffset(2001, 9, 9, 3, 46, 40, TimeSpan.FromHours(2)), default]),
            TableColumn.Durations("wait", [TimeSpan.FromMinutes(1.5), null]));
        prices[0] = 9;
        Assert.Equal("1.5|3||Oslo|2001-09-09T00:00:00Z|2001-09-09T01:46:40Z|90", Cells(table, 0));
        Assert.Equal("|4|7.25|||0001-01-01T00:00:00Z|", Cells(table, 1));
        Assert.Equal(1e9, table["at"].GetNumber(0));
        Assert.Throws<InvalidOperationException>(() => table["town"].GetNumber(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => table["town"].GetText(2));
    }

    [Fact]
    public void A_sparse_block_holds_the_cells_of_its_rows()
    {
        var block = TableColumn.Sparse("words", 4, [0, 2, 2, 3], [0, 3, 1], [5, 6, double.NaN]);
        Assert.Equal(
            [5, 0, 0, 6, 0, 0, 0, 0, 0, double.NaN, 0, 0],
            Enumerable.Range(0, 12).Select(cell => block.GetNumber(cell / 4, cell % 4)));
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0, 4 }, 1, "row 1 (counted from 0): the index 4")]
    [InlineData(new[] { 0, 2 }, new[] { 1, 1 }, 1, "row 0 (counted from 0): the index 1 follows 1")]
    [InlineData(new[] { 0, 3, 2 }, new[] { 0, 1 }, 1, "row 0 (counted from 0): its cells")]
    [InlineData(new[] { 0, 1 }, new[] { 0, 1 }, 1, "must run from 0 to its 2")]
    [InlineData(new[] { 0, 2 }, new[] { 0 }, 1, "1 indices for 2 values")]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0, 1 }, double.NegativeInfinity,
        "row 1 (counted from 0): the value is -Inf")]
    public void A_bad_sparse_block_is_refused_with_its_place(int[] starts, int[] indices, double last, string fault)
    {
        string message = Refusal(() => TableColumn.Sparse("words", 4, starts, indices, [1, last]));
        Assert.Contains("'words'", message);
        Assert.Contains(fault, message);
    }

    [Fact]
    public void Records_give_a_column_of_every_supported_type_in_any_culture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        try
        {
            const string Expected = "a|Large|Roof, Hook|1|-1|2|-3|4|-5|6|-7|8|-9|10|-11|12|0.5|1.5|2.5|3.5|"
                + "2020-01-02T03:04:05.5Z|2020-01-02T00:00:00Z|2020-01-02T01:00:00Z|3723|86400";
            Assert.Equal(Expected, Cells(Table.From([new Everything()]), 0));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_time_counts_as_its_clock_shows_it_whatever_its_kind()
    {
        DateTime instant = DateTime.UnixEpoch.AddSeconds(1e9);
        DateTime[] times = [.. Enum.GetValues<DateTimeKind>().Select(kind => DateTime.SpecifyKind(instant, kind))];
        TableColumn column = Table.From(times.Select(time => new { time }))["time"];
        Assert.Equal([1e9, 1e9, 1e9], Enumerable.Range(0, 3).Select(row => column.GetNumber(row)));
    }

    [Fact]
    public void Nulls_are_gaps_in_structs_and_in_computed_members()
    {
        Table table = Table.From(
            [new Sparse(Size.Small, 2, DateTimeOffset.UnixEpoch) { Note = "x", Cost = 1.25m }, default]);
        Assert.Equal("Small|2|1970-01-01T00:00:00Z|Small|4|x|1.25", Cells(table, 0));
        Assert.Equal("||||||", Cells(table, 1));
    }

    [Fact]
    public void A_derived_record_answers_for_its_own_getters()
    {
        Assert.Equal("own|7|2", Cells(Table.From<Animal>([new Dog { Legs = 7, Age = 2 }]), 0));
        Assert.Equal("own", Cells(Table.From<INamed>([new Dog()]), 0));
        Table dogs = Table.From([new Dog { Legs = 4, Weight = -1 }]);
        Assert.Equal(["own", "4", "0"], ((string[])["Name", "Legs", "Weight"]).Select(name => dogs[name].GetText(0)));
    }

    [Fact]
    public void Bad_records_are_named()
    {
        Assert.Contains("'Id'", Refusal(() => Table.From([new { Size = 1, Id = Guid.Empty }])));
        Assert.Contains("'x', row 1", Refusal(() => Table.From([new { x = 1f }, new { x = float.PositiveInfinity }])));
        Assert.Contains("'x', row 0", Refusal(() => TableColumn.Numbers("x", [double.PositiveInfinity])));
        Assert.Contains("Record 1", Refusal(() => Table.From([new Dog(), null])));
        Assert.Contains("no public", Refusal(() => Table.From([1.5])));
    }

    private static string Refusal(Func<object> make) => Assert.Throws<ArgumentException>(make).Message;

    private static string Cells(Table table, int row) =>
        string.Join('|', table.Columns.Select(column => column.GetText(row)));

    private record struct Sparse(Size? Size, int? Count, DateTimeOffset? At)
    {
        public string? Note;
        public decimal? Cost;

        public readonly Size? Again => Size;

        public readonly double? Twice => 2 * Count;
    }

    private sealed record Everything(
        string Text = "a", Size Size = Size.Large, Extras Extras = Extras.Roof | Extras.Hook, bool Truth = true,
        sbyte A = -1, byte B = 2, short C = -3, ushort D = 4, int E = -5, uint F = 6, long G = -7, ulong H = 8,
        nint I = -9, nuint J = 10)
    {
        public Int128 K { get; } = -11;

        public UInt128 L { get; } = 12;

        public Half M { get; } = (Half)0.5;

        public float N { get; } = 1.5f;

        public double O { get; } = 2.5;

        public decimal P { get; } = 3.5m;

        public DateTime Time { get; } = new(2020, 1, 2, 3, 4, 5, 500);

        public DateOnly Day { get; } = new(2020, 1, 2);

        public DateTimeOffset Zoned { get; } = new(2020, 1, 2, 3, 0, 0, TimeSpan.FromHours(2));

        public TimeOnly Hour { get; } = new(1, 2, 3);

        public TimeSpan Span { get; } = TimeSpan.FromDays(1);

        public int this[int index] => index + E;
    }

    private abstract class Animal : INamed
    {
        public int Age;

        public virtual string Name { get; } = "inherited";

        public int Legs { get; init; }
    }

    private sealed class Dog : Animal
    {
        public override string Name => "own";

        public double Weight { get => Math.Max(field, 0); init; }
    }
}
