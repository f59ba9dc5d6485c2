namespace FastKernelCore.Tests;

public class TableEvaluationTests
{
    private static readonly TableFitOptions Quick = new() { Effort = Effort.Quick };

    [Fact]
    public void A_regressor_is_measured_on_the_rows_that_have_a_target()
    {
        (Table train, Table test) = MadeTables.Split("prices", 100, 1);
        Regressor model = train.Regress("y", Quick);
        double[] truth = MadeTables.Numbers(test);
        truth[3] = double.NaN;
        double[] errors = [.. model.Predict(test).Zip(truth, (a, b) => Math.Abs(a - b)).Where(double.IsFinite)];

        RegressionMetrics metrics = model.Evaluate(new Table(TableColumn.Numbers("y", truth), test["b"], test["a"]));

        Assert.Equal(test.Count - 1, metrics.Rows);
        Assert.Equal(errors.Average(), metrics.MeanAbsoluteError, 9);
        Assert.Equal(errors.Max(), metrics.MaxError);
        Assert.Equal(["a", "b"], model.Columns);
        Assert.Equal(model.Quantiles(test, 0.25), model.Intervals(test, 0.5).Select(interval => interval.Lower));
        Assert.Equal(model.Quantiles(test, 0.75), model.Intervals(test, 0.5).Select(interval => interval.Upper));

        string Refusal(params TableColumn[] columns) =>
            Assert.ThrowsAny<ArgumentException>(() => model.Evaluate(new Table(columns))).Message;
        TableColumn empty = TableColumn.Numbers("y", truth.Select(_ => double.NaN));
        Assert.Contains("the target 'y'", Refusal(test["a"], test["b"]));
        Assert.Contains("row has a target", Refusal(test["a"], test["b"], empty));
    }

    [Fact]
    public void A_classifier_is_measured_by_class_name_and_gets_an_unknown_class_wrong()
    {
        double[] x = Generate.Normal(120, seed: 1);
        string[] truth = [.. x.Select((value, row) => value > 0 == (row % 10 != 0) ? "yes" : "no")];
        Table With(string[] classes) => new(TableColumn.Numbers("x", x), TableColumn.Categories("y", classes));
        Table table = With(truth);
        Classifier model = table.Classify("y", Quick);
        double[] ofYes = [.. model.Probabilities(table).Chunk(2).Select(row => row[1])];
        double logLoss = truth.Zip(ofYes, (name, yes) => -Math.Log(name == "yes" ? yes : 1 - yes)).Average();
        string[] predicted = model.PredictNames(table);

        ClassificationMetrics metrics = model.Evaluate(table);

        Assert.Equal(truth.Zip(predicted).Count(pair => pair.First == pair.Second) / 120.0, metrics.Accuracy);
        Assert.Equal(logLoss, metrics.LogLoss!.Value, 6);
        Assert.Equal(predicted, model.Scores(table).Chunk(2).Select(row => row[1] > row[0] ? "yes" : "no"));

        ClassificationMetrics withUnknown = model.Evaluate(With(["maybe", .. truth[1..]]));
        Assert.Equal(1, withUnknown.Confusion(actual: 2, model.Predict(table)[0]));
    }
}
