using System.CommandLine;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// Default fits over a folder of tables: their loss beside CatBoost's, and their time beside LightGBM's.
/// </summary>
internal static class ArenaCommand
{
    public static Command Create()
    {
        Argument<string> folder = new("DIR")
        {
            Description = "NAME.train.csv and NAME.test.csv for each table; perhaps index.csv.",
        };
        Option<string> only = new("--only") { Description = "These tables alone, such as sick,pol." };
        Option<string> part = new("--part") { Description = "One half alone: design or check." };
        Option<Effort> effort = new("--effort") { Description = "Quick, normal or thorough." };
        Option<string[]> changes = new("--set") { Description = "Change a setting, such as Recipes.0.Rate=0.02." };
        Option<string> peers =
            new("--peers") { Description = "A CSV with CatBoost's losses. Default: bench/arena.csv." };
        Option<bool> quick = new("--quick") { Description = "Leave out LightGBM, and the time of a row." };
        Option<int?> timed = new("--timed-classes")
        {
            Description = "Time rows only up to this many classes; gcc takes seconds for each class's trees.",
        };
        Option<string> markdown = new("--markdown") { Description = "Write the summary between this file's markers." };
        Option<string> csv = new("--csv") { Description = "Write a row for each table to this file." };
        Option<string> chart = new("--chart") { Description = "Draw loss against latency into this SVG file." };
        Option<string> models = new("--models") { Description = "Save each model in this folder." };
        var command = new Command("arena", "Fit each table with no options, beside CatBoost and LightGBM.")
        {
            folder, only, part, effort, changes, peers, quick, timed, markdown, csv, chart, models,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(quick) && parsed.GetValue(chart) is not null)
                throw new BenchException("--chart shows the time of a row, which --quick leaves out.");
            MarkedSection? section = parsed.GetValue(markdown) is { } page ? new(page, "arena") : null;
            string path = parsed.GetRequiredValue(folder);
            ArenaFacts[] tables =
            [
                .. from table in ArenaFacts.List(path, parsed.GetValue(peers) ?? Checkout.PathOf("bench/arena.csv"))
                   where parsed.GetValue(only)?.Split(',').Contains(table.Name) ?? true
                   where parsed.GetValue(part) is not { } half || table["part"] == half
                   select table,
            ];
            if (tables.Length == 0)
                throw new BenchException("--only and --part leave none of the tables.");

            var settings =
                SettingChanges.Apply(FitSettings.For(parsed.GetValue(effort)), parsed.GetValue(changes) ?? []);
            int timedClasses = parsed.GetValue(quick) ? -1 : parsed.GetValue(timed) ?? int.MaxValue;
            var run = new ArenaRun(path, settings, timedClasses, parsed.GetValue(models));
            ArenaResult[] results = Array.ConvertAll(tables, run.Of);
            string report = ArenaReport.Summary(results);
            Console.WriteLine(report);
            section?.Replace(report);
            if (parsed.GetValue(csv) is { } file)
                File.WriteAllLines(file, ArenaReport.Rows(results));
            if (parsed.GetValue(chart) is { } picture)
                ArenaChart.Save(results, picture);
        });
        return command;
    }
}
