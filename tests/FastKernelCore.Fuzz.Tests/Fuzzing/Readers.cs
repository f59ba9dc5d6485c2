using FastKernelCore.Data;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>
/// Reads a file as a user would, and uses what it gets. Each returns the library's refusal, or
/// <see cref="Accepted"/>; any exception that leaves one is a fault.
/// </summary>
internal static class Readers
{
    public const string Accepted = "accepted";

    private static readonly DataOptions[] Options =
    [
        new(),
        new() { Unsupervised = true }, new() { Task = DataTask.Classify }, new() { Task = DataTask.Regress },
        new() { Header = false }, new() { Header = true }, new() { Missing = MissingValues.Drop },
        new() { Weights = "1" }, new() { Targets = ["1", "2"] }, new() { Categorical = ["1"] }, new() { Groups = "2" },
        new() { DecimalComma = true }, new() { Delimiter = ' ' }, new() { MissingMarks = ["1", "red"] },
        new() { Encoding = "utf-16" }, new() { Ignore = ["2"] },
        .. Enum.GetValues<DataFormat>().Select(format => new DataOptions { Format = format }),
    ];

    /// <summary>Half of the variants take the default options.</summary>
    public static int Variants => 2 * Options.Length;

    /// <summary>As a table, to train on, and to score with its own schema and that of an undamaged file.</summary>
    public static string Data(string path, int variant, Schema? original)
    {
        DataOptions options = Options.ElementAtOrDefault(variant) ?? Options[0];
        if (original is not null)
            Refusal(path, () => Score(path, original, new DataOptions()));
        Refusal(path, () => TableFile.Read(path, options));
        return Refusal(path, () =>
        {
            using var file = TrainingFile.Open(path, options);
            Assert.Equal(file.RowCount, Count(file, targetsMayLack: options.Unsupervised));
            DataOptions withTargets = options with { Task = file.Task, ClassNames = file.ClassNames };
            Refusal(path, () => Score(path, file.Schema, withTargets));
            if (file.Schema.Features <= 1000)
                KeepInModel(file.Schema);
        });
    }

    public static string Model(string path)
    {
        Model model;
        try
        {
            model = FastKernelCore.Model.Load(path);
        }
        catch (InvalidDataException refusal) when (refusal.Message.StartsWith(path, StringComparison.Ordinal))
        {
            return refusal.Message[path.Length..];
        }
        return Use(model);
    }

    public static string Request(string path, JsonRegressor model)
    {
        try
        {
            Assert.True(double.IsFinite(model.Predict(File.ReadAllBytes(path))));
            return Accepted;
        }
        catch (ArgumentException refusal) when (refusal.GetType() == typeof(ArgumentException))
        {
            return refusal.Message;
        }
    }

    public static string Statistics(string path)
    {
        LsSvmStatistics statistics;
        try
        {
            statistics = LsSvmStatistics.Load(path);
        }
        catch (InvalidDataException refusal) when (refusal.Message.StartsWith(path, StringComparison.Ordinal))
        {
            return refusal.Message[path.Length..];
        }
        try
        {
            statistics.Merge(LsSvmStatistics.Load(path));
            return Use(statistics.Solve(cost: 1));
        }
        catch (Exception refusal) when (refusal is ArithmeticException or InvalidOperationException && IsOurs(refusal))
        {
            return refusal.Message;
        }
    }

    private static string Use(Model model)
    {
        Assert.Equal(model.Bytes(), FastKernelCore.Model.Load(new MemoryStream(model.Bytes())).Bytes());
        try
        {
            model.WarmUp();
            double[] values = [.. Enumerable.Range(0, 7 * model.Features).Select(i => Math.Sin(i))];
            var rows = new Rows(values, model.Features);
            AssertFinite(model.Outputs(rows));
            if (model is Classifier classifier)
                Assert.Contains(classifier.PredictName(rows[0]), classifier.ClassNames);
            if (model is Classifier { HasProbabilities: true } calibrated)
                Assert.All(calibrated.Probabilities(rows), probability => Assert.InRange(probability, 0, 1));
            if (model is Regressor { HasIntervals: true } regressor)
                Assert.False(double.IsNaN(regressor.IntervalHalfWidth(0.5)));
            Assert.InRange(model.IndexOutsideRange(rows[0]), -1, model.Features - 1);
            Assert.InRange(model.GetCurves().Count, 0, model.Features);
            if (model is Projection { HasResidual: true } projection)
                AssertFinite(projection.Residual(rows));
            if (model.Schema is { } schema)
                Encode(model, schema);
            return Accepted;
        }
        catch (ArithmeticException refusal) when (IsOurs(refusal))
        {
            return refusal.Message;
        }
    }

    private static void Encode(Model model, Schema schema)
    {
        double[] features = new double[schema.Features];
        try
        {
            var record = schema.Columns.Select((column, i) => KeyValuePair.Create(column.Name, i % 3 == 0 ? "" : "1"));
            schema.Encode(record, features);
        }
        catch (ArgumentException refusal) when (IsOurs(refusal))
        {
            return;
        }

        // A gap is NaN for a model that knows gaps, and such a model must then score it.
        AssertFinite(features.Contains(double.NaN) ? model.Outputs(new Rows(features, features.Length)) : features);
    }

    /// <summary>What a file taught must survive in a model's file.</summary>
    private static void KeepInModel(Schema schema)
    {
        double[] values = [.. Enumerable.Range(0, 2 * schema.Features).Select(i => (double)i)];
        Model model = Pca.Exact(new Rows(values, schema.Features), new() { Components = 1 }).WithSchema(schema);
        Assert.True(FastKernelCore.Model.Load(new MemoryStream(model.Bytes())).Schema!.HasSameFeatures(schema));
    }

    private static void Score(string path, Schema schema, DataOptions options)
    {
        using var file = ScoringFile.Open(path, schema, options);
        Count(file);
    }

    private static long Count(DataFile file, bool targetsMayLack = false)
    {
        // A short sparse file may stand for gigabytes of zeros, which it is right to deliver.
        const long MaxValues = 20_000_000;
        long rows = 0;
        foreach (RowBatch batch in file.ReadBatches())
        {
            AssertFinite(batch.Rows.Values.Span);
            AssertFinite(targetsMayLack ? [] : batch.Targets.Span);
            AssertFinite(batch.Weights.Span);
            Assert.False(batch.Labels.Span.ContainsAnyInRange(int.MinValue, -1));
            rows += batch.Rows.Count;
            if (rows * batch.Rows.Columns > MaxValues)
                return (file as TrainingFile)?.RowCount ?? rows;
        }
        return rows;
    }

    private static string Refusal(string path, Action read)
    {
        try
        {
            read();
            return Accepted;
        }
        catch (BadDataException refusal) when (refusal.Message.StartsWith(path, StringComparison.Ordinal))
        {
            Assert.InRange(refusal.Message.Length - path.Length, 10, 1000);
            return refusal.Message[path.Length..];
        }
    }

    /// <summary>Thrown by the library with words of its own, and not by the runtime on its behalf.</summary>
    private static bool IsOurs(Exception error) =>
        error.TargetSite?.Module.Assembly == typeof(Model).Assembly
        && error.Message != ((Exception?)Activator.CreateInstance(error.GetType()))?.Message;

    private static void AssertFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                Assert.Fail("A result is not finite.");
        }
    }
}
