namespace FastKernelCore.Tests;

/// <summary>Seeded tables of the kinds that users have. The target is the column "y".</summary>
internal sealed class MadeTables(int count, int seed)
{
    private int _draws;

    /// <summary>Training rows, and 1000 test rows after them.</summary>
    public static (Table Train, Table Test) Split(string kind, int rows, int seed)
    {
        Table all = new MadeTables(rows + 1000, seed).Of(kind);
        return (all.Gather([.. Enumerable.Range(0, rows)]), all.Gather([.. Enumerable.Range(rows, 1000)]));
    }

    public static double[] Numbers(Table table, string column = "y") =>
        [.. Enumerable.Range(0, table.Count).Select(row => table[column].GetNumber(row))];

    /// <summary>R², or the AUC of two classes.</summary>
    public static double Quality(Model model, Table test)
    {
        double[] truth = Numbers(test);
        if (model is Regressor regressor)
        {
            var errors = new RegressionMetrics();
            errors.Add(truth, regressor.Predict(test));
            return errors.RSquared!.Value;
        }
        double[] probabilities = [.. ((Classifier)model).Probabilities(test).Chunk(2).Select(row => row[1])];
        var metrics = new ClassificationMetrics();
        metrics.Add([.. truth.Select(y => (int)y)], ((Classifier)model).Predict(test), probabilities);
        return metrics.Auc()!.Value;
    }

    private Table Of(string kind)
    {
        double[] a = Normal(), b = Normal(), noise = Normal();
        Table With(Func<int, double> target, params TableColumn[] others) =>
            new([TableColumn.Numbers("a", a), .. others, TableColumn.Numbers("y", Each(target))]);
        TableColumn second = TableColumn.Numbers("b", b);
        double[] effects = Generate.Normal(3000, ~seed);
        int[] codes = Each(i => (int)(Math.Abs(b[i]) * 1e7 % 3000));
        DateTime[] hours = Each(i => new DateTime(2021, 1, 4).AddHours(codes[i] * 5));
        TableColumn days = TableColumn.Times("date", Each(i => new DateOnly(2020, 1, 1).AddDays(i)));
        return kind switch
        {
            "tick box" => With(
                i => 0.5 * a[i] + (b[i] > 0.5 ? 3 : 0) + 0.3 * noise[i],
                TableColumn.Categories("box", b.Select(x => x > 0.5 ? "x" : null))),
            "telling gaps" => With(
                i => 0.3 * a[i] + (codes[i] < 1200 ? 1 : -1) + noise[i] > 0 ? 1 : 0,
                TableColumn.Numbers("b", Each(i => codes[i] < 1200 ? null : (double?)b[i]))),
            "postal codes" => With(
                i => 0.5 * a[i] + effects[codes[i] % 200] + 0.3 * noise[i],
                TableColumn.Numbers("code", codes.Select(code => 10_000 + code % 200 * 37))),
            "many shops" => With(
                i => a[i] + effects[codes[i] % 1200] + 0.3 * noise[i],
                TableColumn.Categories("shop", codes.Select(code => $"s{code % 1200}"))),
            "short and wide" => With(
                i => 2 * a[i] - 2 * b[i] + 0.2 * noise[i],
                [second, .. Enumerable.Range(0, 500).Select(j => TableColumn.Numbers($"x{j}", Normal()))]),
            "very rare" => With(i => a[i] + b[i] + 0.3 * noise[i] > 3.6 ? 1 : 0, second),
            "mostly zero" => With(i => noise[i] + 0.5 * a[i] > 1.5 ? Math.Exp(3 + b[i] * b[i] / 3) : 0),
            "offsets" => With(
                i => 1e9 + a[i] + Math.Sin(2 * b[i]) + 0.1 * noise[i],
                TableColumn.Numbers("b", b.Select(x => x + 1e9))),
            "timestamps" => With(
                i => Math.Sin(hours[i].Hour * Math.PI / 12) + (hours[i].DayOfWeek == DayOfWeek.Sunday ? 2 : 0)
                    + 0.2 * noise[i],
                TableColumn.Times("when", hours)),
            "prices" => With(i => Math.Exp(5 + 0.8 * a[i] - 0.4 * b[i] + 0.2 * noise[i]), second),
            "trend" => With(i => 0.02 * i + a[i] + 0.5 * noise[i], days),
            "levels off" => With(i => 0.02 * Math.Min(i, 300) + a[i] + 0.5 * noise[i], days),
            "wavy" => With(i => a[i] + 0.8 * Math.Sin(4 * a[i]) + b[i] * b[i] + 0.3 * noise[i], second),
            "wavy classes" => With(i => a[i] + Math.Sin(4 * a[i]) + b[i] * b[i] + noise[i] > 1 ? 1 : 0, second),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    private double[] Normal() => Generate.Normal(count, 1000 * seed + _draws++);

    private T[] Each<T>(Func<int, T> value) => [.. Enumerable.Range(0, count).Select(value)];
}
