using System.Globalization;

namespace FastKernelCore.Benchmarks;

/// <summary><c>fkc predict</c> of ten rows of a default model, from the start of its process to the end.</summary>
internal static class ToolCalls
{
    private const string Runtime = "linux-x64";

    private static Child OnRuntime =>
        new Child("dotnet", Path.Combine(AppContext.BaseDirectory, "fkc.dll")).Without(GateRound.Steadying);

    public static Form Predict(Problem problem, int threads) => Predict(OnRuntime, problem);

    public static Form PredictAheadOfTime(Problem problem, int threads) =>
        Predict(new Child(Checkout.PathOf($"artifacts/publish/{Runtime}-aot/fkc")), problem);

    /// <summary>A thousand generated rows to train on.</summary>
    public static Problem Table(Datasets data) => new Datasets(null, 0.011).Csv();

    public static Problem PublishedTable(Datasets data)
    {
        new Child(Checkout.PathOf("build.sh")).Run("publish", Runtime, "--aot");
        return Table(data);
    }

    private static Form Predict(Child fkc, Problem problem)
    {
        string table = problem.DataFile!, model = table + ".fkc", rows = table + ".ten.csv", output = "";
        fkc.Run("train", table, "--task", "regress", "--centers", "64", "-o", model);
        File.WriteAllLines(rows, File.ReadLines(table).Take(11));
        double[] Printed() =>
            [.. output.Trim().Split('\n').Skip(1).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];

        return new(() => output = fkc.Run("predict", model, rows).Output, Printed);
    }
}
