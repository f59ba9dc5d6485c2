namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class EigenpairsTests
{
    private const int Order = 720;

    private static readonly Dictionary<string, Func<int, double>> Spectra = new()
    {
        ["slow exp"] = i => 1 / (1.0 + i),
        ["fast exp"] = i => Math.Pow(0.3, i),
        ["evenly spaced"] = i => 1 - i / 1000.0,
        ["all equal"] = _ => 1,
        ["rank 3"] = i => Math.Max(3 - i, 0),
        ["more copies than a block"] = i => i switch { < 2 => 5 - i, < 42 => 2, _ => 1 / (i - 41.0) },
        ["nearly equal"] = i => i < 40 ? 2 - 1e-9 * i : 1 / (i - 39.0),
        ["huge"] = i => 1e200 / (1 + i),
        ["tiny"] = i => 1e-200 / (1 + i),
    };

    public static IEnumerable<object[]> Cases => Spectra.Keys.SelectMany(name => (object[][])[[name, 1], [name, 45]]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Leading_pairs_are_those_of_a_known_spectrum(string spectrum, int count)
    {
        double[] values = [.. Enumerable.Range(0, Order).Select(Spectra[spectrum])];
        Matrix matrix = WithSpectrum(values);
        Eigenpairs pairs = Eigenpairs.Leading(Matrix.Copy(matrix), count, Workers.Create(2));

        // More pairs would mean that the iteration gave up.
        Assert.Equal(count, pairs.Count);
        double[] Relative(IEnumerable<double> some) => [.. some.Select(x => x / values[0])];
        Check.Close(Relative(values.Take(count)), Relative(pairs.Values), 1e-12, "values");
        for (int c = 0; c < count; c++)
        {
            double[] vector = pairs.Vectors.Row(c).ToArray();
            double[] product = Relative(Enumerable.Range(0, Order).Select(i => Reference.Dot(matrix.Row(i), vector)));
            Check.Close([.. vector.Select(x => x * (values[c] / values[0]))], product, 1e-10, "product");
            for (int other = 0; other <= c; other++)
                Assert.Equal(other == c ? 1 : 0, Vectors.Dot<double>(vector, pairs.Vectors.Row(other)), 1e-12);
        }
    }

    [Fact]
    public void Leading_pairs_have_the_same_bits_on_any_number_of_threads()
    {
        Matrix matrix = WithSpectrum([.. Enumerable.Range(0, Order).Select(Spectra["evenly spaced"])]);
        Assert.Equal(
            Eigenpairs.Leading(matrix, 20, Workers.Single).Vectors.Values,
            Eigenpairs.Leading(matrix, 20, Workers.Create(2)).Vectors.Values);
    }

    /// <summary>H diag(values) H, for a random reflection H = I − 2uuᵀ.</summary>
    private static Matrix WithSpectrum(double[] values)
    {
        double[] u = Generate.Normal(Order, 1);
        Vectors.Scale<double>(u, 1 / Math.Sqrt(u.Sum(x => x * x)));
        double middle = u.Select((x, i) => x * x * values[i]).Sum();
        var matrix = new Matrix(Order, Order);
        for (int i = 0; i < Order; i++)
        {
            for (int j = 0; j < Order; j++)
                matrix[i, j] = (i == j ? values[i] : 0) + u[i] * u[j] * (4 * middle - 2 * (values[i] + values[j]));
        }
        return matrix;
    }
}
