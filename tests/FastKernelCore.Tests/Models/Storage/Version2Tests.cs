namespace FastKernelCore.Tests;

/// <summary>
/// Files that format version 2 saved, never to be made anew. The answers are those of tests/consumers/read_model.py.
/// </summary>
public class Version2Tests
{
    private static readonly Rows Kept = new(Version1Tests.Numbers("rows.csv"), 3);

    [Theory]
    [InlineData("classifier")]
    [InlineData("regressor")]
    public void A_kept_file_gives_its_kept_answers(string kind)
    {
        Model model = Model.Load(Version1Tests.Kept(kind + ".fkc", 2));
        Check.Close(Version1Tests.Numbers(kind + ".csv", 2), Samples.Answers(model, Kept), 1e-10);
        Assert.Equal(Learning.All, model.Report.Learned);
        Assert.NotNull(model.Report.Validation);
        if (model is Classifier classifier)
            Check.Close(Version1Tests.Numbers("probabilities.csv", 2), classifier.Probabilities(Kept), 1e-10);
        else
            Assert.InRange(((Regressor)model).IntervalHalfWidth(0.9), 0.1, 0.4);
    }

    [Fact]
    public void Kept_statistics_solve_to_the_model_whose_rows_they_hold() => Check.Close(
        Version1Tests.Numbers("regressor.csv", 2),
        Samples.Answers(LsSvmStatistics.Load(Version1Tests.Kept("statistics.fkc", 2)).Solve(), Kept), 1e-6);

    [Theory]
    [MemberData(nameof(ScoringTests.Kinds), MemberType = typeof(ScoringTests))]
    public void A_file_has_the_lowest_version_that_holds_its_model(string kind) =>
        Assert.Contains($"\"version\":\"{(Samples.LaterKinds.Contains(kind) ? 2 : 1)}\"", Header(Samples.Make(kind)));

    [Fact]
    public void A_Matern_kernel_needs_version_2_and_a_calibration_does_not()
    {
        (Rows rows, int[] labels) = Generate.Blobs(60, 2, 2, 1);
        string HeaderWith(Kernel kernel) => Header(LsSvm.Classify(rows, labels, new() { Kernel = kernel }));
        Assert.Contains("\"version\":\"2\"", HeaderWith(Kernel.Matern32(1)));
        Assert.Contains("\"version\":\"1\"", HeaderWith(Kernel.Gaussian(1)));
    }

    [Fact]
    public void Labels_out_of_order_are_refused()
    {
        (string header, byte[] data) = ModelBytes.Split(Check.Saved(Samples.Make("binary")));
        byte[] swapped = ModelBytes.Join(header.Replace("[-1,2]", "[2,-1]"), data);
        Assert.Contains(
            "classes.labels", Assert.Throws<InvalidDataException>(() => Model.Load(new MemoryStream(swapped))).Message);
    }

    private static string Header(Model model) => ModelBytes.Split(Check.Saved(model)).Header;
}
