using System.Text.Json;
using System.Text.Json.Serialization;
using Heating = FastKernelCore.Tests.Listings.Heating;

namespace FastKernelCore.Tests;

public class RecordBindingTests
{
    private static readonly Flat Usual =
        new(0.5, 1, 1.5m, DateTime.UnixEpoch, TimeSpan.Zero, true, "Oslo", 150, Heating.Gas);

    [Fact]
    public void A_record_gives_its_numbers_seconds_and_the_places_of_its_levels()
    {
        double[] Row(Flat flat)
        {
            double[] row = new double[9];
            Listings.Regressor.Bind<Flat>().Encode(flat, row);
            return row;
        }

        const double Gap = double.NaN;
        Assert.Equal(
            [2.5, 3, 9.75, 86400, 90, 0, 3, 2, 1],
            Row(new(2.5, 3, 9.75m, new(1970, 1, 2), new(0, 1, 30), false,
                "Llanfairpwllgwyngyll south", 9007199254740993, Heating.Wood)));
        Assert.Equal(
            [Gap, Gap, Gap, Gap, Gap, Gap, Gap, Gap, Gap],
            Row(new(Gap, -999, null, null, null, null, null, null, null)));
        Assert.Equal(
            [-1, -1, -1],
            Row(Usual with { Town = "Llanfairpwllgwyngyll", Zip = 9007199254740992, Heating = (Heating)9 })[6..]);
    }

    [Fact]
    public void Text_members_follow_the_marks_units_and_spellings_of_the_schema()
    {
        string?[] numbers = ["1.5", " 2 ", "", null, "NA", "n/k", "-999", "-999.0", "true", "-"];
        string?[] towns =
            ["Oslo", "OSLO", " oslo. ", "Sa\u0303o Paulo", "A", "a", "B", "?", "", null, new string('x', 900)];
        BoundRegressor<Texts> bound = Listings.Regressor.Bind<Texts>();
        var random = new Random(1);
        string? Any(params string?[] texts) => texts[random.Next(texts.Length)];

        double[] expected = new double[9], actual = new double[9];
        for (int trial = 0; trial < 300; trial++)
        {
            var record = new Texts(
                Any("3e2", "NA", "-"), Any(numbers[..^1]), Any("$1,200.50", "7", null),
                Any("2024-02-29T12:00:00+01:00", "5", ""),
                Any("1:30:00", "60"), Any("False", "1"), Any(towns), Any("150.0", "53111", "1"),
                Any("GAS", "wood", "coal"));
            string?[] cells = [.. typeof(Texts).GetProperties().Select(property => (string?)property.GetValue(record))];
            Listings.Schema.EncodeCompact(bound.Columns.Zip(cells, KeyValuePair.Create), expected);
            bound.Encode(record, actual);
            Assert.Equal(expected, actual);
        }
    }

    [Fact]
    public void Bound_models_answer_as_their_models_do_on_the_encoded_row()
    {
        double[] row = [0.5, 1, 1.5, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0];
        double[] expected = new double[3], actual = new double[3];
        BoundRegressor<Flat> regressor = Listings.Regressor.Bind<Flat>();
        Assert.Equal(regressor.Model.Predict(row), regressor.Predict(Usual));
        Assert.Equal(regressor.Model.Interval(row, 0.9), regressor.Interval(Usual, 0.9));
        Assert.Equal(regressor.Model.Quantile(row, 0.2), regressor.Quantile(Usual, 0.2));

        BoundClassifier<Flat> classifier = Listings.Classifier.Bind<Flat>();
        Assert.Equal(classifier.Model.Predict(row), classifier.Predict(Usual));
        Assert.Equal(classifier.Model.PredictName(row), classifier.PredictName(Usual));
        classifier.Model.Probabilities(row, expected);
        classifier.Probabilities(Usual, actual);
        Assert.Equal(expected, actual);
    }

