using System.Text;
using System.Text.Json;

namespace FastKernelCore.Tests;

public class JsonBindingTests
{
    private const string Usual = """
        {"floor_area":0.5,"rooms":1,"rent":1.5,"built":0,"walk":0,"lift":true,"town":"Oslo","zip":150,"heating":"gas"}
        """;

    private static readonly JsonRegressor Bound = Listings.Regressor.BindJson(new() { MaxBytes = 5000 });

    [Fact]
    public void Json_gives_the_values_of_the_schemas_own_encoding_or_its_refusal()
    {
        string[] values =
        [
            "1", "-0.1234567890123456789e2", "150", "150.0", "-999", "1e999", "null", "true", "false",
            "\"\"", "\"NA\"", "\"n/k\"",
            "\"$3\"", "\"3 kg\"", "\" 2 \"", "\"Oslo\"", "\"S\\u00e3o Paulo\"", "\"são paulo\"",
            "\"WOOD\"", "\"1:30:00\"",
            "\"2024-02-29\"", "\"2024-02-29T01:02:03.5Z\"", "\"2024-02-29T01:02:03-05:00\"",
            $"\"{new string('é', 400)}\"",
        ];
        double[] expected = new double[9], actual = new double[9];
        var usual = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(Usual)!;
        int refused = 0;
        foreach ((string name, string value) in usual.Keys.SelectMany(name => values.Select(value => (name, value))))
        {
            string json = Usual.Replace(
                $"\"{name}\":{usual[name].GetRawText()}", $"\"{name}\":{value}", StringComparison.Ordinal);
            var record = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(json)!;
            if (Record.Exception(() => Listings.Schema.EncodeCompact(record, expected)) is not null)
            {
                Assert.Contains($"'{name}'", Refusal(json));
                refused++;
                continue;
            }
            Bound.Encode(Encoding.UTF8.GetBytes(json), actual);
            Assert.True(expected.AsSpan().SequenceEqual(actual), $"{json} gives {string.Join(' ', actual)}");
        }
        Assert.InRange(refused, 20, 100);
    }

    [Fact]
    public void Other_fields_spellings_and_new_levels_allocate_nothing()
    {
        byte[] json = Encoding.UTF8.GetBytes("\uFEFF" + Usual
            .Replace("\"town\":\"Oslo\"", "\"T\\u004FWN\":\"Malm\\u00f6\",\"id\":[1,{\"zip\":2}],\"more\":{\"a\":null}")
            .Replace("\"built\":0", "\"Built\":\"1970-01-01T01:00:01+01:00\""));
        var cells = new CellStatus[9];
        Check.AllocatesNothing(() => Bound.Predict(json, cells));
        Assert.Equal(6, Array.FindIndex(cells, cell => cell != CellStatus.Usual));
        Assert.Equal(
            Listings.Regressor.Predict([0.5, 1, 1.5, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0]), Bound.Predict(json));
    }

    [Fact]
    public void An_absent_field_is_an_error_or_a_gap()
    {
        Assert.Contains("lacks 'rooms', 'rent'", Refusal("""{"floor_area":1}"""));
        double[] row = new double[9];
        Listings.Classifier.BindJson(new() { AllowAbsentFields = true }).Encode("""{"floor_area":1}"""u8, row);
        Assert.Equal([1, .. Enumerable.Repeat(double.NaN, 8)], row);
    }

    [Fact]
    public void Nested_values_have_the_names_of_their_paths()
    {
        var schema = new Schema(
            ((string[])["leaf.width", "band[1]", "a[0].b"]).Select(name => SchemaColumn.Numeric(name)));
        double[] row = new double[3];
        new JsonEncoder(schema, new()).Encode(
            """{"leaf":{"a_name_that_is_longer_than_any":[[9]],"Width":1},"band":[9,2,9],"a":[{"b":3},{"b":9}]}"""u8,
            row);
        Assert.Equal([1, 2, 3], row);
    }

    [Theory]
    [InlineData("", "malformed")]
    [InlineData("[1]", "one object")]
    [InlineData("""{"rooms":1,""", "malformed after byte")]
    [InlineData(Usual + " {}", "malformed")]
    [InlineData("""{"town":"\ud800"}""", "malformed")]
    [InlineData("""{"rooms":1,"ROOMS":null}""", "'rooms' twice")]
    [InlineData("""{"town":["Oslo"]}""", "'town' needs one value")]
    public void Bad_json_is_refused_with_its_cause(string json, string cause) => Assert.Contains(cause, Refusal(json));

    [Fact]
    public void Json_that_is_too_long_too_deep_or_damaged_is_refused()
    {
        Assert.Contains("limit of 5000", Refusal(Usual + new string(' ', 5000)));
        Assert.Contains("depth", Refusal("{\"a\":" + new string('[', 100)));
        var random = new Random(1);
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] json = Encoding.UTF8.GetBytes(Usual);
            json[random.Next(json.Length)] = (byte)random.Next(256);
            Exception? error = Record.Exception(() => Assert.True(double.IsFinite(Bound.Predict(json))));
            Assert.True(error is null or ArgumentException, $"{Convert.ToHexString(json)}: {error}");
        }
    }

    private static string Refusal(string json) =>
        Assert.Throws<ArgumentException>(() => Bound.Predict(Encoding.UTF8.GetBytes(json))).Message;
}
