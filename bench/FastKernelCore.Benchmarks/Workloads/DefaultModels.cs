namespace FastKernelCore.Benchmarks;

/// <summary>
/// The arena's contestants on one problem of two classes. Their answer is the labels that they give the test rows.
/// </summary>
internal static class DefaultModels
{
    public static Func<Problem, int, Form> Scoring(Func<ArenaTable, Predictor> fit) => (problem, _) =>
    {
        Func<int, double> predict = fit(TableOf(problem)).Predict;
        double[] labels = new double[problem.ScoredCount];
        return new(() => Fill(labels, predict), () => labels);
    };

    public static Func<Problem, int, Form> Fitting(Func<ArenaTable, Predictor> fit) => (problem, _) =>
    {
        ArenaTable table = TableOf(problem);
        Predictor? model = null;
        return new(() => model = fit(table), () => Fill(new double[problem.ScoredCount], model!.Predict));
    };

    private static double[] Fill(double[] labels, Func<int, double> predict)
    {
        for (int row = 0; row < labels.Length; row++)
            labels[row] = 2 * predict(row) - 1;
        return labels;
    }

    private static ArenaTable TableOf(Problem problem)
    {
        RowBatch Batch(double[] rows, double[] labels) =>
            new(problem.AsRows(rows)) { Labels = Array.ConvertAll(labels, label => label > 0 ? 1 : 0) };

        return new(["-1", "1"], Batch(problem.Rows, problem.Labels), Batch(problem.TestRows, problem.TestLabels));
    }
}
