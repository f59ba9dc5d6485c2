namespace FastKernelCore.Tests;

/// <summary>
/// The managed solvers under the scaled residuals of LAPACK's own tests, where a ratio below 30 passes.
/// </summary>
[Trait("Category", "Simd")]
public class ResidualTests
{
    private const double Threshold = 30, Ulp = Eigenpairs.Rounding;

    public static TheoryData<string, int> Spectra => Cases(
        ["even", "geometric", "clustered", "one large", "pairs", "zero", "wilkinson", "glued", "graded", "kernel"],
        [1, 2, 3, 5, 33, 97, 210]);

    public static TheoryData<string, int> Definite =>
        Cases(["even", "geometric", "clustered", "ridge"], [1, 2, 13, 128, 129, 401]);

    [Theory]
    [MemberData(nameof(Spectra))]
    public void Eigenvectors_are_orthogonal_and_rebuild_the_matrix(string kind, int n)
    {
        Matrix a = Make(kind, n, signed: true), z = LowerOnly(a);
        double[] values = new double[n];
        ManagedEigensolver.Solve(z, values, Workers.Single);
        Assert.Equal(values.OrderDescending(), values);
        double[][] columns = [.. Enumerable.Range(0, n).Select(j => z.AsRows().Column(j))];
        double[][] scaled = [.. columns.Select(column => column.Zip(values, (x, value) => x * value).ToArray())];
        double rebuilt = Norm(n, (i, j) => a[i, j] - Reference.Dot(scaled[i], columns[j]));
        Assert.InRange(rebuilt, 0, Threshold * n * Ulp * Norm(n, (i, j) => a[i, j]));
        double skew = Norm(n, (i, j) => (i == j ? 1 : 0) - Reference.Dot(z.Row(i), z.Row(j)));
        Assert.InRange(skew, 0, Threshold * n * Ulp);
    }

