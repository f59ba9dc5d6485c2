using FastKernelCore;

namespace Examples;

/// <summary>Updates a model with rows that were summed elsewhere.</summary>
internal static class Shards
{
    public static void Run()
    {
        (Rows rows, int[] labels) = Rings.Draw(400, rings: 2, seed: 1);
        (Rows newRows, int[] newLabels) = Rings.Draw(200, rings: 2, seed: 2);
        Classifier model = LsSvm.Classify(rows, labels, new() { Centers = 40 });

        LsSvmStatistics shard = LsSvmStatistics.For(model);
        shard.Add(new RowBatch(newRows) { Labels = newLabels });
        shard.Save("shard.fkc");

        LsSvmStatistics total = LsSvmStatistics.For(model);   // keeps the model's kernel, scaling and centers
        total.Add(new RowBatch(rows) { Labels = labels });
        total.Merge(LsSvmStatistics.Load("shard.fkc"));       // the sums of another process
        var updated = (Classifier)total.Solve();

        double accuracy = ClassificationMetrics.Of(updated, newRows, newLabels).Accuracy;
        Expect.That(updated.Report.Rows == 600, $"{updated.Report.Rows} rows");
        Expect.That(accuracy > 0.97, $"accuracy {accuracy:G3}");
    }
}
