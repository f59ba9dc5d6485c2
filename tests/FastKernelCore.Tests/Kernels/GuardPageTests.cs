using System.Numerics;

namespace FastKernelCore.Tests;

/// <summary>
/// The vector loops touch nothing outside their spans, and give there what they give on ordinary arrays.
/// </summary>
[Trait("Category", "Simd")]
public sealed class GuardPageTests : IDisposable
{
    private readonly GuardedMemory _left = new(), _right = new(), _result = new();

    [Theory]
    [MemberData(nameof(PackedCentersTests.Kernels), MemberType = typeof(PackedCentersTests))]
    public void Kernel_rows_distances_and_expansions(string name)
    {
        for (int centers = 1; centers <= 130; centers++)
        {
            foreach (bool atEnd in (bool[])[true, false])
            {
                int rows = 1 + centers % 13, features = 1 + centers % 35;
                Kernels<double>(PackedCentersTests.Named(name), atEnd ? rows : 1, centers, features, atEnd);
                Kernels<float>(PackedCentersTests.Named(name), atEnd ? 1 : rows, centers, features, true);
            }
        }
    }

    [Fact]
    public void Matrix_products()
    {
        for (int columns = 1; columns <= 70; columns++)
        {
            int rows = 1 + columns % 14, depth = 1 + columns % 9;
            bool atEnd = columns % 5 > 0;
            var left = new Matrix(Generate.Normal(rows * depth, 1), depth, rows);
            var right = new Matrix(Generate.Normal(depth * columns, 2), depth, columns);
            Span<double> result = _result.Place<double>(new double[rows * columns], atEnd);
            Dense.Multiply(
                new MatrixSpan<double>(_left.Place<double>(left.Values, atEnd), depth, rows).Transposed,
                new MatrixSpan<double>(_right.Place<double>(right.Values, atEnd), depth, columns),
                new MatrixSpan<double>(result, rows, columns), Update.Add, Workers.Single);
            Check.Close(Dense.Multiply(left.Transposed, right, Workers.Single).Values, result, 1e-15);
        }
    }

    [Fact]
    public void Vector_steps()
    {
        for (int length = 0; length <= 70; length++)
        {
            double[] a = Generate.Normal(length, 1), b = Generate.Normal(length, 2);
            Span<double> left = _left.Place<double>(a, atEnd: true), right = _right.Place<double>(b, atEnd: true);
            Check.Close([a.Zip(b, (x, y) => x * y).Sum()], [Vectors.Dot<double>(left, right)], 1e-13);
            Vectors.AddScaled(left, 2, right);
            Vectors.Subtract(left, right, left);
            Vectors.Scale(left, 3, 1);
            Vectors.Square(left);
            Check.Close([.. a.Zip(b, (x, y) => Math.Pow(3 * (x + y) + 1, 2))], left, 1e-13);
        }
    }

    public void Dispose()
    {
        _left.Dispose();
        _right.Dispose();
        _result.Dispose();
    }

    private static T[] Values<T>(int count, int seed)
        where T : unmanaged, IFloatingPointIeee754<T> => [.. Generate.Normal(count, seed).Select(T.CreateTruncating)];

    private void Kernels<T>(Kernel kernel, int count, int centers, int features, bool atEnd)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int outputs = 1 + centers % 6;
        T[] rows = Values<T>(count * features, 1), points = Values<T>(centers * features, 2);
        PackedCenters<T> packed = kernel.Pack<T>(_right.Place<T>(points, atEnd), features);
        var expansion = new KernelExpansion<T>(packed, Values<T>(centers * outputs, 3), Values<T>(outputs, 4));
        void Same(int width, Action<ReadOnlySpan<T>, Span<T>> loop)
        {
            var expected = new T[count * width];
            Span<T> actual = _result.Place<T>(expected, atEnd);
            loop(rows, expected);
            loop(_left.Place<T>(rows, atEnd), actual);
            Assert.Equal(expected, actual.ToArray());
        }

        Same(centers, (from, to) => packed.KernelMatrix(from, to));
        Same(centers, (from, to) => packed.SquaredFeatureDistances(from, to));
        Same(outputs, (from, to) => expansion.Evaluate(from, to));
    }
}
