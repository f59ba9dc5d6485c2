namespace FastKernelCore.Tests;

/// <summary>
/// Files that format version 3 saved, never to be made anew. The answers are those of tests/consumers/read_model.py,
/// in double. The rows have gaps, a new level, and numbers between and beyond the knots.
/// </summary>
public class Version3Tests
{
    [Theory]
    [InlineData("binary", "rows.csv")]
    [InlineData("classes", "rows.csv")]
    [InlineData("solved", "rows.csv")]
    [InlineData("regressor", "dated-rows.csv")]
    public void A_kept_file_gives_its_kept_answers(string kind, string rowsFile)
    {
        Model model = Load(kind);
        var rows = new Rows(Numbers(rowsFile), model.Features);
        double[] kept = Numbers(kind + ".csv");

        Check.Close(kept, Samples.Answers(model, rows), 2e-5);
        Check.Close(kept, [.. Enumerable.Range(0, rows.Count).SelectMany(i => PlainAnswers(model, rows[i]))], 1e-10);
        Assert.Contains("\"version\":\"3\"", ModelBytes.Split(Check.Saved(model)).Header);
    }

    [Fact]
    public void Kept_files_give_their_kept_probabilities_and_quantiles()
    {
        var classifier = (Classifier)Load("classes");
        var regressor = (Regressor)Load("regressor");
        var rows = new Rows(Numbers("rows.csv"), classifier.Features);
        IEnumerable<double[]> dated = Numbers("dated-rows.csv").Chunk(regressor.Features);

        Check.Close(Numbers("probabilities.csv"), classifier.Probabilities(rows), 2e-5);
        Check.Close(Numbers("quantiles.csv"), [.. dated.Select(row => regressor.Quantile(row, 0.9))], 2e-5);
    }

    [Fact]
    public void Kept_statistics_solve_to_the_model_whose_rows_they_hold()
    {
        Model model = LsSvmStatistics.Load(Version1Tests.Kept("statistics.fkc", 3)).Solve();
        Check.Close(Numbers("solved.csv"), Samples.Answers(model, new Rows(Numbers("rows.csv"), model.Features)), 1e-4);
    }

    private static Model Load(string kind) => Model.Load(Version1Tests.Kept(kind + ".fkc", 3));

    private static double[] Numbers(string name) => Version1Tests.Numbers(name, 3);

    private static double[] PlainAnswers(Model model, ReadOnlySpan<double> row)
    {
        ScoringPipeline stored = model.Pipeline;
        var map = (ColumnMap)stored.Map;
        double[] point = new double[map.Dimensions], outputs = [.. stored.Intercepts];
        foreach (ColumnVectors column in map.Columns)
        {
            ReadOnlySpan<double> own = row[map.FirstFeatureOf(column.Input)..];
            bool isLevel = column is LevelVectors && !double.IsNaN(own[0]);
            column.AddTo(point, isLevel ? own[..column.Count].IndexOf(1) : own[0]);
        }
        foreach (CurveVectors curve in stored.Added)
            curve.AddTo(outputs, row[map.FirstFeatureOf(curve.Input)]);

        double[] kernel = Reference.Matrix(stored.Kernel, new Rows(point, point.Length), stored.Centers);
        for (int o = 0; o < outputs.Length; o++)
        {
            outputs[o] += kernel.Select((k, c) => k * stored.Coefficients[c, o]).Sum();
            outputs[o] += point.Select((z, d) => z * (stored.Slopes?[d, o] ?? 0)).Sum();
        }
        if (model is Regressor { Response.Limits: var limits })
            return [Math.Clamp(Math.Exp(outputs[0]), limits[0, 0], limits[1, 0])];
        return outputs.Length == 1 ? [-outputs[0], outputs[0]] : outputs;
    }
}
