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
            Arity = ArgumentArity.ZeroOrOne,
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
        Option<string> stored = new("--from")
        {
            Description = "In place of DIR: fit nothing, and report the rows that --csv once wrote to this file.",
        };
        var command = new Command("arena", "Fit each table with no options, beside CatBoost and LightGBM.")
        {
            folder, only, part, effort, changes, peers, quick, timed, markdown, csv, chart, models, stored,
        };

        ArenaFacts[] Chosen(ParseResult parsed, ArenaFacts[] tables)
        {
            if (parsed.GetValue(only)?.Split(',') is { } names)
                tables = Array.FindAll(tables, table => names.Contains(table.Name));
            if (parsed.GetValue(part) is { } half)
                tables = Array.FindAll(tables, table => table["part"] == half);
            return tables.Length > 0 ? tables : throw new BenchException("--only and --part leave none of the tables.");
        }

        string PeersFile(ParseResult parsed) => parsed.GetValue(peers) ?? Checkout.PathOf("bench/arena.csv");

        ArenaResult[] Fit(ParseResult parsed)
        {
            string path = parsed.GetValue(folder) ?? throw new BenchException("arena needs DIR, or --from FILE.");
            ArenaFacts[] tables = Chosen(parsed, ArenaFacts.List(path, PeersFile(parsed)));
            FitSettings settings = FitSettings.For(parsed.GetValue(effort));
            settings = SettingChanges.Apply(settings, parsed.GetValue(changes) ?? []);
            var run = new ArenaRun(path, settings, parsed.GetValue(models))
            {
                TimesRows = !parsed.GetValue(quick),
                MaxTimedClasses = parsed.GetValue(timed) ?? int.MaxValue,
            };
            return Array.ConvertAll(tables, run.Of);
        }

        ArenaResult[] Read(ParseResult parsed, string file)
        {
            Option[] ofFits = [effort, changes, quick, timed, models];
            bool asksForFits = ofFits.Any(option => parsed.GetResult(option) is { Implicit: false });
            if (asksForFits || parsed.GetValue(folder) is not null)
                throw new BenchException("--from fits nothing, so it takes neither DIR nor the options of a fit.");
            return Array.ConvertAll(Chosen(parsed, ArenaFacts.Stored(file, PeersFile(parsed))), ArenaCsv.ResultOf);
        }

        command.SetAction(parsed =>
        {
            if (parsed.GetValue(quick) && parsed.GetValue(chart) is not null)
                throw new BenchException("--chart shows the time of a row, which --quick leaves out.");
            MarkedSection? section = parsed.GetValue(markdown) is { } page ? new(page, "arena") : null;
            string? source = parsed.GetValue(stored);
            ArenaResult[] results = source is null ? Fit(parsed) : Read(parsed, source);
            string report = ArenaReport.Summary(results);

            // Stored rows may come from any machine.
            if (source is null)
                report += $"\n- Machine: {Machine.Description}; {Machine.Lapack}.\n";
            Console.WriteLine(report);
            section?.Replace(report);
            if (parsed.GetValue(csv) is { } file)
                File.WriteAllLines(file, ArenaCsv.Lines(results));
            if (parsed.GetValue(chart) is { } picture)
                ArenaChart.Save(results, picture);
        });
        return command;
    }
}
