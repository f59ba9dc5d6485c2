namespace FastKernelCore.Tests;

/// <summary>Tables of the kinds on which kernel machines fail without a word.</summary>
internal static class HardTables
{
    private const int TestRows = 999;

    public static HardTable Make(string name, int seed) => name switch
    {
        "few rows" => Split(seed, 31, (count, draw) => Numbers(count, 3, draw, Sum, 0.4)),
        "few rows of classes" => Split(seed, 12, (count, draw) => Shifted(count, 3, draw, i => i % 2, 2)),
        "many towns" => Split(seed, 500, (count, draw) => WithTowns(Numbers(count, 3, draw, Bent, 0.3), draw)),
        "word counts" => Split(seed, 300, Documents),
        "rows twice" => Copied(Split(seed, 300, (count, draw) => Numbers(count, 5, draw, Bent, 1)), _ => 2),
        "oversampled" => Copied(OneInTen(seed, 500, shift: 1.3), i => i % 10 == 9 ? 9 : 1),
        "subjects" => Subjects(seed),
        "time order" => new(
            Drifting(600, 2 * seed, kept: 0.9), Drifting(TestRows, 2 * seed + 1, kept: 0), new() { Ordered = true }),
        "weak minority" => OneInTen(seed, 1000, shift: 0.65),
        "wild feature" => WildInTraining(seed, feature: 99999, target: null),
        "wild scored" => WildInTest(seed),
        "wild target" => WildInTraining(seed, feature: null, target: 999),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public static RowBatch Numbers(int count, int columns, int seed, Func<double[], double> truth, double noise)
    {
        Rows rows = Generate.NormalRows(count, columns, seed);
        return new(rows)
        {
            Targets = Generate.Normal(count, ~seed, noise).Select((e, i) => e + truth(rows[i].ToArray())).ToArray(),
        };
    }

    /// <summary>Each class is shifted along the first two features.</summary>
    public static RowBatch Shifted(int count, int columns, int seed, Func<int, int> label, double shift) =>
        new(new Rows(Generate.Normal(count * columns, seed).Select((x, i) =>
            x + (i % columns < 2 ? shift * label(i / columns) : 0)).ToArray(), columns))
        {
            Labels = Enumerable.Range(0, count).Select(label).ToArray(),
        };

    private static double Bent(double[] x) => x[0] + Math.Sin(2 * x[1]) + 0.5 * x[2] * x[2];

    private static double Sum(double[] x) => x[0] + x[1];

    /// <summary><paramref name="make"/> takes a count of rows and a seed.</summary>
    private static HardTable Split(int seed, int count, Func<int, int, RowBatch> make) =>
        new(make(count, 2 * seed), make(TestRows, 2 * seed + 1), new());

    private static HardTable OneInTen(int seed, int rows, double shift) =>
        Split(seed, rows, (count, draw) => Shifted(count, 6, draw, i => i % 10 / 9, shift));

    private static HardTable WildInTraining(int seed, double? feature, double? target)
    {
        HardTable table = Split(seed, 500, (count, draw) => Numbers(count, 5, draw, Bent, 0.3));
        return table with { Train = Spoiled(table.Train, feature, target) };
    }

    private static HardTable WildInTest(int seed)
    {
        HardTable table = Split(seed, 500, (count, draw) => Numbers(count, 8, draw, Sum, 0.2));
        return table with { Test = Spoiled(table.Test, feature: 200, target: null) };
    }

    private static HardTable Copied(HardTable table, Func<int, int> copies)
    {
        int[] rows = [.. Enumerable.Range(0, table.Train.Rows.Count).SelectMany(i => Enumerable.Repeat(i, copies(i)))];
        return table with { Train = Gather(table.Train, rows) };
    }

    private static RowBatch Gather(RowBatch batch, int[] rows) => new(batch.Rows.Gather(rows))
    {
        Labels = batch.Labels.IsEmpty ? default : Array.ConvertAll(rows, row => batch.Labels.Span[row]),
        Targets = batch.Targets.IsEmpty ? default : Array.ConvertAll(rows, row => batch.Targets.Span[row]),
    };

    private static RowBatch WithTowns(RowBatch batch, int seed)
    {
        const int Towns = 120;
        var random = new SeededRandom(seed);
        var wide = new Matrix(batch.Rows.Count, batch.Rows.Columns + Towns);
        for (int i = 0; i < wide.Rows; i++)
        {
            batch.Rows[i].CopyTo(wide.Row(i));
            wide[i, batch.Rows.Columns + random.Next(Towns)] = 1;
        }
        return new(wide.AsRows()) { Targets = batch.Targets };
    }

    /// <summary>
    /// Unit vectors of word counts. One word in five is among its class's twenty; the others follow Zipf's law.
    /// </summary>
    private static RowBatch Documents(int count, int seed)
    {
        const int Words = 600;
        var random = new SeededRandom(seed);
        var counts = new Matrix(count, Words);
        for (int i = 0; i < count; i++)
        {
            for (int word = 0; word < 40; word++)
            {
                if (random.Next(5) == 0)
                    counts[i, 100 + 20 * (i % 3) + random.Next(20)]++;
                else
                    counts[i, (int)Math.Pow(Words, random.NextDouble()) - 1]++;
            }
            Vectors.Scale(counts.Row(i), 1 / Math.Sqrt(Vectors.Dot<double>(counts.Row(i), counts.Row(i))));
        }
        return new(counts.AsRows()) { Labels = Enumerable.Range(0, count).Select(i => i % 3).ToArray() };
    }

    private static HardTable Subjects(int seed)
    {
        HardTable table = Copied(Split(seed, 100, (count, draw) => Numbers(count, 5, draw, Sum, 1)), _ => 5);
        double[] noise = Generate.Normal(2500, -seed, 0.1);
        double[] values = [.. table.Train.Rows.Values.ToArray().Zip(noise, (x, e) => x + e)];
        return new(
            new(new Rows(values, 5)) { Targets = table.Train.Targets }, table.Test,
            new() { Groups = Enumerable.Range(0, 500).Select(i => i / 5L).ToArray() });
    }

    /// <summary>Features and noise that keep a share of their last value.</summary>
    private static RowBatch Drifting(int count, int seed, double kept)
    {
        var walk = new Matrix(Generate.Normal(count * 5, seed), count, 5);
        for (int i = 5; i < walk.Values.Length; i++)
            walk.Values[i] = kept * walk.Values[i - 5] + Math.Sqrt(1 - kept * kept) * walk.Values[i];
        return new(Matrix.Copy(walk.View.Block(0, 0, count, 4)).AsRows())
        {
            Targets = Enumerable.Range(0, count).Select(i => walk[i, 0] + walk[i, 1] + 0.8 * walk[i, 4]).ToArray(),
        };
    }

    /// <summary>With a wild first feature or target in row 7.</summary>
    private static RowBatch Spoiled(RowBatch batch, double? feature, double? target)
    {
        double[] values = batch.Rows.Values.ToArray();
        double[] targets = batch.Targets.ToArray();
        if (feature is not null)
            values[7 * batch.Rows.Columns] = feature.Value;
        if (target is not null)
            targets[7] = target.Value;
        return new(new Rows(values, batch.Rows.Columns)) { Targets = targets };
    }
}