    [Fact]
    public void A_default_model_answers_alike_for_a_table_its_records_and_their_json()
    {
        var random = new Random(1);
        string?[] towns = ["Oslo", " Bonn", "NA", null];
        Flat[] flats =
        [
            .. Enumerable.Range(0, 120).Select(i => new Flat(
                random.NextDouble(), random.Next(6), i % 7 == 0 ? null : random.Next(900) / 4m,
                DateTime.UnixEpoch.AddHours(random.Next(9000)), TimeSpan.FromSeconds(random.Next(600)), i % 3 == 0,
                towns[random.Next(4)], 100 * random.Next(5), (Heating)random.Next(3))),
        ];
        IEnumerable<double> prices = flats.Select(flat =>
            flat.FloorArea + flat.Rooms + (flat.Town?.Length ?? 0) + (int)flat.Heating! + (flat.Lift == true ? 2 : 0)
            + flat.Built!.Value.Month / 4.0 + flat.Walk!.Value.Minutes / 3.0 + flat.Zip!.Value / 100);
        var table = new Table([.. Table.From(flats).Columns, TableColumn.Numbers("price", prices)]);
        Regressor model = TableFit.Regress(table, "price");

        JsonSerializerOptions web = new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };
        BoundRegressor<Flat> records = model.Bind<Flat>();
        JsonRegressor json = model.BindJson();
        Assert.Equal(9, records.Columns.Count);
        Assert.Equal(model.Predict(table), flats.Select(flat => records.Predict(flat)));
        Assert.Equal(
            model.Predict(table), flats.Select(flat => json.Predict(JsonSerializer.SerializeToUtf8Bytes(flat, web))));
        Check.AllocatesNothing(() => records.Predict(flats[0]));
    }

    [Fact]
    public void New_levels_and_far_numbers_are_told_and_counted_without_allocating()
    {
        BoundRegressor<Flat> bound = Listings.Regressor.Bind<Flat>();
        var cells = new CellStatus[9];
        Flat odd = Usual with { FloorArea = 1e3, Rent = null, Town = "Århus", Zip = 7 };
        bound.Predict(Usual);
        bound.Predict(Usual with { Heating = Heating.Solar });
        bound.Predict(Usual with { Rooms = -50 });
        bound.Predict(odd, cells);
        Assert.Equal(
            "OutsideRange Usual Missing Usual Usual Usual NewCategory NewCategory Usual", string.Join(' ', cells));
        Assert.Equal((2, 2), (bound.RowsWithNewCategory, bound.RowsOutsideRange));
        Check.AllocatesNothing(() => _ = bound.Predict(Usual) + bound.Predict(odd, cells));
    }

    [Fact]
    public void A_struct_with_fields_and_computed_members_allocates_nothing()
    {
        BoundRegressor<Fields> bound = Listings.Regressor.Bind<Fields>();
        var fields = new Fields { floor_area = 0.5f, Town = "Oslo", Heating = Heating.Gas, Zip = 150 };
        Assert.Equal(Listings.Regressor.Bind<Flat>().Predict(Usual), bound.Predict(fields));
        Check.AllocatesNothing(() => bound.Predict(fields));
    }

    [Fact]
    public void A_wrong_or_missing_member_is_named_at_binding()
    {
        static string Refusal<T>(T example, SchemaColumn column)
        {
            Assert.NotNull(example);
            return Assert.Throws<ArgumentException>(() => new RecordEncoder<T>(new Schema([column]))).Message;
        }

        SchemaColumn size = SchemaColumn.Numeric("size"), town = SchemaColumn.Text("town", ["Oslo"], [1]);
        Assert.Contains("no public property or field for 'size'", Refusal(new { Area = 1 }, size));
        Assert.Contains("'Size' of", Refusal(new { Size = Guid.Empty }, size));
        Assert.Contains("holds numbers, which the time 'Size'", Refusal(new { Size = DateTime.UnixEpoch }, size));
        Assert.Contains("which the enum 'Size'", Refusal(new { Size = Heating.Gas }, size));
        Assert.Contains("both 'Size' and 'SIZE'", Refusal(new { Size = 1, SIZE = 2 }, size));
        Assert.Contains("no value of 'Town'", Refusal(new { Town = Heating.Gas }, town));
        Assert.Contains("no value of 'Town'", Refusal(new { Town = 1 }, town));
    }

    [Fact]
    public void A_bad_record_is_refused_with_its_column()
    {
        BoundRegressor<Flat> bound = Listings.Regressor.Bind<Flat>();
        Flat endless = Usual with { FloorArea = double.PositiveInfinity };
        Assert.Contains("'floor_area'", Assert.Throws<ArgumentException>(() => bound.Predict(endless)).Message);
        Assert.Throws<ArgumentNullException>(() => bound.Predict(null!));
        Assert.Throws<ArgumentException>(() => bound.Predict(Usual, new CellStatus[2]));
    }

    [Fact]
    public void Every_key_of_any_length_is_found_and_no_other()
    {
        var random = new Random(1);
        byte[] Key() => [.. Enumerable.Range(0, random.Next(40)).Select(_ => (byte)(random.Next(12) / 11))];

        byte[][] keys = [.. Enumerable.Range(0, 3000).Select(_ => Key()).DistinctBy(Convert.ToHexString)];
        var index = new KeyIndex<int>([.. keys[..1000].Select((key, place) => (key, place))]);
        for (int i = 0; i < keys.Length; i++)
            Assert.Equal(i < 1000 ? i : -1, index.TryFind(keys[i], out int place) ? place : -1);
    }

    private struct Fields
    {
        public float floor_area;
        public string Town;
        public Heating? Heating;
        public short Zip;

        public readonly int Rooms => Zip / 150;

        public readonly double Rent => 3 * floor_area;

        public readonly DateOnly Built => new(1970, 1, Rooms);

        public TimeOnly Walk { get; init; }

        public readonly bool Lift => Town is not null;

        public Guid Id { get; init; }
    }

    private sealed record Flat(
        double FloorArea, int Rooms, decimal? Rent, DateTime? Built, TimeSpan? Walk, bool? Lift, string? Town,
        long? Zip,
        Heating? Heating);

    private sealed record Texts(
        string? FloorArea, string? Rooms, string? Rent, string? Built, string? Walk, string? Lift, string? Town,
        string? Zip,
        string? Heating);
}
