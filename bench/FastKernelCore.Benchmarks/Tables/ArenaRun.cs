using System.Diagnostics;
using FastKernelCore.Data;

namespace FastKernelCore.Benchmarks;

/// <summary>Fits, judges and times the contestants, one table at a time.</summary>
internal sealed class ArenaRun(string folder, FitSettings settings, int timedClasses, string? modelFolder)
{
    public ArenaResult Of(ArenaFacts facts)
    {
        DataTask? task = Enum.TryParse(facts["task"], ignoreCase: true, out DataTask given) ? given : null;
        using var file = TrainingFile.Open(Path.Combine(folder, facts.Name + ArenaFacts.Ending), new() { Task = task });
        Dataset train = file.ReadDataset();
        var clock = Stopwatch.StartNew();
        Model model = FastKernelCore.DefaultFit.Fit(train, new LsSvmOptions { Settings = settings }, default);
        double seconds = clock.Elapsed.TotalSeconds;
        if (modelFolder is not null)
            model.Save(Path.Combine(Directory.CreateDirectory(modelFolder).FullName, facts.Name + ".fkc"));

        var reading = new DataOptions { Task = file.Task, ClassNames = file.ClassNames };
        using var testFile = ScoringFile.Open(Path.Combine(folder, facts.Name + ".test.csv"), train.Schema, reading);
        var test = Dataset.Join([.. testFile.ReadDatasets()]);
        var table = new ArenaTable(file.ClassNames, RowsOf(train), RowsOf(test))
        {
            Categories = [.. train.Schema.Inputs.Index().Where(input => input.Item.Role == SchemaRole.Text)
                .Select(input => input.Index)],
        };
        ArenaResult result = new(facts, file.ClassNames?.Count ?? 0, model.Centers, seconds, TestScore.Of(model, test));
        if (result.Classes <= timedClasses)
            result = result with { Race = Race(model, table) };
        Console.Error.WriteLine(ArenaReport.Row(result));
        return result;
    }

    private static RowBatch RowsOf(Dataset data) => data.AnswersFor(data.ToCompactRows());

    private static Race Race(Model model, ArenaTable table)
    {
        using var booster = new Booster(table);
        using Predictor compiled = CompiledTrees.Of(booster, table), engine = LightGbmPeer.InMlNet(table);
        return new Race(
            table.Latency(OnCompactRows(model, table.Test.Rows)), table.Latency(compiled.Predict),
            table.Latency(engine.Predict), booster.FitSeconds, table.Classes is null ? QuantileLoss(table) : null);
    }

    private static double QuantileLoss(ArenaTable table)
    {
        using Booster low = new(table, TestScore.LowLevel), high = new(table, 1 - TestScore.LowLevel);
        return TestScore.PinballLoss(table.Test.Targets.ToArray(), low.TestScores(), high.TestScores());
    }

    private static Func<int, double> OnCompactRows(Model model, Rows rows)
    {
        double[] values = rows.Values.ToArray();
        int width = rows.Columns;
        if (model is Classifier classifier)
            return row => classifier.Predict(new CompactRow(values.AsSpan(row * width, width)));
        var regressor = (Regressor)model;
        return row => regressor.Predict(new CompactRow(values.AsSpan(row * width, width)));
    }
}
