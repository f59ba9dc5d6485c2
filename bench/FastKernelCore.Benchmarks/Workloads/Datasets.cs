using FastKernelCore.Data;

namespace FastKernelCore.Benchmarks;

/// <summary>Makes problems from the data sets in a folder, or from generated rows of the same shapes.</summary>
/// <param name="Folder">Holds NAME.train.csv and NAME.test.csv, with the label last; null generates.</param>
/// <param name="RowScale">Multiplies every number of rows.</param>
/// <param name="CenterScale">Multiplies every number of centers.</param>
internal sealed record Datasets(string? Folder = null, double RowScale = 1, double CenterScale = 1)
{
    public static Datasets Tiny { get; } = new(null, 0.02, 0.05);

    public static double GammaOf(double sigma) => 0.5 / (sigma * sigma);

    public int Centers(int count) => Scaled(count, CenterScale);

    public int Rows(int count) => Scaled(count, RowScale);

    /// <summary>
    /// A kernel expansion with random coefficients, and rows to score. By default σ is about the rows' spread.
    /// </summary>
    /// <remarks>
    /// With a given σ, each row lies within it of a center: a narrow kernel would otherwise answer only zeros.
    /// </remarks>
    public Problem Expansion(int rows, int centers, int features, int outputs = 1, double? sigma = null)
    {
        var generator = new Generator(features);
        var random = new Draws(2);
        double[] values = generator.Next(Centers(centers)).Rows;
        double[] scored = generator.Next(Rows(rows)).Rows;
        if (sigma is double width)
        {
            for (int i = 0; i < scored.Length; i++)
                scored[i] = values[i % values.Length] + width * random.NextDouble() / Math.Sqrt(features);
        }
        return new Problem(features, GammaOf(sigma ?? Math.Sqrt(0.4 * features)))
        {
            Centers = values,
            Rows = scored,
            Coefficients = [.. Enumerable.Range(0, Centers(centers) * outputs).Select(_ => random.NextNormal())],
            Outputs = outputs,
        };
    }

    /// <summary>Scaled training and test rows, and centers drawn from the training rows.</summary>
    public Problem Load(LabelledRows set, double gamma, int centers, int testRows = 0)
    {
        var generator = new Generator(set.Features);
        (double[] Rows, double[] Labels) Part(string part, int count) =>
            Folder is null || count == 0 ? generator.Next(Rows(count)) : Read(set, part, Rows(count));

        (double[] Rows, double[] Labels) training = Part("train", set.TrainingRows);
        (double[] Rows, double[] Labels) test = Part("test", testRows);
        if (set.Scaling == Scaling.Standard)
            Standardise(training.Rows, test.Rows, set.Features);
        var rows = new Rows(training.Rows.AsMemory(), set.Features);
        return new Problem(set.Features, gamma)
        {
            Rows = training.Rows,
            Labels = training.Labels,
            Centers = rows.Gather(new Draws(3).Sample(rows.Count, Centers(centers))).Values.ToArray(),
            TestRows = test.Rows,
            TestLabels = test.Labels,
        };
    }

    /// <summary>
    /// ijcnn1's test file, or a generated one like it: ten 0/1 columns, twelve of six decimals, and a label.
    /// </summary>
    public Problem Csv()
    {
        const int Indicators = 10;
        LabelledRows set = LabelledRows.Ijcnn1;
        var problem = new Problem(set.Features, 1);
        if (Folder is not null)
            return problem with { DataFile = FileOf(set, "test") };
        string path = Checkout.PathOf($"artifacts/bench/generated-{Rows(set.TestRows)}.csv");
        (double[] rows, double[] labels) = new Generator(set.Features).Next(Rows(set.TestRows));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var text = new StreamWriter(path);
        var csv = new CsvWriter(text);
        csv.WriteRow(Enumerable.Range(1, set.Features).Select(column => $"x{column}").Append("label"));
        for (int i = 0; i < labels.Length; i++)
        {
            for (int j = 0; j < Indicators; j++)
                csv.Write(j == i % Indicators ? 1.0 : 0.0);
            for (int j = Indicators; j < set.Features; j++)
                csv.Write(Math.Round(rows[i * set.Features + j], 6));
            csv.Write(labels[i]);
            csv.EndRow();
        }
        return problem with { DataFile = path };
    }

    /// <summary>Ten columns of numbers, five of text and a target. One cell in twenty is a gap.</summary>
    public Problem MixedCsv()
    {
        const int Numbers = 10, Texts = 5;
        int rows = Rows(300_000);
        string path = Checkout.PathOf($"artifacts/bench/generated-mixed-{rows}.csv");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var random = new Random(1);
        string Number() => FormattableString.Invariant($"{100 * random.NextDouble() - 50:F4}");
        string Cell(int column) => column < Numbers ? Number() : $"level_{random.Next(column - Numbers + 2)}";
        IEnumerable<int> columns = Enumerable.Range(0, Numbers + Texts);
        using var text = new StreamWriter(path);
        text.WriteLine(string.Join(',', columns.Select(column => $"x{column + 1}").Append("y")));
        for (int i = 0; i < rows; i++)
            text.WriteLine(string.Join(',', columns.Select(j => random.Next(20) == 0 ? "" : Cell(j)).Append(Number())));
        return new Problem(Numbers + Texts, 1) { DataFile = path };
    }

    private static int Scaled(int count, double scale) => Math.Max((int)(count * scale), Math.Min(count, 17));

    /// <summary>In place, by the training rows' mean and population deviation. A constant feature becomes 0.</summary>
    private static void Standardise(double[] training, double[] test, int features)
    {
        for (int j = 0; j < features; j++)
        {
            IEnumerable<int> rowNumbers = Enumerable.Range(0, training.Length / features);
            double[] column = [.. rowNumbers.Select(row => training[row * features + j])];
            double mean = column.Average();
            double deviation = Math.Sqrt(column.Average(value => (value - mean) * (value - mean)));
            foreach (double[] rows in (double[][])[training, test])
            {
                for (int i = j; i < rows.Length; i += features)
                    rows[i] = deviation > 0 ? (rows[i] - mean) / deviation : 0;
            }
        }
    }

    private string FileOf(LabelledRows set, string part)
    {
        string path = Path.GetFullPath(Path.Combine(Folder!, $"{set.Name}.{part}.csv"));
        if (File.Exists(path))
            return path;
        throw new BenchException($"{path} does not exist. Without --data, rows are generated.");
    }

    private (double[] Rows, double[] Labels) Read(LabelledRows set, string part, int count)
    {
        using var file = TrainingFile.Open(FileOf(set, part), new DataOptions { Task = DataTask.Regress });
        RowBatch all = file.ReadAll();
        return all.Rows.Columns == set.Features && all.Rows.Count >= count
            ? (all.Rows.Slice(0, count).Values.ToArray(), all.Targets[..count].ToArray())
            : throw new BenchException($"{FileOf(set, part)} has {all.Rows.Count} rows of {all.Rows.Columns} features, "
                + $"but {set.Name} needs {count} of {set.Features}.");
    }
}
