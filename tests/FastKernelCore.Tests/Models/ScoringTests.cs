namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class ScoringTests
{
    public static TheoryData<string> Kinds => [.. Samples.Kinds, .. Samples.LaterKinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Answers_are_the_plain_formulas_and_the_same_alone_as_in_a_batch(string kind)
    {
        Model model = Samples.Make(kind);
        Rows rows = Generate.NormalRows(301, 3, seed: 6);
        double[] answers = Samples.Answers(model, rows);
        Check.Close(Samples.PlainAnswers(model, rows), answers, model.Precision == Precision.Single ? 1e-5 : 1e-12);
        IEnumerable<Rows> singleRows = Enumerable.Range(0, rows.Count).Select(i => rows.Slice(i, 1));
        Assert.Equal(answers, singleRows.SelectMany(row => Samples.Answers(model, row)));
        Assert.Empty(Samples.Answers(model, rows.Slice(0, 0)));
    }

    [Theory]
    [InlineData("binary", 2)]
    [InlineData("ovo", 3)]
    [InlineData("ovo", 26)]
    [InlineData("ovo", 100)]
    [InlineData("ovr", 3)]
    [InlineData("ovr", 26)]
    [InlineData("moc", 4)]
    [InlineData("moc", 26)]
    public void The_label_is_that_of_the_best_plain_score(string kind, int classes)
    {
        var model = (Classifier)Samples.Make(kind, classes: classes);
        Rows rows = Generate.NormalRows(40, 3, seed: 7);
        IEnumerable<double[]> plainScores = Samples.PlainAnswers(model, rows).Chunk(classes);
        int[] best = [.. plainScores.Select(scores => Array.IndexOf(scores, scores.Max()))];
        Assert.Equal(Samples.Answers(model, rows), model.Scores(rows));
        Assert.True(best.Distinct().Count() > 1);
        Assert.Equal(best.Select(place => model.Labels[place]), model.Predict(rows));
        Assert.Equal(best.Select(place => model.Labels[place]), best.Select((_, i) => model.Predict(rows[i])));
        Assert.Equal(best.Select(place => model.ClassNames[place]), best.Select((_, i) => model.PredictName(rows[i])));
    }

    [Fact]
    public void A_residual_is_the_squared_distance_less_the_components()
    {
        var model = (Projection)Samples.Make("orthonormal");
        Rows rows = Generate.NormalRows(30, 3, seed: 8);
        double[] residuals = new double[30];
        model.Residual(rows, residuals);
        IEnumerable<double[]> outputs = Enumerable.Range(0, 30).Select(i => Samples.PlainOutputs(model, rows, i));
        Check.Close([.. outputs.Select(y => Math.Max(0, 1 + y[2] - y[0] * y[0] - y[1] * y[1]))], residuals, 1e-12);
        Assert.Equal(residuals, model.Residual(rows));
        Assert.Throws<InvalidOperationException>(() => ((Projection)Samples.Make("plain")).Residual(rows[0]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_method_allocates_nothing_and_takes_floats_as_the_doubles_they_are(string kind)
    {
        Model model = Samples.Make(kind);
        foreach (int count in (int[])[1, 50])
        {
            float[] singles = Generate.Single(Generate.Normal(count * 3, seed: 6));
            double[] results = new double[count * Samples.Width(model)];
            foreach (Action[] overloads in Calls(model, singles, results))
            {
                overloads[0]();
                double[] expected = [.. results];
                foreach (Action call in overloads)
                {
                    results[0] = double.NaN;
                    Check.AllocatesNothing(call);
                    Assert.Equal(expected, results);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_method_refuses_a_value_that_is_not_finite_and_names_its_place(string kind)
    {
        Model model = Samples.Make(kind);
        string name = model.Schema is null ? "1" : $"'{model.Schema.FeatureNames[1]}'";
        foreach (float bad in (float[])[float.NaN, float.PositiveInfinity, float.NegativeInfinity])
        {
            foreach (int count in (int[])[1, 20])
            {
                float[] singles = [.. new float[count * 3 - 2], bad, 0];
                double[] results = new double[count * Samples.Width(model)];
                foreach (Action call in Calls(model, singles, results).SelectMany(calls => calls))
                    Assert.Matches($"^Row {count - 1}, column {name} ", Assert.Throws<ArgumentException>(call).Message);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_huge_finite_value_gives_finite_answers_or_an_overflow_error(string kind)
    {
        Model model = Samples.Make(kind);
        foreach (double huge in (double[])[1e5, 1e30, -1e200, double.MaxValue])
        {
            double[] answers = [];
            var row = new Rows(new[] { huge, -huge, huge }, 3);
            Exception? error = Record.Exception(() => answers = Samples.Answers(model, row));
            if (error is null)
                Assert.All(answers, answer => Assert.True(double.IsFinite(answer)));
            else
                Assert.True(error is OverflowException && huge != 1e5, $"{huge}: {error}");
        }
    }

    [Fact]
    public void Wrong_lengths_are_refused()
    {
        var classifier = (Classifier)Samples.Make("ovo");
        Assert.Throws<ArgumentException>(() => classifier.Predict(new double[6]));
        Assert.Throws<ArgumentException>(() => classifier.Predict(new double[4], new int[2]));
        Assert.Throws<ArgumentException>(() => classifier.Predict(new Rows(new double[6], 2)));
        Assert.Throws<ArgumentException>(() => classifier.Scores(new double[3], new double[4]));
        Assert.Throws<InvalidOperationException>(() => ((Regressor)Samples.Make("targets")).Predict(new double[3]));
    }

    [Theory]
    [InlineData("ovo", 3, 5)]
    [InlineData("ovo", 3, 150)]
    [InlineData("ovo", 40_000, 5)]
    [InlineData("single", 40_000, 3)]
    [InlineData("warped", 6000, 3)]
    [InlineData("mixed", 37, 3)]
    [InlineData("orthonormal", 4000, 0)]
    [InlineData("targets", 700, 0)]
    public async Task Threads_with_small_stacks_share_a_model_of_any_width(string kind, int features, int classes)
    {
        Model model = Samples.Make(kind, features, centers: 5, classes);
        Rows rows = Generate.NormalRows(9, features, seed: 6);
        double[] expected = Samples.Answers(model, rows);
        Check.Close(Samples.PlainAnswers(model, rows), expected, model.Precision == Precision.Single ? 1e-3 : 1e-10);

        await Task.WhenAll(Enumerable.Range(0, 4).Select(first => OnSmallStack(() =>
        {
            Rows own = rows.Slice(first, first == 0 ? 1 : rows.Count - first);
            for (int repeat = 0; repeat < (classes == 5 && features == 3 ? 2000 : 2); repeat++)
                Assert.True(expected.AsSpan(first * Samples.Width(model)).StartsWith(Samples.Answers(model, own)));
            double[] results = new double[expected.Length];
            Check.AllocatesNothing(Calls(model, Generate.Single(own.Values.Span), results)[0][0]);
        })));
    }

    [Fact]
    public void Single_precision_reports_its_error_and_is_refused_when_coefficients_cancel()
    {
        Rows sample = Generate.NormalRows(50, 3, seed: 6);
        var model = (Regressor)Samples.Make("regressor");
        Regressor single = model.ToSingle(sample);
        double[] exact = model.Predict(sample);
        double change = exact.Zip(single.Predict(sample), (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(change, 1e-10, 1e-5);
        double spread = exact.Max(value => Math.Abs(value - exact.Average()));
        Assert.Equal(change / spread, single.Report.SinglePrecisionError!.Value, 1e-15);
        Assert.Equal((Precision.Double, Precision.Single), (model.Precision, single.Precision));
        Assert.Throws<ArithmeticException>(() => model.ToSingle(sample, tolerance: 1e-12));

        var opposite = new Matrix([1e6, -1e6], 2, 1);
        Rows closeCenters = Generate.Points(0, 1e-6);
        var pipeline = new ScoringPipeline(Kernel.Gaussian(1), Scaler.Identity(1), closeCenters, opposite, [0]);
        var cancelling = new Regressor(pipeline, new());
        Assert.Throws<ArithmeticException>(() => cancelling.ToSingle(Generate.NormalRows(50, 1, seed: 6)));
    }

    private static Task OnSmallStack(Action action)
    {
        var task = new Task(action);
        new Thread(() => task.RunSynchronously(), maxStackSize: 256 * 1024).Start();
        return task;
    }

    /// <summary>
    /// Every scoring method that takes these rows, with the overloads that must agree grouped together.
    /// </summary>
    private static List<Action[]> Calls(Model model, float[] singles, double[] results)
    {
        var rows = new Rows(singles, model.Features);
        double[] values = rows.Values.ToArray();
        int[] labels = new int[rows.Count];
        bool one = rows.Count == 1;
        List<Action[]> calls = [];
        void Agree(params Action[] overloads) => calls.Add(overloads);

        if (model is Classifier c)
        {
            Agree(() => c.Scores(values, results), () => c.Scores(singles, results), () => c.Scores(rows, results));
            Action keepLabel = () => results[0] = labels[^1];
            Action[] batches =
                [() => c.Predict(values, labels), () => c.Predict(singles, labels), () => c.Predict(rows, labels)];
            Agree([.. batches.Select(batch => batch + keepLabel)]);
            if (one)
            {
                Agree(() => results[0] = c.Predict(values), () => results[0] = c.Predict(singles));
                Agree(() => results[0] = c.PredictName(values)[^2], () => results[0] = c.PredictName(singles)[^2]);
            }
        }
        if (model is Regressor r)
        {
            Agree(() => r.Predict(values, results), () => r.Predict(singles, results), () => r.Predict(rows, results));
            if (one && r.Targets == 1)
                Agree(calls[0][0], () => results[0] = r.Predict(values), () => results[0] = r.Predict(singles));
        }
        if (model is not Projection p)
            return calls;
        Agree(
            () => p.Transform(values, results), () => p.Transform(singles, results), () => p.Transform(rows, results));
        if (!p.HasResidual)
            return calls;
        Agree(() => p.Residual(rows, results), () => p.Residual(values, results), () => p.Residual(singles, results));
        if (one)
            Agree(calls[1][0], () => results[0] = p.Residual(values), () => results[0] = p.Residual(singles));
        return calls;
    }
}
