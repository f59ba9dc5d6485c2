namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class EffectTests
{
    private const int Levels = 3, Inputs = 6, Ignored = 2, Constrained = 5;

    /// <summary>A short curve, levels, an ignored column, a time's two curves, a long curve, an added one.</summary>
    private static readonly Schema Columns = new Schema(
    [
        SchemaColumn.Numeric("short"), SchemaColumn.Text("kind", ["a", "b", "c"], [0.5, 0.25, 0.25]),
        SchemaColumn.Numeric("ignored"), SchemaColumn.Numeric("time"), SchemaColumn.Numeric("long"),
        SchemaColumn.Numeric("added"),
    ]).WithGaps(kept: true);

    private static readonly double[][] CompactRows =
    [
        [0.3, 1, 9, 40_000, -0.7, 0.4], [double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN],
        [-50, -1, 0, 1e6, 50, -9], [0, 2, 0, 0, 1.1, 0], [0, 0, 0, 0, 0, 0],
    ];

    // The spreads take γ‖z‖² from far below the length at which the integral changes its form to far above it.
    [Theory]
    [InlineData(16, 64, 1e-4, 1)]
    [InlineData(16, 5, 0.1, 1)]
    [InlineData(16, 70, 0.15, 1)]
    [InlineData(32, 130, 0.1, 0.6)]
    [InlineData(16, 200, 0.5, 1)]
    [InlineData(64, 33, 2, 3)]
    public void A_default_models_effects_are_the_integrals_of_its_gradient(
        int dimensions, int centers, double spread, double sigma)
    {
        Regressor model = new Regressor(Typed(dimensions, centers, spread, sigma), new FitReport()).WithSchema(Columns);
        double[] effects = new double[Inputs], others = new double[Inputs], wide = new double[model.Features];
        double[] predictions = new double[2];
        foreach (double[] row in CompactRows)
        {
            model.Predict(new CompactRow(row), predictions);
            Columns.Widen(row, wide);
            int[] cells = [.. Enumerable.Range(0, Inputs).Where(input => row[input] != 0)];
            var sparse = new CompactRow(cells, Array.ConvertAll(cells, input => row[input]));
            for (int target = 0; target < 2; target++)
            {
                double typical = model.Explain(new CompactRow(row), effects, target);
                Check.Close([predictions[target]], [typical + effects.Sum()], 1e-5, "sum");
                Check.Close(ByIntegral(model.Pipeline, row, target), effects, 1e-5, "effects");
                Assert.Equal(0, effects[Ignored]);
                Assert.Equal(typical, model.Explain(wide, others, target));
                Assert.Equal(effects, others);
                Assert.Equal(typical, model.Explain(sparse, others, target));
                Assert.Equal(effects, others);
            }
        }
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1e-6, true)]
    [InlineData(1e-3, true)]
    [InlineData(0, false)]
    public void Columns_that_cancel_keep_their_effects(double rest, bool fused)
    {
        double[] vector = Generate.Normal(16, seed: 1, scale: 0.3);
        ColumnVectors[] columns =
        [
            new CurveVectors(0, [0], new Matrix([.. vector, .. vector], 2, 16)),
            new CurveVectors(1, [0], new Matrix([.. vector.Concat(vector).Select(v => (rest - 1) * v)], 2, 16)),
        ];
        ScoringPipeline pipeline = WithHead(new ColumnMap([0, 0], [0, 0], columns, true), 40, 1, []);
        var model = new Regressor(fused ? pipeline : WithoutSlopes(pipeline), new FitReport());
        double[] effects = new double[2];
        model.Explain([0, 0], effects);
        Check.Close(ByIntegral(model.Pipeline, [0, 0], 0), effects, 1e-5);
        Assert.True(Math.Abs(effects[0]) > 1e-3);
    }

    [Fact]
    public void A_model_of_thousands_of_sparse_columns_gives_the_zeros_their_effects()
    {
        const int Width = 2100;
        ColumnVectors[] columns = [.. Enumerable.Range(0, Width).Select(input => Curve(input, 2, 16, 0.01))];
        var map = new ColumnMap(new int[Width], new double[Width], columns, knowsGaps: true);
        var model = new Regressor(WithHead(map, 20, 1, []), new FitReport());
        double[] effects = new double[Width], predictions = new double[2];
        var row = new CompactRow([3, 2000], [0.5, -0.25]);
        model.Predict(row, predictions);
        Check.Close([predictions[0]], [model.Explain(row, effects) + effects.Sum()], 1e-5);
        Assert.DoesNotContain(0, effects);
        Check.AllocatesNothing(() => model.Explain(new CompactRow([3], [0.5]), effects));
    }

    [Fact]
    public void A_refit_on_a_default_models_columns_is_explained_too()
    {
        ScoringPipeline pipeline = WithoutSlopes(Typed(16, 30, 0.3, 1));
        Regressor model = new Regressor(pipeline, new FitReport()).WithSchema(Columns);
        double[] effects = new double[Inputs];
        foreach (double[] row in CompactRows)
        {
            model.Explain(new CompactRow(row), effects, target: 1);
            Check.Close(ByIntegral(pipeline, row, 1), effects, 1e-5);
        }
        Check.AllocatesNothing(() => model.Explain(new CompactRow(CompactRows[0]), effects));
    }

    [Fact]
    public void Shares_of_levels_in_a_wide_row_give_one_effect()
    {
        Regressor model = new Regressor(Typed(16, 30, 0.3, 1), new FitReport()).WithSchema(Columns);
        double[] row = [0.3, 0.5, 0.25, 0.25, 0, 0, 1, 1], effects = new double[Inputs], predictions = new double[2];
        model.Predict(row, predictions);
        Check.Close([predictions[0]], [model.Explain(row, effects) + effects.Sum()], 1e-5);
    }

    [Theory]
    [InlineData("binary")]
    [InlineData("regressor")]
    [InlineData("targets")]
    [InlineData("plain")]
    [InlineData("warped")]
    [InlineData("mixed")]
    public void Any_kernel_and_map_give_the_integrals_of_the_gradient(string kind)
    {
        const int Features = 4;
        ScoringPipeline pipeline = Samples.Make(kind, Features).Pipeline;
        var model = new Regressor(pipeline, new FitReport());
        double[] typical = pipeline.Map is Scaler scaler ? scaler.Means : ((LearnedMap)pipeline.Map).Typical;
        double[] start = Reference.Mapped(pipeline.Map, typical), effects = new double[Features];
        double[][] rows = [typical, .. Enumerable.Range(0, 4).Select(i => Generate.Normal(Features, i + 20, 0.5 + i))];
        int last = model.Targets - 1;
        foreach (double[] row in rows)
        {
            double[] Step(int j) => [.. Reference
                .Mapped(pipeline.Map, [.. typical[..j], row[j], .. typical[(j + 1)..]]).Zip(start, (a, b) => a - b)];

            double sum = model.Explain(row, effects, last) + effects.Sum();
            Check.Close([model.Predict(new Rows(row, Features))[last]], [sum], 1e-12, "sum");
            double[][] steps = [.. Enumerable.Range(0, Features).Select(Step)];
            Check.Close(Integrals(pipeline, last, start, steps), effects, 1e-6);
        }
        Check.AllocatesNothing(() => model.Explain(rows[1], effects));
    }

    [Fact]
    public void A_path_through_the_peak_of_a_Laplacian_keeps_its_sum()
    {
        var pipeline = new ScoringPipeline(
            Kernel.Laplacian(0.5), Scaler.Identity(2), new Rows((double[])[1, 1, -1, -1], 2),
            new Matrix([1, -2], 2, 1), [0]);
        var model = new Regressor(pipeline, new FitReport());
        double[] effects = new double[2];
        foreach (double x in (double[])[1, 2, 1e6])
        {
            double change = model.Predict([x, x]) - model.Explain([x, x], effects);
            Check.Close([change / 2, change / 2], effects, 1e-9);
        }
    }

    [Theory]
    [InlineData("binary")]
    [InlineData("ovo")]
    [InlineData("ovr")]
    [InlineData("moc")]
    public void The_effects_on_a_class_sum_to_its_calibrated_logit(string kind)
    {
        var plain = (Classifier)Samples.Make(kind);
        var link = new MarginCalibration([0.5, 3, 1, 2, 0], Generate.Normal(plain.Code.MarginCount, seed: 7));
        Classifier model = plain.Copy<Classifier>(safeguards: new() { Calibration = link });
        double[] effects = new double[3], named = new double[3];
        foreach (double[] row in Enumerable.Range(0, 20).Select(seed => Generate.Normal(3, seed)))
        {
            double[] odds = [.. model.Labels.Select(label => Math.Exp(model.Explain(row, named, label) + named.Sum()))];
            double[] probabilities = [.. odds.Select(own => own / (odds.Length == 2 ? 1 + own : odds.Sum()))];
            Check.Close(model.Probabilities(new Rows(row, 3)), probabilities, 1e-12);
            int usual = odds.Length == 2 ? model.Labels[1] : model.Predict(row);
            Assert.Equal(model.Explain(row, named, usual), model.Explain(row, effects));
            Assert.Equal(named, effects);
            Check.AllocatesNothing(() => model.Explain(row, effects));
        }
    }

    [Fact]
    public void Platts_sigmoid_is_explained_and_the_other_probabilities_of_LIBSVM_are_refused()
    {
        static Classifier With(string kind, Calibration calibration) =>
            Samples.Make(kind, classes: 3).Copy<Classifier>(safeguards: new() { Calibration = calibration });

        double[] row = [0.2, -1, 0.7], effects = new double[3];
        Classifier platt = With("binary", new PairwiseCalibration(new Matrix([-2, 0.3], 2, 1), [0, 1]));
        double[] probabilities = platt.Probabilities(new Rows(row, 3));
        double logOdds = Math.Log(probabilities[1] / probabilities[0]);
        Check.Close([logOdds], [platt.Explain(row, effects) + effects.Sum()], 1e-12);

        Classifier coupled = With("ovo", new PairwiseCalibration(new Matrix(2, 3), [0, 1, 2]));
        Assert.Contains("coupling", Assert.Throws<NotSupportedException>(() => coupled.Explain(row, effects)).Message);
        Classifier steps = With("binary", new StepCalibration(new double[StepCalibration.Steps]));
        Assert.Contains("one-class", Assert.Throws<NotSupportedException>(() => steps.Explain(row, effects)).Message);
    }

    [Fact]
    public void A_text_columns_features_make_one_effect()
    {
        var named = (Classifier)Samples.Make("named");
        var plain = new Regressor(named.Pipeline, new FitReport());
        double[] ofFeatures = new double[3], effects = new double[2];
        plain.Explain([0, 1, 0.4], ofFeatures, target: 2);
        named.Explain(new CompactRow([1, 0.4]), effects, named.Labels[2]);
        Check.Close([ofFeatures[0] + ofFeatures[1], ofFeatures[2]], effects, 1e-15);
        Check.AllocatesNothing(() => named.Explain(new CompactRow([1, double.NaN]), effects));
    }

    [Fact]
    public void A_bound_record_has_the_effects_of_its_row()
    {
        var classifier = (Classifier)Samples.Make("named");
        Regressor regressor = new Regressor(classifier.Pipeline, new FitReport()).WithSchema(classifier.Schema!);
        BoundClassifier<Item> ofClasses = classifier.Bind<Item>();
        BoundRegressor<Item> ofNumbers = regressor.Bind<Item>();
        var item = new Item("blue", 0.4);
        double[] expected = new double[2], effects = new double[2];

        Assert.Equal(classifier.Explain([0, 1, 0.4], expected, label: 5), ofClasses.Explain(item, effects, label: 5));
        Assert.Equal(expected, effects);
        Assert.Equal(regressor.Explain([0, 1, 0.4], expected, target: 1), ofNumbers.Explain(item, effects, target: 1));
        Assert.Equal(expected, effects);
        Check.AllocatesNothing(() => _ = ofClasses.Explain(item, effects) + ofNumbers.Explain(item, effects));
    }

    [Fact]
    public void Bad_arguments_are_refused_and_good_ones_allocate_nothing()
    {
        Regressor model = new Regressor(Typed(16, 64, 0.3, 1), new FitReport()).WithSchema(Columns);
        double[] effects = new double[Inputs], wide = new double[Inputs + Levels - 1];
        Check.AllocatesNothing(() => model.Explain(new CompactRow(CompactRows[0]), effects));
        Check.AllocatesNothing(() => model.Explain(wide, effects));

        Assert.Throws<ArgumentException>(() => model.Explain(CompactRows[0], effects));
        Assert.Throws<ArgumentException>(() => model.Explain(wide, new double[Inputs - 1]));
        Assert.Throws<ArgumentException>(() => model.Explain(wide, wide));
        Assert.Throws<ArgumentException>(() => model.Explain(new CompactRow([0], [double.PositiveInfinity]), effects));
        Assert.Throws<ArgumentOutOfRangeException>(() => model.Explain(wide, effects, target: 2));
        var classifier = (Classifier)Samples.Make("binary");
        Assert.Throws<ArgumentOutOfRangeException>(() => classifier.Explain([0, 0, 0], effects, label: 7));
        Assert.Throws<ArgumentException>(() => classifier.Explain([0, double.NaN, 0], effects));
    }

    private static CurveVectors Curve(int input, int knots, int dimensions, double spread, double unit = 1) => new(
        input,
        [.. Enumerable.Range(0, knots).Select(k => unit * (4.0 * k / (knots - 1) - 2))],
        new Matrix(Generate.Normal((knots + 1) * dimensions, input + knots, spread), knots + 1, dimensions));

    private static ScoringPipeline Typed(int dimensions, int centers, double spread, double sigma)
    {
        ColumnVectors[] columns =
        [
            Curve(0, 9, dimensions, spread),
            new LevelVectors(1, Curve(1, Levels + 1, dimensions, spread).Values),
            Curve(3, 5, dimensions, spread, unit: 1e5),
            Curve(3, 7, dimensions, spread, unit: 700) with { Cycle = Cycle.MinuteOfDay },
            Curve(4, 100, dimensions, spread),
        ];
        var map = new ColumnMap([0, Levels, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0.5], columns, knowsGaps: true);
        return WithHead(map, centers, sigma, [Curve(Constrained, 4, dimensions: 2, spread: 1)]);
    }

    private static ScoringPipeline WithHead(ColumnMap map, int centers, double sigma, CurveVectors[] added) => new(
        Kernel.Gaussian(sigma), map,
        Generate.NormalRows(centers, map.Dimensions, 3, 2 * sigma / Math.Sqrt(map.Dimensions)),
        new Matrix(Generate.Normal(centers * 2, seed: 4), centers, 2),
        new Matrix(Generate.Normal(map.Dimensions * 2, seed: 5, scale: 0.05), map.Dimensions, 2), [3, -1], added);

    private static ScoringPipeline WithoutSlopes(ScoringPipeline pipeline) =>
        new(pipeline.Kernel, pipeline.Map, pipeline.Centers, pipeline.Coefficients, pipeline.Intercepts);

    private static double[] ByIntegral(ScoringPipeline pipeline, double[] row, int output)
    {
        var map = (ColumnMap)pipeline.Map;
        double[][] vectors = Array.ConvertAll(row, _ => new double[map.Dimensions]);
        foreach (ColumnVectors column in map.Columns)
            column.AddTo(vectors[column.Input], row[column.Input]);
        double[] effects = Integrals(pipeline, output, new double[map.Dimensions], vectors);
        foreach (CurveVectors curve in pipeline.Added)
        {
            double[] own = new double[2], typical = new double[2];
            curve.AddTo(own, row[curve.Input]);
            curve.AddTo(typical, map.Typical[curve.Input]);
            effects[curve.Input] += own[output] - typical[output];
        }
        return effects;
    }

    /// <summary>For each step, Simpson's integral of the output's central difference in its direction.</summary>
    private static double[] Integrals(ScoringPipeline pipeline, int output, double[] start, double[][] steps)
    {
        const int Intervals = 300;
        const double Nudge = 1e-5;
        double[] whole = [.. start.Select((_, d) => steps.Sum(step => step[d]))], point = new double[start.Length];
        double Output(double t, double[] step, double nudge)
        {
            double sum = 0;
            for (int d = 0; d < point.Length; d++)
            {
                point[d] = start[d] + t * whole[d] + nudge * step[d];
                sum += point[d] * (pipeline.Slopes?[d, output] ?? 0);
            }
            for (int c = 0; c < pipeline.Centers.Count; c++)
                sum += pipeline.Coefficients[c, output] * Reference.Kernel(pipeline.Kernel, point, pipeline.Centers[c]);
            return sum;
        }

        double Term(int i, double[] step)
        {
            double t = (double)i / Intervals, weight = i is 0 or Intervals ? 1 : 2 + 2 * (i % 2);
            return weight / 3 / Intervals * (Output(t, step, Nudge) - Output(t, step, -Nudge)) / (2 * Nudge);
        }

        return Array.ConvertAll(steps, step => Enumerable.Range(0, Intervals + 1).Sum(i => Term(i, step)));
    }

    private sealed record Item(string Colour, double X2);
}
