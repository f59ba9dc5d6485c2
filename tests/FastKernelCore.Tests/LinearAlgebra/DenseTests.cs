namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class DenseTests
{
    [Fact]
    public void Products_of_any_shape_and_transposition_match_the_triple_loop()
    {
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 160; trial++)
        {
            int limit = trial % 40 == 0 ? 600 : 45;
            int rows = 1 + random.Next(limit), depth = random.Next(limit), columns = 1 + random.Next(limit);
            double[] a = Generate.Normal(rows * depth, trial), b = Generate.Normal(depth * columns, -trial - 1);
            MatrixSpan<double> left = View(a, rows, depth, rowMajor: trial % 2 == 0);
            MatrixSpan<double> right = View(b, depth, columns, rowMajor: trial % 3 == 0);
            var update = (Update)random.Next(3);
            var result = new Matrix(Generate.Normal(rows * columns, 7), rows, columns);
            double Updated(double product, double before) => update switch
            {
                Update.Assign => product,
                Update.Add => before + product,
                _ => before - product,
            };

            double[] expected = [.. Plain(left, right).Zip(result.Values, Updated)];
            Dense.Multiply(left, right, result, update, Workers.Create(0));
            Check.Close(expected, result.Values, 1e-12, $"trial {trial}");
        }
    }

    [Theory]
    [InlineData(7)]
    [InlineData(70)]
    [InlineData(531)]
    public void Triangular_shortcuts_and_threads_change_no_bit(int order)
    {
        var tall = new Matrix(Generate.Normal(300 * order, 1), 300, order);
        Matrix half = Dense.Multiply(tall.Transposed, tall, Workers.Create(0), Structure.LowerResult);
        half.MirrorLower();
        Assert.True(Dense.Multiply(tall.Transposed, tall, Workers.Single).Values.AsSpan().SequenceEqual(half.Values));

        var lower = new Matrix(Generate.Normal(order * order, 2, 0.03), order, order);
        for (int i = 0; i < order; i++)
        {
            lower.Row(i)[i..].Clear();
            lower[i, i] = 1 + i % 3;
        }
        Matrix upper = Triangular.InverseTranspose(lower, Workers.Create(0));
        double[] identity = [.. Enumerable.Range(0, order * order).Select(i => i / order == i % order ? 1.0 : 0)];
        Check.Close(identity, Dense.Multiply(lower.Transposed, upper, Workers.Single).Values, 1e-13);
        Assert.True(Dense.Multiply(tall, upper, Workers.Single).Values.AsSpan()
            .SequenceEqual(Dense.Multiply(tall, upper, Workers.Create(0), Structure.UpperRight).Values));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(95, 3)]
    [InlineData(193, 37)]
    [InlineData(870, 16)]
    public void A_symmetric_product_reads_only_the_lower_triangle(int order, int count)
    {
        var matrix = new Matrix(Generate.Normal(order * order, 1), order, order);
        var vectors = new Matrix(Generate.Normal(count * order, 2), count, order);
        matrix.MirrorLower();
        double[] expected = Plain(vectors, matrix);
        for (int i = 0; i < order; i++)
            matrix.Row(i)[(i + 1)..].Fill(double.NaN);
        Matrix serial = Matrix.Copy(vectors);
        SymmetricProduct.Apply(matrix, serial, Workers.Single);
        SymmetricProduct.Apply(matrix, vectors, Workers.Create(0));
        Check.Close(expected, vectors.Values, 1e-12);
        Assert.Equal(serial.Values, vectors.Values);
    }

    private static MatrixSpan<double> View(double[] values, int rows, int columns, bool rowMajor) =>
        rowMajor ? new(values, rows, columns) : new MatrixSpan<double>(values, columns, rows).Transposed;

    private static double[] Plain(MatrixSpan<double> left, MatrixSpan<double> right)
    {
        double[][] rows = RowsOf(left), columns = RowsOf(right.Transposed);
        return [.. rows.SelectMany(row => columns.Select(column => Reference.Dot(row, column)))];
    }

    private static double[][] RowsOf(MatrixSpan<double> matrix)
    {
        double[][] rows = new double[matrix.Rows][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new double[matrix.Columns];
            for (int j = 0; j < matrix.Columns; j++)
                rows[i][j] = matrix.Values[i * matrix.RowStride + j * matrix.ColumnStride];
        }
        return rows;
    }
}
