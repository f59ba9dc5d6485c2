using System.Globalization;
using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class TimeTests
{
    private const double Day = 86_400;

    // From date -u +%s -d 2024-03-15 and -d 2024-02-01.
    private const double March15 = 1_710_460_800, February1 = 1_706_745_600;

    [Theory]
    [InlineData("2024-03-15", 0)]
    [InlineData("2024/3/15", 0)]
    [InlineData("2024.03.15", 0)]
    [InlineData("2024年3月15日", 0)]
    [InlineData("2024-Mar-15", 0)]
    [InlineData("15.03.2024", 0)]
    [InlineData("15. 3. 2024", 0)]
    [InlineData("3/15/24", 0)]
    [InlineData("15-MAR-24", 0)]
    [InlineData("15Mar2024", 0)]
    [InlineData("15th March 2024", 0)]
    [InlineData("Friday, March 15, 2024", 0)]
    [InlineData("2024-03", -14 * Day)]
    [InlineData("Mar-2024", -14 * Day)]
    [InlineData("2024-03-15 07:05", 25_500)]
    [InlineData("2024-03-15T07:05:09.25Z", 25_509.25)]
    [InlineData("2024-03-15T07:05:09+02:00", 18_309)]
    [InlineData("2024-03-15 07:05:09 -0130", 30_909)]
    [InlineData("20240315T070509Z", 25_509)]
    [InlineData("3/15/2024 12:05:00 AM", 300)]
    [InlineData("Mar 15, 2024 at 1:05 pm", 47_100)]
    [InlineData("Fri, 15 Mar 2024 07:05:09 GMT", 25_509)]
    [InlineData("Fri Mar 15 07:05:09 UTC 2024", 25_509)]
    [InlineData("15/Mar/2024:07:05:09 +0000", 25_509)]
    public void A_date_is_Unix_seconds(string text, double sinceMarch15) =>
        Assert.Equal(March15 + sinceMarch15, TimeText.Seconds(text, TimeNotation.Date));

    [Theory]
    [InlineData("1:30", 5400)]
    [InlineData("-0:00:01.5", -1.5)]
    [InlineData("1000:00:01", 3_600_001)]
    [InlineData("1:23.5", 83.5)]
    [InlineData("2:15 PM", 51_300)]
    [InlineData("1.02:00:00", 93_600)]
    [InlineData("2 days 00:00:03", 172_803)]
    [InlineData("-1 days +23:00:00", -3600)]
    [InlineData("P1DT1H30M0.5S", 91_800.5)]
    public void A_duration_is_seconds(string text, double seconds) =>
        Assert.Equal(seconds, TimeText.Seconds(text, TimeNotation.Duration));

    [Theory]
    [InlineData("2023-02-29")]
    [InlineData("13/13/2024")]
    [InlineData("1.2.10")]
    [InlineData("10.0.0.1")]
    [InlineData("16:9")]
    [InlineData("12:60")]
    [InlineData("555-12-3456")]
    [InlineData("2024-03-15 25:00")]
    [InlineData("2024-03-15 x")]
    [InlineData("Marble 2024")]
    [InlineData("P12")]
    [InlineData("P1M")]
    [InlineData("999999999:00")]
    public void Other_text_is_no_time(string text) => Assert.Equal(default, TimeText.Read(text));

    [Fact]
    public void Random_dates_read_as_the_framework_wrote_them_without_allocating()
    {
        var random = new Random(1);
        foreach (string format in (string[])["o", "R", "u", "MM/dd/yyyy h:mm:ss tt", "MMMM d, yyyy HH:mm:ss"])
        {
            for (int i = 0; i < 200; i++)
            {
                long seconds = random.NextInt64(-2_000_000_000, 4_000_000_000);
                string text =
                    DateTimeOffset.FromUnixTimeSeconds(seconds).ToString(format, CultureInfo.InvariantCulture);
                Assert.Equal(seconds, TimeText.Seconds(text, TimeNotation.MonthFirst));
                long before = GC.GetAllocatedBytesForCurrentThread();
                TimeText.Seconds(text, TimeNotation.MonthFirst);
                Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            }
        }
    }

    [Theory]
    [InlineData("01/02/2024", "15/03/2024", null)]
    [InlineData("02/01/2024", "03/15/2024", null)]
    [InlineData("01.02.2024", "02.02.2024", null)]
    [InlineData("01/02/2024", "02/02/2024", true)]
    [InlineData("02/01/2024", "02/02/2024", false)]
    public void The_whole_column_or_an_option_decides_the_order(string first, string last, bool? dayFirst)
    {
        using TrainingFile file = Train(Dates(first, last), new() { DayFirst = dayFirst });
        Assert.Equal([0, February1], file.ReadDataset().ToRows()[0].ToArray());
        Assert.Equal(1, file.Schema.Features);
        Assert.Empty(file.TypedWarnings);
    }

    [Theory]
    [InlineData("01/02/2024", "02/02/2024", "DataOptions.DayFirst")]
    [InlineData("15/03/2024", "03/15/2024", "'03/15/2024' has its month first")]
    [InlineData("2024-03-15", "2024-03-32", "'2024-03-32' on line 11 is none")]
    public void Dates_in_doubt_are_left_out_with_the_reason(string first, string last, string reason)
    {
        using TrainingFile file = Train(Dates(first, last));
        Assert.Equal(1, file.TypedSchema.Features);
        Assert.Contains(reason, Assert.Single(file.TypedWarnings));
    }

    [Fact]
    public void A_file_to_score_shows_its_own_order_or_takes_that_of_training()
    {
        using TrainingFile iso = Train(Dates("2024-02-01", "unknown"));
        using TrainingFile british = Train(Dates("01/02/2024", "15/03/2024"));
        Schema schema = Schema.FromJson(iso.TypedSchema.ToJson());
        Assert.Equal(February1, Scored(Dates("02/01/2024", "03/15/2024", rows: 1000), schema)[1]);
        Assert.Equal(February1, Scored(Dates("02/01/2024", "03/15/2024"), british.TypedSchema)[1]);
        Assert.Equal([1, February1], Scored("x,day\n1,01/02/2024\n", Schema.FromJson(british.TypedSchema.ToJson())));
        Assert.Equal([1, February1], Scored("x,day\n1,01/02/2024\n", schema, new() { DayFirst = true }));
        Assert.Equal([1, double.NaN], Scored("x,day\n1,unknown\n", schema));
        Assert.Contains("DataOptions.DayFirst", ScoringRefusal("x,day\n1,01/02/2024\n", schema));
        Assert.Contains("'45323' is not a date", ScoringRefusal("x,day\n1,45323\n", schema));
    }

    [Fact]
    public void A_record_gives_times_as_text_or_as_values()
    {
        using TrainingFile file = Train("day,took,y\n" + Lines(30, i => $"2024-03-{i + 1:00},{i}:00:30,{i * 0.5}"));
        Schema schema = Schema.FromJson(file.TypedSchema.ToJson());
        object[] days =
        [
            "15 Mar 2024", March15, new DateOnly(2024, 3, 15), new DateTime(2024, 3, 15, 0, 0, 0, DateTimeKind.Local),
            new DateTimeOffset(2024, 3, 15, 2, 0, 0, TimeSpan.FromHours(2)),
        ];
        foreach (object day in days)
            Assert.Equal([March15, 90], Encoded(schema, ("day", day), ("took", TimeSpan.FromSeconds(90))));
        Assert.Equal([double.NaN, 90], Encoded(schema, ("took", "0:01:30")));
        Assert.Equal(14.5 * 3600 + 30, schema.Inputs[1].Means.Span[0]);
        Assert.Contains(
            "needs a date", Assert.Throws<ArgumentException>(() => Encoded(schema, ("day", "soon"))).Message);
        Assert.Contains("no column is left", Assert.Throws<BadDataException>(() => file.ReadAll()).Message);
    }

    [Fact]
    public void Durations_can_be_the_target_and_declared_dates_a_column()
    {
        using TrainingFile laps = Train("x,took\n" + Lines(30, i => $"{i % 3},1:{i:00}.5"));
        Assert.Equal([60.5, 61.5], laps.ReadAll().Targets[..2].ToArray());
        using TrainingFile arff =
            Train("@relation r\n@attribute d date\n@attribute x real\n@attribute y real\n@data\n2024-03-15,1,2.5\n");
        Assert.Equal([March15, 1], arff.ReadDataset().ToRows().Values.ToArray());
        Assert.Equal([1], Values(arff));
    }

    private static string Dates(string first, string last, int rows = 10) =>
        "x,day,y\n" + Lines(rows, i => $"{i % 3},{(i < rows - 1 ? first : last)},{i * 0.5}");
}
