using System.Globalization;

namespace FastKernelCore.Tests;

/// <summary>
/// Files that format version 1 saved, never to be made anew. The answers are those of tests/consumers/read_model.py.
/// </summary>
public class Version1Tests
{
    public static TheoryData<string> Kinds => [.. Samples.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_kept_file_gives_its_kept_answers(string kind)
    {
        Model model = Model.Load(Kept(kind + ".fkc"));
        double[] answers = Samples.Answers(model, new Rows(Numbers("rows.csv"), 3));

        Check.Close(Numbers(kind + ".csv"), answers, kind == "single" ? 1e-5 : 1e-12);
        Assert.Equal(kind == "single" ? Precision.Single : Precision.Double, model.Precision);
        Assert.Equal((0.5, new TuningStep(2, 1.5, 3, 0.25)), (model.Report.Cost, model.Report.Tuning[0]));
        Assert.Equal(kind == "named" ? ["colour=red", "colour=blue", "x2"] : null, model.Schema?.FeatureNames);
        if (model is Classifier classifier)
            Assert.Equal((2, "İı<1>"), (classifier.Labels[1], classifier.ClassNames[1]));
    }

    internal static double[] Numbers(string name, int version = 1) =>
        [.. File.ReadLines(Kept(name, version)).SelectMany(line => line.Split(','))
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    internal static string Kept(string name, int version = 1)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "FastKernelCore.sln")))
            root = root.Parent ?? throw new DirectoryNotFoundException("These tests must run inside the checkout.");
        return Path.Combine(root.FullName, "tests", "FastKernelCore.Tests", "Models", $"Version{version}", name);
    }
}
