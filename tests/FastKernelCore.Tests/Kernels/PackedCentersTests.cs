using System.Numerics;

namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class PackedCentersTests
{
    private const int Margin = 80;

    public static TheoryData<string> Kernels =>
        ["gaussian", "narrow", "laplacian", "matern32", "matern52", "linear", "polynomial"];

    internal static Kernel Named(string name) => name switch
    {
        "gaussian" => Kernel.Gaussian(3),
        "narrow" => Kernel.Gaussian(0.2),
        "laplacian" => Kernel.Laplacian(2),
        "matern32" => Kernel.Matern32(2),
        "matern52" => Kernel.Matern52(2),
        "linear" => Kernel.Linear,
        "polynomial" => Kernel.Polynomial(3, 0.05, 1),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Every_small_size_matches_the_scalar_formula_and_stays_in_bounds(string name)
    {
        for (int centers = 0; centers <= 135; centers++)
        {
            foreach (int features in (int[])[1, 2 + centers % 19])
            {
                Compare<double>(Named(name), 1 + centers % 14, centers, features, 1e-13);
                Compare<float>(Named(name), 1 + centers % 14, centers, features, 2e-5);
            }
        }
    }

    [Theory]
    [InlineData(200, 700, 256)]
    [InlineData(13, 70, 6000)]
    public void Wide_rows_cross_the_cache_blocks_and_leave_the_stack(int rows, int centers, int features) =>
        Compare<double>(Kernel.Gaussian(Math.Sqrt(features)), rows, centers, features, 1e-13);

    [Fact]
    public void The_exponential_is_within_a_few_roundings_over_its_whole_range()
    {
        double[] distances = [.. Enumerable.Range(0, 20_000).Select(i => i / 64.0)];
        double[] values = new double[distances.Length];
        Kernel.Laplacian(1).Pack<double>(distances, 1).KernelRow([0], values);
        for (int i = 0; i < values.Length; i++)
            Assert.Equal(1, values[i] / Math.Exp(-distances[i]), 2.3e-16 * (2 + distances[i]));
    }

    [Fact]
    public void The_single_precision_exponential_is_too()
    {
        // Sixty-fourths up to 40 have exact squares, so only the exponential rounds.
        float[] distances = [.. Enumerable.Range(0, 40 * 64).Select(i => i / 64f)];
        float[] values = new float[distances.Length];
        Kernel.Laplacian(1).Pack<float>(distances, 1).KernelRow([0], values);
        for (int i = 0; i < values.Length; i++)
            Assert.Equal(1, values[i] / Math.Exp(-distances[i]), 1.2e-7 * (2 + distances[i]));
    }

    [Fact]
    public void The_far_tail_is_zero_at_every_length()
    {
        for (int count = 1; count <= 17; count++)
        {
            double[] values = new double[count];
            double[] centers = [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(700 + 100.0 * i / 16))];
            Kernel.GaussianFromGamma(1).Pack<double>(centers, 1).KernelRow([0], values);
            Assert.All(values, value => Assert.Equal(0, value));
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(12, false)]
    [InlineData(12, true)]
    public void Points_far_from_the_origin_lose_nothing(int features, bool withOrigin)
    {
        double[] points = new double[(withOrigin ? 3 : 2) * features];
        points.AsSpan(0, 2 * features).Fill(1e9);
        points[features]++;
        PackedCenters<double> packed = Kernel.GaussianFromGamma(1).Pack<double>(points, features);
        double[] row = new double[packed.Count], matrix = new double[packed.Count * packed.Count];
        packed.KernelRow(points.AsSpan(0, features), row);
        packed.KernelMatrix(points, matrix);
        Check.Close([0.367879441171, 0.367879441171], [row[1], matrix[1]], 1e-12);
    }

    [Fact]
    public void Sigma_is_the_standard_deviation() =>
        Assert.Equal(0.606530660, Kernel.Gaussian(1).Evaluate([0], [1]), 1e-9);

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void A_set_with_itself_is_exactly_symmetric_with_a_unit_diagonal(int features)
    {
        const int Count = 301;
        Rows rows = Generate.NormalRows(Count, features, 1, offset: 5);
        double[] matrix = new double[Count * Count];
        Kernel.Gaussian(4).Pack(rows).KernelMatrix(rows.Values.Span, matrix);
        Matrix halved = KernelMatrices.Lower(Kernel.Gaussian(4), rows, Workers.Create(0));
        halved.MirrorLower();
        Assert.Equal(matrix, halved.Values);
        for (int i = 0; i < Count; i++)
            Assert.Equal(1, halved[i, i]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    public void A_row_too_large_to_square_is_infinitely_far(int features)
    {
        double[] values = new double[80], rows = [.. Enumerable.Repeat(1.7e308, 2 * features)];
        Kernel.Gaussian(3).Pack(Generate.NormalRows(40, features, 1)).KernelMatrix(rows, values);
        Assert.All(values, value => Assert.Equal(0, value));
    }

    [Fact]
    public void Threads_do_not_change_a_bit()
    {
        Rows rows = Generate.NormalRows(1000, 20, 2);
        PackedCenters<double> packed = Kernel.Gaussian(3).Pack(rows.Slice(0, 333));
        double[] one = new double[333_000], all = new double[333_000];
        packed.KernelMatrix(rows.Values.Span, one, threads: 1);
        packed.KernelMatrix(rows.Values.Span, all);
        Assert.True(one.AsSpan().SequenceEqual(all));
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void One_thread_allocates_nothing(string name)
    {
        Rows rows = Generate.NormalRows(200, 12, 3);
        PackedCenters<double> packed = Named(name).Pack(rows.Slice(0, 50));
        double[] values = new double[200 * 50];
        Check.AllocatesNothing(() =>
        {
            packed.KernelRow(rows[0], values);
            packed.KernelMatrix(rows.Values.Span, values, threads: 1);
            packed.SquaredFeatureDistances(rows.Values.Span, values, threads: 1);
        });
    }

    [Fact]
    public void Bad_input_is_named()
    {
        PackedCenters<double> packed = Kernel.Linear.Pack<double>([1, 2, 1e200, 4], 2);
        double[] room = new double[4];
        Check.Refuses<ArgumentException>("Row 1, column 0", () => packed.KernelMatrix([0, 0, double.NaN, 0], room));
        Assert.Throws<ArgumentException>(() => packed.KernelRow([1, 2, 3], room));
        Assert.Throws<ArgumentException>(() => packed.KernelRow([1, 2], new double[1]));
        Assert.Throws<ArgumentException>(() => packed.KernelRow(room.AsSpan(0, 2), room));
        Assert.Throws<OverflowException>(() => packed.KernelRow([1e200, 0], room));
        Assert.Throws<NotSupportedException>(() => Kernel.Linear.Pack<Half>([Half.One], 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Kernel.Gaussian(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Kernel.Polynomial(2, 1, -1));
    }

    private static void Compare<T>(Kernel kernel, int count, int centerCount, int features, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Values that float holds exactly, so that both precisions get the same question.
        float[] drawn = Generate.Single(Generate.Normal((count + centerCount) * features, centerCount));
        var all = new Rows(Array.ConvertAll(drawn, value => (double)value), features);
        Rows rows = all.Slice(0, count), centers = all.Slice(count, centerCount);
        T[] typed = [.. drawn.Select(T.CreateTruncating)];
        T[] typedRows = typed[..(count * features)];
        PackedCenters<T> packed = kernel.Pack<T>(typed.AsSpan(count * features), features);
        double[] expected = Reference.Matrix(kernel, rows, centers);
        string what = $"{typeof(T).Name} {count} × {centerCount} × {features}";

        T[] matrix = Guarded<T>(expected.Length, room => packed.KernelMatrix(typedRows, room));
        Check.Close(expected, [.. matrix.Select(double.CreateTruncating)], tolerance, what);
        T[] firstRow = Guarded<T>(centerCount, room => packed.KernelRow(typed.AsSpan(0, features), room));
        Assert.Equal(matrix[..centerCount], firstRow);

        for (int i = 0; i < expected.Length; i++)
        {
            ReadOnlySpan<double> x = rows[i / centerCount], c = centers[i % centerCount];
            expected[i] = Reference.Kernel(kernel, x, x) + Reference.Kernel(kernel, c, c) - 2 * expected[i];
        }
        T[] distances = Guarded<T>(expected.Length, room => packed.SquaredFeatureDistances(typedRows, room));
        Check.Close(expected, [.. distances.Select(double.CreateTruncating)], tolerance, what);
    }

    private static T[] Guarded<T>(int length, Action<Span<T>> write)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] memory = [.. Enumerable.Repeat(T.NaN, length + 2 * Margin)];
        write(memory.AsSpan(Margin, length));
        Assert.True(memory[..Margin].Concat(memory[^Margin..]).All(T.IsNaN));
        return memory[Margin..^Margin];
    }
}
