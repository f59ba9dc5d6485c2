using System.Text.RegularExpressions;

namespace FastKernelCore.Tests;

public partial class DamagedFileTests
{
    private const string Quote = @"\u0022";

    private static readonly string[] Tokens =
    [
        "0", "1", "2", "7", "-1", "0.5", "1e-320", "1e308", "1e999", "65536", "2147483647", "9223372036854775807",
        "null", "true", "[]", "{}", "[null]", "\"\"",
        Quote + Quote, Quote + "Ratio" + Quote, Quote + "Linear" + Quote, Quote + "other" + Quote,
    ];

    [Fact]
    public void A_file_cut_at_any_length_is_called_cut_short()
    {
        byte[] file = Small("named");
        for (int length = 0; length < file.Length; length++)
            Assert.Contains("cut short", Refusal(file[..length]), StringComparison.Ordinal);
        Assert.Contains("damaged", Refusal([.. file, 0]), StringComparison.Ordinal);
    }

    [Fact]
    public void Any_flipped_bit_is_refused()
    {
        byte[] file = Small("binary");
        for (int bit = 0; bit < 8 * file.Length; bit++)
        {
            file[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Matches("damaged|cut short", Refusal(file));
            file[bit / 8] ^= (byte)(1 << (bit % 8));
        }
    }

    [Theory]
    [InlineData("F64")]
    [InlineData("F16")]
    public void A_newer_version_is_named(string type)
    {
        (string header, byte[] data) = ModelBytes.Split(Small("binary"));
        header = header.Replace("\"version\":\"1\"", "\"version\":\"4\"").Replace("F64", type);
        Assert.Contains("format version 4", Refusal(ModelBytes.Join(header, data)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_report_may_lack_members_and_have_unknown_ones()
    {
        (string header, byte[] data) = ModelBytes.Split(Small("binary"));
        header = header.Replace("notes", "later").Replace("converged", "other");
        FitReport report = Load(ModelBytes.Join(header, data)).Model!.Report;
        Assert.Equal((0, true, 9), (report.Notes.Count, report.Converged, report.Rows));
    }

    // A ' stands for a quote inside a field.
    [Theory]
    [InlineData(
        "binary", "[2,3],\"data_offsets\":[0,48]", "[30000,30000],\"data_offsets\":[0,7200000000]", "cut short")]
    [InlineData("binary", "\"version\":\"1\"", "\"version\":\"0\"", "version")]
    [InlineData("binary", "fastkernelcore", "other", "format")]
    [InlineData("binary", "\"double\"", "\"half\"", "precision")]
    [InlineData("binary", "'labels':[-1,2],", "", "labels")]
    [InlineData("binary", "[-1,2]", "[2,2]", "labels")]
    [InlineData("binary", "'OneVersusOne'", "7", "coding")]
    [InlineData("binary", "'notes':[", "'notes':[null,", "report")]
    [InlineData("ovr", "\"shape\":[2,5]", "\"shape\":[5,2]", "coefficients")]
    [InlineData("regressor", "'sigma':3", "'sigma':4", "kernel")]
    [InlineData("ratio", "'Ratio'", "9", "projection")]
    [InlineData("orthonormal", "'totalVariance':4", "'totalVariance':0", "projection")]
    public void A_file_that_contradicts_itself_is_refused_despite_its_checksum(
        string kind, string old, string changed, string cause)
    {
        (string header, byte[] data) = ModelBytes.Split(Small(kind));
        header = header.Replace(old.Replace("'", Quote), changed.Replace("'", Quote));
        Assert.Contains(cause, Refusal(ModelBytes.Join(header, data)), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(ScoringTests.Kinds), MemberType = typeof(ScoringTests))]
    public void Random_changes_under_a_good_checksum_give_a_working_model_or_a_refusal(string kind)
    {
        (string header, byte[] data) = ModelBytes.Split(Small(kind));
        Match[] tokens = [.. Token().Matches(header).Where(match => match.Index > 40)];
        double[] numbers = [0, -1, 1e-320, 1e39, 1e300, double.NaN, double.PositiveInfinity];
        var random = new SeededRandom(header.Length);
        T Any<T>(T[] items) => items[random.Next(items.Length)];
        const int Trials = 600;
        int loaded = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = header;
            byte[] values = [.. data];
            Match token = Any(tokens);
            string other = trial % 4 == 0 ? Any(tokens).Value : Any(Tokens);
            if (trial % 4 == 3)
                BitConverter.TryWriteBytes(values.AsSpan(8 * random.Next(data.Length / 8)), Any(numbers));
            else
                text = header[..token.Index] + other + header[(token.Index + token.Length)..];

            (Model? model, string? refusal) = Load(ModelBytes.Join(text, values));
            Assert.DoesNotContain("checksum does not match", refusal ?? "", StringComparison.Ordinal);
            if (model is null)
                continue;
            loaded++;
            Exception? error = Record.Exception(() => Use(model));
            Assert.True(error is null or OverflowException, $"{text}\n{error}");
        }
        Assert.InRange(loaded, Trials / 20, Trials / 2);
    }

    private static void Use(Model model)
    {
        Assert.NotNull(Load(Check.Saved(model)).Model);
        Assert.All<object>([model.Report.Method, .. model.Report.Notes, .. model.Report.Tuning], Assert.NotNull);
        Assert.All((model as Classifier)?.ClassNames ?? [], Assert.NotNull);
        Assert.True(((model as Projection)?.ExplainedVariance ?? []).All(double.IsFinite));
        Assert.True(Samples.Answers(model, Generate.NormalRows(2, model.Features, seed: 1)).All(double.IsFinite));
        model.WarmUp();
    }

    private static byte[] Small(string kind) => Check.Saved(Samples.Make(kind, centers: 2));

    private static string Refusal(byte[] file) => Assert.IsType<string>(Load(file).Refusal);

    private static (Model? Model, string? Refusal) Load(byte[] file)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return (Model.Load(new MemoryStream(file)), null);
        }
        catch (InvalidDataException error)
        {
            return (null, error.Message);
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        }
    }

    /// <summary>A word in either kind of quotes, a flat list, a number or a literal.</summary>
    [GeneratedRegex("""
        \\u0022\w+\\u0022|"\w+"|\[[^\[\]]*\](?=,\\)|(?<=[:,\[])(-?[\d.]+(E-\d+)?|null|true)
        """)]
    private static partial Regex Token();
}
