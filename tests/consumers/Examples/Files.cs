using FastKernelCore;
using FastKernelCore.Data;

namespace Examples;

/// <summary>Fits a file as a table of typed columns, and reads the same file as rows of numbers.</summary>
internal static class Files
{
    public static void Run()
    {
        File.WriteAllLines("train.csv", ["width,shade,kind", .. Enumerable.Range(0, 40).Select(Line)]);
        File.WriteAllLines("new.csv", ["shade,width", "dark,3", "light,35"]);
        FitTable();
        ReadRows();
    }

    private static void FitTable()
    {
        Table table = TableFile.Read("train.csv");
        Classifier model = table.Classify("kind");
        string[] names = model.PredictNames(TableFile.Read("new.csv"));   // columns are matched by name

        Expect.That(names is ["narrow", "wide"], $"the new rows are {string.Join(" and ", names)}");
    }

    private static void ReadRows()
    {
        using var train = TrainingFile.Open("train.csv");
        using var test = ScoringFile.Open("new.csv", train.Schema);
        Rows rows = test.ReadAll().Rows;

        Dictionary<string, object> record = new() { ["width"] = 3, ["shade"] = "dark" };
        double[] features = new double[3];
        train.Schema.Encode(record, features);

        Expect.That(rows[0].SequenceEqual(features), $"the file and the record give ({string.Join(", ", features)})");
    }

    private static string Line(int width)
    {
        string shade = width % 2 == 0 ? "dark" : "light";
        string kind = width < 20 ? "narrow" : "wide";
        return $"{width},{shade},{kind}";
    }
}
