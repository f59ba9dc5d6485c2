using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A dense row-major matrix of the fits.</summary>
internal sealed class Matrix(double[] values, int rows, int columns)
{
    /// <summary>Transposes go in bands of rows, so that they read and write whole cache lines.</summary>
    private const int Band = 16;

    /// <summary>Zeros.</summary>
    public Matrix(int rows, int columns)
        : this(Heap.Allocate(Guard.ArrayLength(rows, columns), zeroed: true), rows, columns)
    {
    }

    public double[] Values { get; } = values;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public MatrixSpan<double> View => new(Values, Rows, Columns);

    public MatrixSpan<double> Transposed => View.Transposed;

    public ref double this[int row, int column] => ref Values[row * Columns + column];

    public static implicit operator MatrixSpan<double>(Matrix matrix) => matrix.View;

    /// <summary>
    /// For a matrix that is written before it is read; at the start of <paramref name="memory"/> if that is given.
    /// </summary>
    public static Matrix Uninitialized(int rows, int columns, double[]? memory = null) =>
        new(memory ?? Heap.Allocate(Guard.ArrayLength(rows, columns)), rows, columns);

    /// <summary>A row-major copy, at the start of <paramref name="memory"/> if that is given.</summary>
    public static Matrix Copy(MatrixSpan<double> source, double[]? memory = null)
    {
        Matrix copy = Uninitialized(source.Rows, source.Columns, memory);
        copy.Set(0, 0, source);
        return copy;
    }

    /// <summary>Copies <paramref name="source"/> into the block that starts at this row and column.</summary>
    [MethodImpl(Jit.Hot)]
    public void Set(int row, int column, MatrixSpan<double> source)
    {
        if (source.Columns == 0)
            return;
        if (source.ColumnStride == 1)
        {
            for (int i = 0; i < source.Rows; i++)
                source.Values.Slice(i * source.RowStride, source.Columns).CopyTo(Row(row + i)[column..]);
            return;
        }
        for (int top = 0; top < source.Rows; top += Band)
        {
            for (int j = 0; j < source.Columns; j++)
            {
                for (int i = top; i < Math.Min(top + Band, source.Rows); i++)
                    this[row + i, column + j] = source.Values[i * source.RowStride + j * source.ColumnStride];
            }
        }
    }

    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    /// <summary>The same memory, as rows.</summary>
    public Rows AsRows() => new(Values.AsMemory(0, Rows * Columns), Columns);

    /// <summary>Makes a square matrix symmetric by copying its lower triangle over the upper.</summary>
    [MethodImpl(Jit.Hot)]
    public void MirrorLower()
    {
        for (int top = 0; top < Rows; top += Band)
        {
            int bottom = Math.Min(top + Band, Rows);
            for (int column = top + 1; column < Columns; column++)
            {
                for (int row = top; row < Math.Min(bottom, column); row++)
                    this[row, column] = this[column, row];
            }
        }
    }
}
