namespace FastKernelCore.Tests;

/// <summary>The fused scorer of default models, against sums in plain double.</summary>
[Trait("Category", "Simd")]
public class ColumnScoringTests
{
    private const int Levels = 3;

    [Theory]
    [InlineData(16, 32, 1, 5)]
    [InlineData(16, 70, 11, 63)]
    [InlineData(16, 16, 2, 64)]
    [InlineData(32, 9, 3, 200)]
    public void Compact_wide_and_sparse_rows_give_the_plain_sum(int dimensions, int centers, int outputs, int knots)
    {
        double[] places = [.. Enumerable.Range(0, knots).Select(k => 4.0 * k / (knots - 1) - 2)];
        Matrix curve = Random(knots + 1, dimensions, 1), levels = Random(Levels + 2, dimensions, 2);
        Matrix points = Random(centers, dimensions, 3), weights = Random(outputs, centers + dimensions + 1, 4);
        ColumnVectors[] columns = [new CurveVectors(0, places, curve), new LevelVectors(1, levels)];
        var map = new ColumnMap([0, Levels], [0, 0], columns, knowsGaps: true);
        ScoringPipeline pipeline =
            new Student(map, points, weights, null).ToPipeline([.. Enumerable.Repeat(1.0, outputs)], []);
        var model = new Regressor(pipeline, new FitReport()).Copy<Regressor>(SchemaOf(outputs));

        double[] Plain(double x, double level)
        {
            double place = (Math.Clamp(x, -2, 2) + 2) / 4 * (knots - 1);
            int knot = Math.Min((int)place, knots - 2);
            int slot = double.IsNaN(level) ? Levels + 1 : level < 0 ? Levels : (int)level;
            double[] point = [.. Enumerable.Range(0, dimensions).Select(d => levels[slot, d]
                + (double.IsNaN(x) ? curve[knots, d] : double.Lerp(curve[knot, d], curve[knot + 1, d], place - knot)))];
            double Gaussian(int c) => Math.Exp(-point.Select((z, d) => Math.Pow(z - points[c, d], 2)).Sum() / 2);
            double[] features = [.. Enumerable.Range(0, centers).Select(Gaussian), .. point, 1];
            return [.. Enumerable.Range(0, outputs).Select(k => features.Select((f, j) => f * weights[k, j]).Sum())];
        }

        double[] actual = new double[outputs], numbers = [.. Generate.Normal(30, 5, 1.5), double.NaN, 0, -2, 2, 1e300];
        foreach ((double x, double level) in numbers.SelectMany(x =>
            new[] { 0, 1, 2, -1, double.NaN }.Select(level => (x, level))))
        {
            model.Predict(new CompactRow([x, level]), actual);
            Check.Close(Plain(x, level), actual, 1e-5, "compact");
            model.Predict([x, .. Enumerable.Range(0, Levels)
                .Select(own => double.IsNaN(level) ? level : own == level ? 1 : 0)], actual);
            Check.Close(Plain(x, level), actual, 1e-5, "wide");
            model.Predict(new CompactRow([1], [level]), actual);
            Check.Close(Plain(0, level), actual, 1e-5, "sparse");
        }

        double[] row = [0.3, 1];
        Check.AllocatesNothing(() => model.Predict(new CompactRow(row), actual));
        Assert.Throws<ArgumentException>(() => model.Predict(new CompactRow([double.PositiveInfinity, 1]), actual));
        Assert.Throws<ArgumentException>(() => model.Predict(new CompactRow([1]), actual));
    }

    /// <summary>More curves than one batch, of every length; with 300, the zeros are skipped.</summary>
    [Theory]
    [InlineData(67, 16)]
    [InlineData(130, 32)]
    [InlineData(300, 32)]
    public void Many_skewed_curves_add_up_in_either_precision(int inputs, int dimensions)
    {
        CurveVectors CurveOf(int input)
        {
            double[] knots = [.. Enumerable.Range(0, 1 + input % 66).Select(k => Math.Exp(k / 5.0) - input % 3)];
            return new(input, knots, Random(knots.Length + 1, dimensions, input));
        }

        CurveVectors[] curves = [.. Enumerable.Range(0, inputs).Where(input => input % 20 != 7).Select(CurveOf)];
        var map = new ColumnMap(new int[inputs], new double[inputs], curves, knowsGaps: true);
        for (int seed = 0; seed < 20; seed++)
        {
            // About half the cells are 0, one is a gap, one is 1, and the rest span the knots.
            double[] draws = Generate.Normal(inputs, seed, scale: 6);
            float[] row = Generate.Single(Array.ConvertAll(draws, draw => draw < 0 ? 0 : Math.Exp(draw - 2)));
            row[3 * seed] = float.NaN;
            row[3 * seed + 1] = 1;
            double[] expected = new double[dimensions];
            foreach (CurveVectors curve in curves)
                curve.AddTo(expected, row[curve.Input]);

            double[] point = new double[dimensions];
            map.Store.Apply<float, double>(row, inputs, point);

            // A float may miss each curve's step of about 0.3 by 0.003%, and such misses add up as noise does.
            Check.Close(expected, point, 1e-5 * Math.Sqrt(inputs), "float");
            float[] compact = new float[dimensions];
            map.Store.EmbedCompact([.. row], compact);
            Assert.Equal(point, Array.ConvertAll(compact, value => (double)value));
        }
    }

    /// <summary>Values that a float holds exactly.</summary>
    private static Matrix Random(int rows, int columns, int seed)
    {
        float[] values = Generate.Single(Generate.Normal(rows * columns, seed, 0.2));
        return new Matrix([.. values], rows, columns);
    }

    private static Schema SchemaOf(int outputs)
    {
        string[] targets = [.. Enumerable.Range(0, outputs).Select(output => $"y{output}")];
        var table = new Table(
        [
            TableColumn.Numbers("x", [0.5, 0.1, 3, 2, 7, 1]),
            TableColumn.Categories("level", ["a", "b", "c", "a", "b", "c"]),
            .. targets.Select(name => TableColumn.Numbers(name, Generate.Normal(6, 1))),
        ]);
        return Dataset.ToFit(table, targets, classify: false, null, null, [], [], []).Schema;
    }
}
