using FastKernelCore;
using FastKernelCore.Data;

namespace Examples;

/// <summary>
/// The C# blocks of the README and the manual that no other program holds, each with its input and a check.
/// </summary>
internal static class Manual
{
    public static void Readme()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 4 * 150).Select(i => i / 4 % 3 + 0.5 * random.NextDouble())];
        double[] row = [2.2, 2.3, 2.2, 2.3];
        IEnumerable<string> lines = Enumerable.Range(0, 60)
            .Select(i => $"{i * 7 % 60},{(i % 2 == 0 ? "Fiat" : "Opel")}");
        File.WriteAllLines("cars.csv", ["Km,Make,Price", .. lines.Select((line, i) => $"{line},{100 - i * 7 % 60}")]);

        Regressor model = TableFile.Read("cars.csv").Regress("Price");   // text, gaps and dates as they are
        model.Save("cars.fkc");

        BoundRegressor<Car> served = Regressor.Load("cars.fkc").Bind<Car>();
        double price = served.Predict(new Car(Km: 30, Make: "Fiat"));    // any thread, 0 bytes

        var rows = new Rows(values, columns: 4);                         // row-major double[] or float[]
        Projection kpca = KernelPca.Greedy(rows, new() { Components = 2 });
        Rows embedded = kpca.Transform(rows);
        double novelty = kpca.Novelty(row);

        Expect.That(Math.Abs(price - 70) < 3, $"price {price:F0}");
        Expect.That(embedded is { Count: 150, Columns: 2 }, $"{embedded.Count} rows of {embedded.Columns} components");
        Expect.That(novelty < kpca.Novelty([9.0, 0, 9, 0]), $"novelty {novelty:G2}");
    }

    public static void Data()
    {
        File.WriteAllLines("train.csv", ["width,shade,kind", .. Enumerable.Range(0, 40).Select(Line)]);
        File.WriteAllLines("new.csv", ["shade,width", "dark,3", "light,35"]);
        Dictionary<string, object> recordByColumnName = new() { ["width"] = 3, ["shade"] = "dark" };
        double[] features = new double[3];

        using var train = TrainingFile.Open("train.csv");          // scans it: Schema, Task, TaskReason, RowCount, Warnings
        RowBatch table = train.ReadAll();                          // takes train.BytesInMemory; or pass train as an IRowSource

        using var test = ScoringFile.Open("new.csv", train.Schema);
        foreach (RowBatch batch in test.ReadBatches()) { }         // flat memory; the next batch is parsed meanwhile

        train.Schema.Encode(recordByColumnName, features);         // in the core package, for services

        Expect.That(test.ReadAll().Rows[0].SequenceEqual(features), $"the record is ({string.Join(", ", features)})");
        FitFile(table.Rows.Count);

        static string Line(int i) => $"{i},{(i % 2 == 0 ? "dark" : "light")},{(i < 20 ? "narrow" : "wide")}";
    }

    public static void Methods()
    {
        Rows rows = Rings.Draw(1000, rings: 2, seed: 1).Rows;

        Projection model = KernelPca.Nystrom(rows, new() { Centers = 500, Selector = Selectors.KMeans(), Components = 20 });
        Rows features = model.Transform(rows);
        double residual = model.Residual(rows[0]);  // squared distance to the subspace

        double novelty = model.Novelty(rows[0]);    // squared distance to the mean in feature space

        Rows denoised = model.Reconstruct(rows);

        DensityEstimate reduced = DensityEstimate.Reduced(rows, new() { Selector = Selectors.Shadow(ell: 4) });
        double density = reduced.Evaluate(rows[0]);                               // Σ w k(c, x) / Σ w
        double mmd = reduced.Discrepancy(new DensityEstimate(reduced.Kernel, rows));
        double bound = new ShadowBounds(KernelKind.Gaussian, ell: 4).Discrepancy; // 0.248, for any data

        Expect.That(features.Columns == 20 && residual < 0.01, $"{features.Columns} components leave {residual:G2}");
        Expect.That(novelty > residual && denoised.Count == rows.Count, $"the distance to the mean is {novelty:G2}");
        Expect.That(density is > 0 and < 1, $"density {density:G2}");
        Expect.That(mmd < bound && Math.Round(bound, 3) == 0.248, $"discrepancy {mmd:G2}, at most {bound:G3}");
    }

    public static void Shards()
    {
        (Rows all, int[] rings) = Rings.Draw(600, rings: 2, seed: 1);
        (Rows rows, Rows newRows) = (all.Slice(0, 400), all.Slice(400, 200));
        (int[] labels, int[] newLabels) = (rings[..400], rings[400..]);
        Classifier model = LsSvm.Classify(rows, labels, new() { Centers = 40 });

        LsSvmStatistics.For(model).Save("empty.fkc");              // the model's kernel, scaling, centers and classes

        LsSvmStatistics shard = LsSvmStatistics.Load("empty.fkc"); // in each process
        shard.Add(new RowBatch(newRows) { Labels = newLabels });
        shard.Save("shard.fkc");

        LsSvmStatistics total = LsSvmStatistics.Load("empty.fkc");
        total.Add(new RowBatch(rows) { Labels = labels });
        total.Merge(LsSvmStatistics.Load("shard.fkc"));
        var updated = (Classifier)total.Solve();                   // the direct fit of all those rows

        double accuracy = ClassificationMetrics.Of(updated, all, rings).Accuracy;
        Expect.That(updated.Report.Rows == 600 && accuracy > 0.97, $"{updated.Report.Rows} rows, accuracy {accuracy:G3}");
    }

    private static void FitFile(int rows)
    {
        Table table = TableFile.Read("train.csv");
        Classifier model = table.Classify("kind");
        string[] names = model.PredictNames(TableFile.Read("new.csv"));   // columns are matched by name

        Expect.That(model.Report.Rows == rows && names is ["narrow", "wide"], $"the new rows are {string.Join(" and ", names)}");
    }

    private sealed record Car(double Km, string Make);
}
