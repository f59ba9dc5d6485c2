namespace FastKernelCore.Onnx.Tests;

/// <summary>Default models with random vectors, which have every kind of table whatever a fit would choose.</summary>
internal static class ColumnModels
{
    private const int Dimensions = 16, Centers = 5;

    public static readonly string[] Towns =
        ["Köln", "a \"b\" */ \\ ??/", "two\nlines", "東京", "diesel", "1", "AB", "ab"];

    /// <summary>Texts of the town's column, and their values in a compact row.</summary>
    public static readonly (string Text, double Level)[] Spellings =
    [
        .. Towns.Select((town, level) => (town, (double)level)),
        ("KÖLN", 0), ("Ko\u0308ln", 0), ("DiEsEl", 4), ("Diesel.", 4), (" diesel", 4), ("1.0", 5), ("True", 5),
        ("Ab", -1), ("dies", -1), ("diesels", -1), ("Nan", -1),
        ("", double.NaN), ("nan", double.NaN), ("?", double.NaN),
    ];

    /// <summary>A number with many knots, a flag with one, a town, a time with two cycles, and an unused one.</summary>
    public static Regressor Mixed(bool isLog)
    {
        double[] knots = [.. Generate.Normal(70, seed: 1).Order()];
        ColumnVectors[] columns =
        [
            Curve(0, knots),
            Curve(1, [0.5]),
            new LevelVectors(2, Random(Towns.Length + 2, Dimensions, seed: 2)),
            Curve(3, [-1e9, 1.7e9, 1.8e9]),
            Curve(3, [0, 3, 6]) with { Cycle = Cycle.DayOfWeek },
            Curve(3, [0, 300, 700, 1439]) with { Cycle = Cycle.MinuteOfDay },
        ];
        var map = new ColumnMap([0, 0, Towns.Length, 0, 0], new double[5], columns, knowsGaps: true);
        CurveVectors[] added = [new(0, [-1, 0, 2], Random(4, 4, seed: 3)), new(4, [0, 1], Random(3, 4, seed: 4))];
        var limits = new Matrix([-0.3, 0.1, 0.9, 3], 2, 2);
        SchemaColumn[] named =
        [
            new("size */", SchemaRole.Numeric, [], [0], new() { HoldsNumbers = true, Marks = ["-999"] }),
            SchemaColumn.Numeric("t0"),
            new("town", SchemaRole.Text, Towns, new double[Towns.Length], new() { AnySpelling = true }),
            SchemaColumn.Target("y"),
            SchemaColumn.Numeric("prediction"),
            SchemaColumn.Numeric("ü\n\\"),
        ];
        return new Regressor(Pipeline(map, outputs: 4, added), new(), new(isLog, limits))
            .WithSchema(new(named) { KeepsGaps = true });
    }

    /// <summary>Compact rows for <see cref="Mixed"/>, with gaps, new levels, and times before 1970.</summary>
    public static Rows MixedRows(int count)
    {
        var random = new Random(5);
        double Cell(int column) => column switch
        {
            _ when random.Next(6) == 0 => double.NaN,
            2 => random.Next(-1, Towns.Length),
            3 => random.NextInt64(-2_000_000_000, 2_000_000_000),
            _ => 8 * random.NextDouble() - 4,
        };
        return new(Enumerable.Range(0, 5 * count).Select(i => Cell(i % 5)).ToArray(), 5);
    }

    /// <summary>A number and a text column, which the map knows as one or as two 0/1 numbers.</summary>
    public static Regressor WithoutGaps(bool sawLevels)
    {
        ColumnVectors[] text = sawLevels
            ? [new LevelVectors(1, Random(4, Dimensions, seed: 1))]
            : [Curve(1, [0, 1]), Curve(2, [0, 1])];
        int[] levels = sawLevels ? [0, 2] : [0, 0, 0];
        var map = new ColumnMap(levels, new double[levels.Length], [Curve(0, [-1, 0, 1]), .. text], knowsGaps: false);
        return new Regressor(Pipeline(map, outputs: 1, added: []), new())
            .WithSchema(new([SchemaColumn.Numeric("x", 0.3), SchemaColumn.Text("kind", ["a", "b"], [0.25, 0.75])]));
    }

    public static Regressor Wide(int numbers, int levels)
    {
        ColumnVectors[] columns =
        [
            .. Enumerable.Range(0, numbers)
                .Select(input => new CurveVectors(input, [0, 1], Random(3, Dimensions, input, scale: 0.01))),
            new LevelVectors(numbers, Random(levels + 2, Dimensions, seed: 1)),
        ];
        var map = new ColumnMap([.. new int[numbers], levels], new double[numbers + 1], columns, knowsGaps: true);
        return new(Pipeline(map, outputs: 1, added: []), new());
    }

    private static ScoringPipeline Pipeline(ColumnMap map, int outputs, CurveVectors[] added) => new(
        Kernel.Gaussian(1), map, Random(Centers, Dimensions, seed: 6).AsRows(), Random(Centers, outputs, seed: 7, 1),
        Random(Dimensions, outputs, seed: 8), Random(1, outputs, seed: 9).Values, added);

    private static CurveVectors Curve(int input, double[] knots) =>
        new(input, knots, Random(knots.Length + 1, Dimensions, seed: input + knots.Length));

    private static Matrix Random(int rows, int columns, int seed, double scale = 0.15) =>
        new(Generate.Normal(rows * columns, seed, scale), rows, columns);
}
