namespace FastKernelCore.Tests;

/// <summary>Models of every kind with seeded random numbers in them, and their answers by plain formulas.</summary>
internal static class Samples
{
    public static readonly string[] Kinds =
        ["binary", "ovo", "ovr", "moc", "regressor", "targets", "plain", "orthonormal", "ratio", "single", "named"];

    /// <summary>The kinds that need format 2.</summary>
    public static readonly string[] LaterKinds = ["warped", "mixed", "mixed-single"];

    public static Model Make(string kind, int features = 3, int centers = 21, int classes = 5)
    {
        ScoringPipeline With(Kernel kernel, int outputs) => Pipeline(kernel, features, centers, outputs);
        Kernel gaussian = Kernel.Gaussian(Math.Sqrt(features));
        var report = new FitReport
        {
            Method = kind,
            Rows = 9,
            Cost = 0.5,
            CenterRows = [4, -1],
            Tuning = [new(2, 1.5, 3, 0.25)],
            Notes = ["é\""]
        };
        Classifier Classes(Coding coding, int count, int outputs) => new(
            With(gaussian, outputs), coding, [.. Enumerable.Range(0, count).Select(c => 3 * c - 1)],
            [.. Enumerable.Range(0, count).Select(c => $"İı<{c}>")], report);

        Model InSingle(Model model) => model.ToSingle(Generate.NormalRows(20, features, seed: 9), tolerance: 0.01);
        Kernel byGamma = Kernel.GaussianFromGamma(0.3 / features);

        return kind switch
        {
            "binary" => Classes(Coding.OneVersusOne, 2, 1),
            "ovo" => Classes(Coding.OneVersusOne, classes, classes * (classes - 1) / 2),
            "ovr" => Classes(Coding.OneVersusRest, classes, classes),
            "moc" => Classes(Coding.MinimumOutput, classes, (int)Math.Ceiling(Math.Log2(classes))),
            "regressor" => new Regressor(With(Kernel.Laplacian(features), 1), report),
            "targets" => new Regressor(With(Kernel.Polynomial(2, 0.5 / features), 3), report),
            "plain" => new Projection(With(Kernel.Linear, 2), ProjectionForm.Plain, [2, 1], null, report),
            "orthonormal" => new Projection(With(byGamma, 3), ProjectionForm.Orthonormal, [2, 1], 4, report),
            "ratio" => new Projection(Positive(With(gaussian, 3)), ProjectionForm.Ratio, [2, 1], null, report),
            "warped" => new Regressor(Learned(Kernel.Matern52(2), features, null, centers, 1), report),
            "mixed" => new Classifier(
                Learned(Kernel.Matern32(2), features, (features + 1) / 2, centers, 3), Coding.OneVersusOne,
                [-1, 2, 5], ["İı<0>", "İı<1>", "İı<2>"], report),
            "mixed-single" => InSingle(Make("mixed", features, centers)),
            "single" => InSingle(Classes(Coding.OneVersusOne, 3, 3)),
            _ => Classes(Coding.OneVersusRest, 3, 3).WithSchema(new Schema(
            [
                SchemaColumn.Text("colour", ["red", "blue"], [0.25, 0.75]),
                .. Enumerable.Range(2, features - 2).Select(j => SchemaColumn.Numeric($"x{j}", 1.5)),
                SchemaColumn.Target("label"),
            ])),
        };
    }

    public static ScoringPipeline Pipeline(Kernel kernel, int features, int centers, int outputs) => new(
        kernel,
        new Scaler(
            Generate.Normal(features, seed: 1, scale: 0.3), Generate.Normal(features, seed: 2, scale: 0.1, offset: 1)),
        Generate.NormalRows(centers, features, seed: 3),
        new Matrix(Generate.Normal(centers * outputs, seed: 4, scale: 1 / Math.Sqrt(centers)), centers, outputs),
        Generate.Normal(outputs, seed: 5, scale: 0.1));

