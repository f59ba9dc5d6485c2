namespace FastKernelCore.Benchmarks;

/// <summary>
/// A fit with no options, through calls that every release has, so that the gate can compare with any.
/// </summary>
internal static class DefaultFit
{
    public static Predictor Of(ArenaTable table)
    {
        Classifier model = LsSvm.Classify(table.Train.Rows, table.Train.Labels.Span);
        double[] values = table.Test.Rows.Values.ToArray();
        int features = model.Features;
        return new(row => model.Predict(values.AsSpan(row * features, features)));
    }
}
