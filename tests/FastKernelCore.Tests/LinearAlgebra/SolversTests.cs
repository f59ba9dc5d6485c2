namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class SolversTests
{
    private static readonly Workers OneThread = Workers.Single;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(26)]
    [InlineData(160)]
    public void The_second_difference_matrix_has_its_known_eigenvalues(int n)
    {
        double[] values = CheckedEigen(n, (i, j) => Math.Abs(i - j) switch { 0 => 2, 1 => -1, _ => 0 });
        for (int i = 0; i < n; i++)
            Assert.Equal(2 + 2 * double.CosPi((i + 1.0) / (n + 1)), values[i], 1e-13);
    }

    [Fact]
    public void Repeated_eigenvalues_get_orthogonal_vectors()
    {
        double[] values = CheckedEigen(50, (i, j) => (i == j ? 1 : 0) - 1.0 / 50);
        Assert.All(values[..49], value => Assert.Equal(1, value, 1e-13));
        Assert.Equal(0, values[49], 1e-13);
    }

    [Fact]
    public void Singular_matrices_are_decomposed_at_every_small_order()
    {
        for (int n = 1; n <= 48; n++)
        {
            Assert.All(CheckedEigen(n, (_, _) => 0), value => Assert.Equal(0, value));
            Assert.Equal(n, CheckedEigen(n, (_, _) => 1)[0], 1e-12);
            CheckedEigen(n, (i, j) => i % 3 == j % 3 ? 1 : 0);
            CheckedEigen(n, (i, j) => i == j ? i % 2 : 0);
            CheckedEigen(n, (i, j) => Math.Pow(1e-7, i + j));
            CheckedEigen(n, Gram(n, rank: 1 + n / 3));
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-4)]
    [InlineData(0.1)]
    [InlineData(30)]
    [InlineData(720)]
    public void Kernel_matrices_are_decomposed_at_any_width(double gamma) =>
        CheckedEigen(150, (i, j) => Math.Exp(-gamma * (i - j) * (i - j)));

    [Fact]
    public void A_matrix_of_rank_one_is_decomposed_at_a_larger_order() => CheckedEigen(200, (_, _) => 1);

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-160)]
    [InlineData(1e-20)]
    [InlineData(1e160)]
    [InlineData(1e300)]
    public void Eigenvalues_scale_with_the_matrix(double scale)
    {
        var entry = Gram(20, rank: 12);
        double[] plain = CheckedEigen(20, entry), scaled = CheckedEigen(20, (i, j) => scale * entry(i, j));
        for (int i = 0; i < 20; i++)
            Assert.Equal(plain[i], scaled[i] / scale, 1e-12);
    }

    [Fact]
    public void A_negative_eigenvalue_keeps_its_sign()
    {
        double[] values = CheckedEigen(2, (i, j) => i == j ? 1 : 1 + 1e-9);
        Assert.Equal(-1e-9, values[1], 1e-14);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 3)]
    [InlineData(33, 0)]
    [InlineData(470, 2)]
    public void Solving_recovers_the_vectors_that_made_the_right_sides(int n, int count)
    {
        static double Entry(int i, int j) => Math.Exp(-0.5 * Math.Abs(i - j));
        double[] sides = [.. new double[n * count], 42];
        for (int k = 0; k < n * count; k++)
            sides[k] = Enumerable.Range(0, n).Sum(j => Entry(k % n, j) * Math.Sin(k / n * n + j));
        Assert.True(Solvers.TrySolve(Lower(n, Entry), n, sides, count, OneThread));
        for (int k = 0; k < n * count; k++)
            Assert.Equal(Math.Sin(k), sides[k], 1e-12);
        Assert.Equal(42, sides[^1]);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 1)]
    [InlineData(0, 0)]
    [InlineData(-1, 0)]
    public void A_matrix_that_is_not_positive_definite_is_reported(double diagonal, double other) =>
        Assert.False(Solvers.TrySolve([diagonal, 0, other, diagonal], 2, [1, 1], 1, OneThread));

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void Values_that_are_not_finite_are_refused(double bad)
    {
        Assert.Throws<ArithmeticException>(() => Solvers.Eigen([1, 0, bad, 1], 2, new double[2], OneThread));
        Assert.Throws<ArithmeticException>(() => Solvers.TrySolve([1, 0, 0, bad], 2, [1, 1], 1, OneThread));
        Assert.Throws<ArithmeticException>(() => Solvers.TrySolve([1, 0, 0, 1], 2, [1, bad], 1, OneThread));
    }

    [Fact]
    public void Results_that_overflow_are_refused()
    {
        Assert.Throws<ArithmeticException>(() => Solvers.TrySolve([1e-300], 1, [1e300], 1, OneThread));
        Assert.Throws<ArithmeticException>(() => Solvers.Eigen([1e308, 0, 1e308, 1e308], 2, new double[2], OneThread));
    }

    [Fact]
    public void Sizes_are_checked_before_any_work()
    {
        Check.Refuses<InsufficientMemoryException>("32766", () => Solvers.Eigen([], 32767, [], OneThread));
        Assert.Throws<ArgumentException>(() => Solvers.Eigen(new double[3], 2, new double[2], OneThread));
        Assert.Throws<ArgumentException>(() => Solvers.Eigen(new double[4], 2, new double[1], OneThread));
        Assert.Throws<ArgumentException>(() => Solvers.TrySolve(new double[4], 2, new double[3], 2, OneThread));
        Solvers.Eigen([], 0, [], OneThread);
        Assert.True(Solvers.TrySolve([], 0, [], 1, OneThread));
    }

    [Fact]
    public void Two_hundred_threads_with_small_stacks_get_the_bits_of_a_serial_run()
    {
        // The first few are the largest that run on the caller's stack, and the smallest that do not.
        static double[] Work(int job)
        {
            int n = job < 4 ? 143 + job : 20 + job % 40, order = job < 4 ? 445 + job : n;
            double[] vectors = Lower(n, (i, j) => 1.0 / (1 + i + j)), values = new double[n];
            double[] sides = [.. Enumerable.Range(job, order).Select(i => Math.Cos(i))];
            Solvers.Eigen(vectors, n, values, OneThread);
            Solvers.TrySolve(Lower(order, (i, j) => 1.0 / (1 + i - j)), order, sides, 1, OneThread);
            return [.. vectors, .. values, .. sides];
        }
        var results = new double[200][];
        using var start = new Barrier(results.Length);
        Thread[] threads = [.. results.Select((_, job) => new Thread(
            () =>
            {
                start.SignalAndWait();
                results[job] = Work(job);
            },
            256 << 10))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        for (int job = 0; job < results.Length; job++)
            Assert.True(Work(job).AsSpan().SequenceEqual(results[job]), $"Job {job} differs.");
    }

    [Fact]
    public void A_cancelled_call_lets_go_of_the_arrays_of_its_caller()
    {
        const int n = 1500;
        double[] matrix = Lower(n, (i, j) => 1.0 / (1 + i - j)), values = new double[n];
        using var cancellation = new CancellationTokenSource();
        var canceller = new Thread(() =>
        {
            Thread.Sleep(20);
            cancellation.Cancel();
        });
        canceller.Start();
        var workers = new Workers(1, cancellation.Token);
        Assert.ThrowsAny<OperationCanceledException>(() => Solvers.Eigen(matrix, n, values, workers));
        double[] left = [.. matrix];
        canceller.Join();
        Assert.ThrowsAny<OperationCanceledException>(() => Solvers.TrySolve([1], 1, [1], 1, workers));
        Assert.Equal(3, CheckedEigen(3, (_, _) => 1)[0], 1e-14);
        Assert.True(left.AsSpan().SequenceEqual(matrix));
    }

    // Everything that must not be read is NaN, and the array is longer than needed.
    private static double[] Lower(int n, Func<int, int, double> entry)
    {
        var matrix = new double[n * n + 1];
        for (int k = 0; k < matrix.Length; k++)
            matrix[k] = k < n * n && k / n >= k % n ? entry(k / n, k % n) : double.NaN;
        return matrix;
    }

    private static Func<int, int, double> Gram(int n, int rank)
    {
        var random = new SeededRandom(n);
        double[] factor = [.. Enumerable.Range(0, n * rank).Select(_ => random.NextNormal())];
        return (i, j) => Reference.Dot(factor.AsSpan(i * rank, rank), factor.AsSpan(j * rank, rank));
    }

    // Asserts that the values descend, that A v = λ v and that the vectors are orthonormal.
    private static double[] CheckedEigen(int n, Func<int, int, double> entry)
    {
        double[] vectors = Lower(n, entry), values = new double[n];
        double[] full = [.. Enumerable.Range(0, n * n).Select(k => entry(k / n, k % n))];
        Solvers.Eigen(vectors, n, values, OneThread);
        Assert.Equal(values.OrderDescending(), values);
        Assert.True(double.IsNaN(vectors[^1]));
        double residual = 0, skew = 0;
        for (int i = 0; i < n; i++)
        {
            ReadOnlySpan<double> vector = vectors.AsSpan(i * n, n);
            for (int j = 0; j < n; j++)
            {
                double product = Reference.Dot(full.AsSpan(j * n, n), vector);
                double overlap = Reference.Dot(vectors.AsSpan(j * n, n), vector);
                residual = Math.Max(residual, Math.Abs(product - values[i] * vector[j]));
                skew = Math.Max(skew, Math.Abs(overlap - (i == j ? 1 : 0)));
            }
        }
        Assert.InRange(residual, 0, 1e-13 * values[0]);
        Assert.InRange(skew, 0, 1e-13);
        return values;
    }
}