    [Theory]
    [MemberData(nameof(Definite))]
    public void The_factor_rebuilds_the_matrix_and_solves_it(string kind, int n)
    {
        Matrix a = Make(kind, n, signed: false), l = LowerOnly(a);
        double norm = Norm(n, (i, j) => a[i, j]);
        Assert.True(InPlaceCholesky.TryFactor(l, Workers.Single));
        double rebuilt = Norm(n, (i, j) => a[i, j] - Reference.Dot(l.Row(j)[..(j + 1)], l.Row(i)));
        Assert.InRange(rebuilt, 0, Threshold * n * Ulp * norm);
        foreach (int count in (int[])[1, 7])
        {
            var b = new Matrix([.. Enumerable.Range(0, count * n).Select(k => Math.Sin(k + 1))], count, n);
            Matrix x = Matrix.Copy(b);
            InPlaceCholesky.Solve(l, x, Workers.Single);
            for (int t = 0; t < count; t++)
            {
                double residual = Sum(n, i => Math.Abs(b[t, i] - Sum(n, j => a[i, j] * x[t, j])));
                Assert.InRange(residual, 0, Threshold * Ulp * norm * Sum(n, i => Math.Abs(x[t, i])));
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(127)]
    [InlineData(128)]
    [InlineData(299)]
    public void A_negative_pivot_is_found_in_any_band(int place)
    {
        Matrix a = Make("even", 300, signed: false);
        a[place, place] = -1;
        Assert.False(InPlaceCholesky.TryFactor(a, Workers.Single));
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        const int n = 450;
        static double[] Results(Workers workers)
        {
            Matrix vectors = Make("ridge", n, signed: false), factor = Matrix.Copy(vectors);
            double[] values = new double[n];
            ManagedEigensolver.Solve(vectors, values, workers);
            InPlaceCholesky.TryFactor(factor, workers);
            IEnumerable<double> lower = Enumerable.Range(0, n).SelectMany(i => factor.Row(i)[..(i + 1)].ToArray());
            return [.. values, .. vectors.Values, .. lower];
        }
        Assert.True(Results(Workers.Single).AsSpan().SequenceEqual(Results(new Workers(3, default))));
    }

    private static TheoryData<string, int> Cases(string[] kinds, int[] orders)
    {
        TheoryData<string, int> cases = [];
        foreach (string kind in kinds)
            Array.ForEach(orders, n => cases.Add(kind, n));
        return cases;
    }

    private static Matrix Make(string kind, int n, bool signed)
    {
        double Place(int i) => i / Math.Max(n - 1.0, 1);
        double smallest = signed ? Ulp : 1e-12;
        return kind switch
        {
            "even" => Rotated(n, signed, i => 1 - Place(i) * (1 - smallest)),
            "geometric" => Rotated(n, signed, i => Math.Pow(smallest, Place(i))),
            "clustered" => Rotated(n, signed, i => i == n - 1 ? smallest : 1),
            "one large" => Rotated(n, signed, i => i == 0 ? 1 : smallest),
            "pairs" => Rotated(n, signed: false, i => 1 + i / 2 + i % 2 * 1e-14),
            "zero" => new Matrix(n, n),
            "wilkinson" => Tridiagonal(n, i => Math.Abs(i - n / 2), _ => 1),
            "glued" => Tridiagonal(n, i => Math.Abs(i % 21 - 10), i => i % 21 == 0 ? 1e-8 : 1),
            "graded" => Symmetric(n, (i, j) => Math.Cos(i * j) * Math.Pow(0.1, i + j)),
            "kernel" => Symmetric(n, (i, j) => Math.Exp(-0.01 * (i - j) * (i - j))),
            _ => Symmetric(n, (i, j) => Math.Exp(-0.001 * (i - j) * (i - j)) + (i == j ? 1e-10 : 0)),
        };
    }

    /// <summary>A spectrum, hidden by random reflections.</summary>
    private static Matrix Rotated(int n, bool signed, Func<int, double> value)
    {
        var random = new SeededRandom(n);
        Matrix a = Tridiagonal(n, i => signed && random.NextNormal() < 0 ? -value(i) : value(i), _ => 0);
        for (int reflection = 0; reflection < 6; reflection++)
        {
            double[] v = [.. Enumerable.Range(0, n).Select(_ => random.NextNormal())];
            double scale = 2 / Sum(n, i => v[i] * v[i]);
            double[] p = [.. Enumerable.Range(0, n).Select(i => scale * Sum(n, j => a[i, j] * v[j]))];
            double along = scale * Sum(n, i => p[i] * v[i]);
            a = Symmetric(n, (i, j) => a[i, j] - v[i] * p[j] - p[i] * v[j] + along * v[i] * v[j]);
        }
        return a;
    }

    private static Matrix Tridiagonal(int n, Func<int, double> diagonal, Func<int, double> before) =>
        Symmetric(n, (i, j) => (i - j) switch { 0 => diagonal(i), 1 => before(i), _ => 0 });

    private static Matrix Symmetric(int n, Func<int, int, double> lower)
    {
        var a = new Matrix(n, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
                a[i, j] = a[j, i] = lower(i, j);
        }
        return a;
    }

    private static Matrix LowerOnly(Matrix a)
    {
        Matrix lower = Matrix.Copy(a);
        for (int i = 0; i < a.Rows; i++)
            lower.Row(i)[(i + 1)..].Fill(double.NaN);
        return lower;
    }

    /// <summary>The 1-norm of a symmetric matrix, from its entries with i ≥ j.</summary>
    private static double Norm(int n, Func<int, int, double> entry)
    {
        Matrix sizes = Symmetric(n, (i, j) => Math.Abs(entry(i, j)));
        return Enumerable.Range(0, n).Select(i => Sum(n, j => sizes[i, j])).Aggregate(Math.Max);
    }

    private static double Sum(int count, Func<int, double> term)
    {
        double sum = 0;
        for (int i = 0; i < count; i++)
            sum += term(i);
        return sum;
    }
}