    /// <summary>Warps of 1 to 7 segments on all features but the first, in reverse order.</summary>
    private static ScoringPipeline Learned(Kernel kernel, int features, int? dimensions, int centers, int outputs)
    {
        double[] Rising(int count, int seed) => [.. Generate.Normal(count, seed).Order()];

        Warp[] warps = [.. Enumerable.Range(1, features - 1).Reverse()
            .Select(j => new Warp(j, Rising(2 + j * 3 % 7, j), Rising(2 + j * 3 % 7, -j)))];
        Matrix? mix = dimensions is int r
            ? new(Generate.Normal(warps.Length * r, 6, 1 / Math.Sqrt(features * r)), warps.Length, r)
            : null;
        ScoringPipeline plain = Pipeline(kernel, dimensions ?? warps.Length, centers, outputs);
        var map = new LearnedMap(new double[features], warps, mix);
        return new(kernel, map, plain.Centers, plain.Coefficients, plain.Intercepts);
    }

    /// <summary>The number of scores, targets or components.</summary>
    public static int Width(Model model) =>
        (model as Classifier)?.Labels.Count ?? (model as Regressor)?.Targets ?? ((Projection)model).Components;

    /// <summary>The scores, targets or components, by the library.</summary>
    public static double[] Answers(Model model, Rows rows)
    {
        double[] answers = new double[rows.Count * Width(model)];
        (model as Classifier)?.Scores(rows, answers);
        (model as Regressor)?.Predict(rows, answers);
        (model as Projection)?.Transform(rows, answers);
        return answers;
    }

    public static double[] PlainOutputs(Model model, Rows rows, int row)
    {
        ScoringPipeline stored = model.Pipeline;
        double[] scaled = Reference.Mapped(stored.Map, rows[row].ToArray());
        double[] values = Reference.Matrix(stored.Kernel, new Rows(scaled, scaled.Length), stored.Centers);
        return [.. stored.Intercepts.Select(
            (intercept, o) => intercept + values.Select((k, c) => k * stored.Coefficients[c, o]).Sum())];
    }

    public static double[] PlainAnswers(Model model, Rows rows)
    {
        IEnumerable<double> AnswersOf(double[] outputs) => model switch
        {
            Classifier classifier => PlainScores(classifier.Coding, classifier.Labels.Count, outputs),
            Projection { Form: ProjectionForm.Ratio } => outputs[..^1].Select(output => output / outputs[^1]),
            _ => outputs[..Width(model)],
        };

        return [.. Enumerable.Range(0, rows.Count).SelectMany(row => AnswersOf(PlainOutputs(model, rows, row)))];
    }

    private static IEnumerable<double> PlainScores(Coding coding, int classes, double[] outputs)
    {
        if (classes == 2)
            return [-outputs[0], outputs[0]];
        if (coding == Coding.OneVersusRest)
            return outputs;
        double TimesCode(int c) => outputs.Select((f, bit) => c / (1 << bit) % 2 == 1 ? f : -f).Sum();
        if (coding == Coding.MinimumOutput)
            return Enumerable.Range(0, classes).Select(TimesCode);
        double[] votes = new double[classes], margins = new double[classes];
        for (int a = 0, pair = 0; a < classes; a++)
        {
            for (int b = a + 1; b < classes; b++, pair++)
            {
                votes[outputs[pair] > 0 ? b : a]++;
                margins[a] -= outputs[pair];
                margins[b] += outputs[pair];
            }
        }
        return votes.Zip(margins, (vote, margin) => vote + margin / (1 + Math.Abs(margin)) / 3);
    }

    private static ScoringPipeline Positive(ScoringPipeline source) => new(
        source.Kernel, source.Map, source.Centers,
        new Matrix([.. source.Coefficients.Values.Select(Math.Abs)], source.Centers.Count, source.Intercepts.Length),
        new double[source.Intercepts.Length]);
}
