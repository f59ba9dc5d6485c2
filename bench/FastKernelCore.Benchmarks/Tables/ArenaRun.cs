using System.Diagnostics;
using FastKernelCore.Data;

namespace FastKernelCore.Benchmarks;

/// <summary>Fits, judges and times the contestants, one table at a time.</summary>
internal sealed class ArenaRun(string folder, FitSettings settings, string? modelFolder)
{
    /// <summary>Whether a row's time is measured, beside LightGBM's.</summary>
    public required bool TimesRows { get; init; }

    public required int MaxTimedClasses { get; init; }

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
        if (TimesRows && result.Classes <= MaxTimedClasses)
            result = result with { Race = Race(model, table, result.Score) };
        Console.Error.WriteLine(ArenaCsv.Line(result));
        return result;
    }

    private static RowBatch RowsOf(Dataset data) => data.AnswersFor(data.ToCompactRows());

    private static Race Race(Model model, ArenaTable table, TestScore score)
    {
        using var booster = new Booster(table);
        using Predictor compiled = CompiledTrees.Of(booster, table), engine = LightGbmPeer.InMlNet(table);
        double ourSeconds = table.Latency(OnCompactRows(model, table.Test.Rows));
        double compiledSeconds = table.Latency(compiled.Predict);
        double engineSeconds = table.Latency(engine.Predict);
        double? pinballShare = table.Classes is null ? score.Pinball / QuantileLoss(table) : null;
        return new Race(ourSeconds, compiledSeconds, engineSeconds, booster.FitSeconds, pinballShare);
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
