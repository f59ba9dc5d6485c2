namespace FastKernelCore.Benchmarks;

/// <summary>What <c>bench arena</c> prints and writes.</summary>
internal static class ArenaReport
{
    private static readonly (string Name, Func<ArenaResult, object?> Cell)[] Columns =
    [
        .. Copied("name", "task", "part", "rows", "features", "catboost", "catboost_error", "lightgbm"),
        ("loss", one => one.Score.Loss), ("share", one => one.LossShare), ("error", one => one.Score.Error),
        ("stated", one => one.Score.Stated), ("centers", one => one.Centers), ("fit_s", one => one.FitSeconds),
        ("lightgbm_fit_s", one => one.Race?.LightGbmFit), ("row_ns", one => 1e9 * one.Race?.Ours),
        ("compiled_row_ns", one => 1e9 * one.Race?.Compiled), ("engine_row_ns", one => 1e9 * one.Race?.Engine),
        ("held", one => one.Score.Held?.All), ("held_lowest", one => one.Score.Held?.Lowest),
        ("held_highest", one => one.Score.Held?.Highest),
        ("pinball_share", one => one.Score.Pinball / one.Race?.LightGbmPinball), .. Copied("source", "credit"),
    ];

    public static string Summary(ArenaResult[] results)
    {
        (string Name, ArenaResult[] Tables)[] groups =
        [
            ("all", results),
            ("design half", Array.FindAll(results, one => one.Facts["part"] == "design")),
            ("check half", Array.FindAll(results, one => one.Facts["part"] == "check")),
            ("regression", Array.FindAll(results, one => one.Classes == 0)),
            ("two classes", Array.FindAll(results, one => one.Classes == 2)),
            ("more classes", Array.FindAll(results, one => one.Classes > 2)),
        ];
        string losses = Text.Table(
            ["tables", "count", "loss ÷ CatBoost's", "wins", "above 1.25", "error ÷ CatBoost's", "stated ÷ test"],
            groups.Where(group => group.Tables.Length > 0).Select(group => LossLine(group.Name, group.Tables)));
        string others = Text.Table(["also", ""], [.. FitLines(results), .. RaceLines(results)]);
        return $"{losses}\n{others}\n- Machine: {Machine.Description}; {Machine.Lapack}.\n";
    }

    public static IEnumerable<string> Rows(ArenaResult[] results) =>
        results.Select(Row).Prepend(string.Join(',', Columns.Select(column => column.Name)));

    public static string Row(ArenaResult result) => string.Join(',', Columns.Select(column => column.Cell(result) switch
    {
        double number => number >= 100 ? $"{number:F0}" : $"{number:G4}",
        string text when text.AsSpan().ContainsAny(",\"\n") => $"\"{text.Replace("\"", "\"\"")}\"",
        var other => $"{other}",
    }));

    private static IEnumerable<(string, Func<ArenaResult, object?>)> Copied(params string[] names) =>
        names.Select(name => (name, (Func<ArenaResult, object?>)(one => one.Facts[name])));

    private static string[] LossLine(string name, ArenaResult[] tables)
    {
        string Mean(Func<ArenaResult, double?> share) =>
            tables.Select(share).OfType<double>().ToArray() is [_, ..] known
            ? $"{ArenaResult.MeanShare(known):F3}"
            : "";
        return
        [
            name, $"{tables.Length}", Mean(one => one.LossShare), $"{tables.Count(one => one.LossShare < 1)}",
            $"{tables.Count(one => one.LossShare > 1.25)}", Mean(one => one.ErrorShare), Mean(one => one.StatedShare),
        ];
    }

    private static IEnumerable<string[]> FitLines(ArenaResult[] results)
    {
        IEnumerable<string> worst = results.Where(one => one.LossShare > 1).OrderByDescending(one => one.LossShare)
            .Take(3).Select(one => $"{one.Facts.Name} {one.LossShare:F2}");
        yield return ["the largest losses ÷ CatBoost's", string.Join(", ", worst)];
        yield return ["centers, median", $"{Median(results, one => one.Centers)}"];
        string longest = Text.Time(results.Max(one => one.FitSeconds));
        yield return ["fit: median, and longest", $"{Text.Time(Median(results, one => one.FitSeconds))}, {longest}"];

        var held = results.Where(one => one.Score.Held is not null).Select(one => one.Score.Held!.Value).ToArray();
        if (held.Length == 0)
            yield break;
        string Range(IEnumerable<double> shares) => $"{Text.Percent(shares.Min())} to {Text.Percent(shares.Max())}";
        yield return ["rows in their 90% interval", Range(held.Select(one => one.All))];
        IEnumerable<double> fifths = held.SelectMany(one => new[] { one.Lowest, one.Highest });
        yield return ["the same, of the lowest or highest fifth", Range(fifths)];
    }

    private static IEnumerable<string[]> RaceLines(ArenaResult[] results)
    {
        results = Array.FindAll(results, one => one.Race is not null);
        if (results.Length == 0)
            yield break;
        string Faster(Func<Race, double> peer)
        {
            double Ratio(ArenaResult one) => peer(one.Race!) / one.Race!.Ours;
            ArenaResult least = results.MinBy(Ratio)!;
            double mean = ArenaResult.GeometricMean(results.Select(Ratio));
            return $"{Text.Times(mean)}; least {Text.Times(Ratio(least))} ({least.Facts.Name})";
        }

        double[] pinball = [.. results.Select(one => one.Score.Pinball / one.Race!.LightGbmPinball).OfType<double>()];
        if (pinball.Length > 0)
            yield return ["their pinball loss ÷ LightGBM's quantile fits'", $"{ArenaResult.GeometricMean(pinball):F2}"];
        yield return ["tables timed beside LightGBM", $"{results.Length}"];
        yield return ["LightGBM's fit, median", Text.Time(Median(results, one => one.Race!.LightGbmFit))];
        yield return ["one row, median", Text.Time(Median(results, one => one.Race!.Ours))];
        yield return ["faster than LightGBM compiled to C by", Faster(race => race.Compiled)];
        yield return ["faster than LightGBM in ML.NET's engine by", Faster(race => race.Engine)];
    }

    private static double Median(ArenaResult[] results, Func<ArenaResult, double> value) =>
        Timing.Quantile([.. results.Select(value)], 0.5);
}
