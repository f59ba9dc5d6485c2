namespace FastKernelCore.Benchmarks;

/// <summary>The summary that <c>bench arena</c> prints, as Markdown.</summary>
internal static class ArenaReport
{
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
        return $"{losses}\n{others}";
    }

    private static string[] LossLine(string name, ArenaResult[] tables)
    {
        string Mean(Func<ArenaResult, double?> share)
        {
            double[] known = [.. tables.Select(share).OfType<double>()];
            return known.Length > 0 ? $"{ArenaResult.MeanShare(known):F3}" : "";
        }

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
        double[] fits = [.. results.Select(one => one.FitSeconds).OfType<double>()];
        if (fits.Length > 0)
        {
            string over = fits.Length < results.Length ? $", of {fits.Length} tables" : "";
            string median = Text.Time(Timing.Quantile(fits, 0.5));
            yield return [$"fit: median, and longest{over}", $"{median}, {Text.Time(fits.Max())}"];
        }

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
            ArenaResult closest = results.MinBy(Ratio)!;
            double mean = ArenaResult.GeometricMean(results.Select(Ratio));
            return $"{Text.Times(mean)}; least {Text.Times(Ratio(closest))} ({closest.Facts.Name})";
        }

        double[] pinball = [.. results.Select(one => one.Race!.PinballShare).OfType<double>()];
        if (pinball.Length > 0)
        {
            double share = ArenaResult.GeometricMean(pinball);
            yield return ["their pinball loss ÷ LightGBM's quantile fits'", $"{share:F2}"];
        }
        yield return ["tables timed beside LightGBM", $"{results.Length}"];
        yield return ["LightGBM's fit, median", Text.Time(Median(results, one => one.Race!.LightGbmFit))];
        yield return ["one row, median", Text.Time(Median(results, one => one.Race!.Ours))];
        yield return ["faster than LightGBM compiled to C by", Faster(race => race.Compiled)];
        yield return ["faster than LightGBM in ML.NET's engine by", Faster(race => race.Engine)];
    }

    private static double Median(ArenaResult[] results, Func<ArenaResult, double> value) =>
        Timing.Quantile([.. results.Select(value)], 0.5);
}
