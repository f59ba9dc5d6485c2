using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Matrix products on the register tile.</summary>
internal static unsafe class Dense
{
    public static Matrix Multiply(
        MatrixSpan<double> left, MatrixSpan<double> right, Workers workers, Structure structure = default)
    {
        Matrix result = structure.HasFlag(Structure.LowerResult)
            ? new Matrix(left.Rows, right.Columns)
            : Matrix.Uninitialized(left.Rows, right.Columns);
        Multiply(left, right, result.View, Update.Assign, workers, structure);
        return result;
    }

    /// <summary>The result must be row-major, and share no memory with the operands.</summary>
    public static void Multiply(
        MatrixSpan<double> left, MatrixSpan<double> right, MatrixSpan<double> result, Update update,
        Workers workers, Structure structure = default)
    {
        bool resultFits = result.Rows == left.Rows && result.Columns == right.Columns && result.ColumnStride == 1;
        if (left.Columns != right.Rows || !resultFits)
            throw new ArgumentException("The shapes of the product do not agree.", nameof(result));
        fixed (double* leftStart = left.Values, rightStart = right.Values, resultStart = result.Values)
        {
            workers = workers.ForFlops(2.0 * left.Rows * left.Columns * right.Columns);
            bool rowMajor = left.ColumnStride == 1;
            int depth = rowMajor ? Blocking.ProductDepth : Blocking.TransposedDepth;
            int width = rowMajor ? Blocking.ProductColumns : Blocking.TransposedColumns;
            int columnBlocks = Blocking.Blocks(right.Columns, width);

            // Shorter blocks where there would be too few to share out. A result's rounding does not depend on its
            // block.
            int rowBlock = Blocking.ProductRows;
            int pieces = workers.Threads > 1 ? 3 * workers.Threads : 0;
            while (rowBlock > Blocking.RowBlock / 2 && Blocking.Blocks(left.Rows, rowBlock) * columnBlocks < pieces)
                rowBlock /= 2;
            var product = new Product
            {
                Whole = Call(left, leftStart, null, right.Columns, resultStart, result.RowStride, update),
                Right = rightStart,
                RightStep = right.RowStride,
                RightColumnStride = right.ColumnStride,
                Structure = structure,
                RowBlock = rowBlock,
                DepthBlock = depth,
                ColumnBlock = width,
                Cancellation = workers.Cancellation,
            };
            workers.For(Blocking.Blocks(left.Rows, rowBlock) * columnBlocks, product);
        }
    }

    /// <summary>A product with a right operand that the caller has packed. It allocates nothing.</summary>
    [MethodImpl(Jit.Inline)]
    public static ProductCall<T> Call<T>(
        MatrixSpan<T> left, T* leftStart, T* panels, int columns, T* result, int resultStride, Update update)
        where T : unmanaged, IFloatingPointIeee754<T> => new()
        {
            Left = leftStart,
            LeftRowStride = left.RowStride,
            LeftStep = left.ColumnStride,
            Panels = panels,
            Result = result,
            ResultStride = resultStride,
            Rows = left.Rows,
            Depth = left.Columns,
            Columns = columns,
            Update = update,
        };

    private struct Product : IPieces
    {
        public ProductCall<double> Whole;
        public double* Right;
        public nint RightStep;
        public nint RightColumnStride;
        public Structure Structure;
        public int RowBlock, DepthBlock, ColumnBlock;
        public CancellationToken Cancellation;

        [MethodImpl(Jit.Hot)]
        public readonly void Run(int piece)
        {
            // The longest pieces go first, so that the threads finish together.
            int rowBlocks = Blocking.Blocks(Whole.Rows, RowBlock), columnBlock = piece / rowBlocks;
            if (Structure.HasFlag(Structure.UpperRight))
                columnBlock = Blocking.Blocks(Whole.Columns, ColumnBlock) - 1 - columnBlock;
            int top = piece % rowBlocks * RowBlock, first = columnBlock * ColumnBlock;
            ProductCall<double> call = Whole;
            call.Rows = Math.Min(RowBlock, Whole.Rows - top);
            call.Columns = Math.Min(ColumnBlock, Whole.Columns - first);
            call.Result += top * call.ResultStride + first;
            if (Structure.HasFlag(Structure.LowerResult))
                call.ResultDiagonal = top - first;
            if (call.Rows + call.ResultDiagonal <= 0)
                return;

            call.StreamIfLarge((long)Whole.Rows * Whole.Depth);
            call.Panels = (double*)Scratch<Product>.Kept(DepthBlock * ColumnBlock * sizeof(double));
            int depth = Whole.Depth;
            if (Structure.HasFlag(Structure.UpperRight))
                depth = Math.Min(depth, first + call.Columns);
            int k = 0;
            do
            {
                Cancellation.ThrowIfCancellationRequested();
                call.Depth = Math.Min(DepthBlock, depth - k);
                call.Left = Whole.Left + top * call.LeftRowStride + k * call.LeftStep;
                if (Structure.HasFlag(Structure.UpperRight))
                    call.RightDiagonal = first - k;
                Packing.Pack(
                    Right + k * RightStep + first * RightColumnStride, RightStep, RightColumnStride,
                    call.Depth, call.Columns, call.Panels);
                call.Execute();
                if (call.Update == Update.Assign)
                    call.Update = Update.Add;
                k += DepthBlock;
            }
            while (k < depth);
        }
    }
}
