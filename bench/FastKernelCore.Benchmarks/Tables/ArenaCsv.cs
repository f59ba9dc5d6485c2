namespace FastKernelCore.Benchmarks;

/// <summary>The arena's results as CSV, one row for each table, and back.</summary>
internal static class ArenaCsv
{
    private const double Nanoseconds = 1e9;

    private static readonly Column[] Measured =
    [
        new("loss", one => one.Score.Loss),
        new("share", one => one.LossShare),
        new("error", one => one.Score.Error),
        new("stated", one => one.Score.Stated),
        new("centers", one => one.Centers),
        new("fit_s", one => one.FitSeconds),
        new("lightgbm_fit_s", one => one.Race?.LightGbmFit),
        new("row_ns", one => Nanoseconds * one.Race?.Ours),
        new("compiled_row_ns", one => Nanoseconds * one.Race?.Compiled),
        new("engine_row_ns", one => Nanoseconds * one.Race?.Engine),
        new("held", one => one.Score.Held?.All),
        new("held_lowest", one => one.Score.Held?.Lowest),
        new("held_highest", one => one.Score.Held?.Highest),
        new("pinball_share", one => one.Race?.PinballShare),
    ];

    private static readonly Column[] Columns =
    [
        .. Copied("name", "task", "part", "rows", "features"),
        new("classes", one => one.Classes > 0 ? one.Classes : null),
        .. Copied("catboost", "catboost_error", "lightgbm"),
        .. Measured,
        .. Copied("source", "credit"),
    ];

    /// <summary>Whether a column is a run's result, rather than a fact about the table.</summary>
    public static bool IsMeasured(string column) => Measured.Any(measured => measured.Name == column);

    public static IEnumerable<string> Lines(ArenaResult[] results) =>
        results.Select(Line).Prepend(string.Join(',', Columns.Select(column => column.Name)));

    public static string Line(ArenaResult result) =>
        string.Join(',', Columns.Select(column => Format(column.Cell(result))));

    /// <summary>The result that a stored row holds, to the four digits that were written.</summary>
    public static ArenaResult ResultOf(ArenaFacts row)
    {
        double Required(string column) =>
            row.Number(column) ?? throw new BenchException($"The row of {row.Name} has no number in '{column}'.");

        var score = new TestScore(Required("loss"), Required("error"), Required("stated"));
        if (row.Number("held") is double held)
            score = score with { Held = (held, Required("held_lowest"), Required("held_highest")) };
        int classes = (int)(row["task"] == "classify" ? Required("classes") : row.Number("classes") ?? 0);
        var result = new ArenaResult(row, classes, (int)Required("centers"), row.Number("fit_s"), score);
        if (row.Number("row_ns") is not double ours)
            return result;
        double compiled = Required("compiled_row_ns") / Nanoseconds;
        double engine = Required("engine_row_ns") / Nanoseconds;
        double lightGbmFit = Required("lightgbm_fit_s");
        var race = new Race(ours / Nanoseconds, compiled, engine, lightGbmFit, row.Number("pinball_share"));
        return result with { Race = race };
    }

    private static string Format(object? cell) => cell switch
    {
        double number and >= 100 => $"{number:F0}",
        double number => $"{number:G4}",
        string text when text.AsSpan().ContainsAny(",\"\n") => $"\"{text.Replace("\"", "\"\"")}\"",
        _ => $"{cell}",
    };

    private static IEnumerable<Column> Copied(params string[] names) =>
        names.Select(name => new Column(name, one => one.Facts[name]));

    private sealed record Column(string Name, Func<ArenaResult, object?> Cell);
}
