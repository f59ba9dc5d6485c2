using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The two tiled steps of a blocked pivoted Cholesky factorization, in memory that the caller provides.
/// </summary>
internal readonly unsafe ref struct CholeskyBlock<T>(
    in Formula<T> formula, ReadOnlySpan<T> rows, int features, Span<T> factor, int stride, Span<T> memory)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Rows are cut into this many pieces at most, each with its own partial sums.</summary>
    public const int Pieces = 64;

    private const int Width = Blocking.PivotCandidates;
    private const int StripRows = 4 * Blocking.TileRows;

    private readonly Formula<T> _formula = formula;
    private readonly ReadOnlySpan<T> _rows = rows;
    private readonly Span<T> _factor = factor;
    private readonly Span<T> _memory = memory;

    public static long MemoryLength(int features, int maxRank) =>
        Blocking.Alignment + Width * (2L * maxRank + Width + features) + Panels<T>.Length(Width, features);

    /// <summary>
    /// Fills the lower triangle of a block, <see cref="Width"/> wide, with K − FFᵀ over the candidate rows.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Residuals(ReadOnlySpan<int> candidates, int rank, Span<T> block)
    {
        fixed (T* start = _memory, result = block)
        {
            var layout = new Layout(start, features, stride);
            Panels<T> panels = Pack(candidates, rank, layout);
            int count = candidates.Length;
            new KernelCall<T>(panels, layout.Rows, count, result, Width).Execute();
            var left = new MatrixSpan<T>(new ReadOnlySpan<T>(layout.Factors, count * rank), count, rank);
            ProductCall<T> lower =
                Dense.Call(left, layout.Factors, layout.PackedFactors, count, result, Width, Update.Subtract);
            lower.ResultDiagonal = 0;
            lower.Execute();
        }
    }

    /// <summary>
    /// Appends the columns (K[:, pivots] − F F[pivots]ᵀ) L⁻ᵀ, lowers the residuals, and leaves in
    /// <paramref name="squares"/> each piece's sum of squares of each new column.
    /// </summary>
    public void Append(
        ReadOnlySpan<int> pivots, int rank, ReadOnlySpan<T> inverseTranspose, Span<T> residuals, Span<T> squares,
        Workers workers)
    {
        fixed (T* start = _memory, inverse = inverseTranspose, data = _rows, columns = _factor)
        fixed (T* diagonal = residuals, sums = squares)
        {
            var layout = new Layout(start, features, stride);
            int count = pivots.Length;
            int height = Blocking.Blocks(Blocking.Blocks(residuals.Length, Pieces), StripRows) * StripRows;
            Panels<T> panels = Pack(pivots, rank, layout);
            Packing.Pack(inverse, Width, 1, count, count, layout.PackedInverse);
            squares.Clear();
            var known = new MatrixSpan<T>(_factor, 1, rank, stride);

            // Each piece writes both results to a buffer of its own, so they have no destination yet.
            var pass = new Pass
            {
                Kernel = new KernelCall<T>(panels, data, residuals.Length, null, Width),
                Subtraction = Dense.Call(known, columns, layout.PackedFactors, count, null, Width, Update.Subtract),
                PackedInverse = layout.PackedInverse,
                Residuals = diagonal,
                Squares = sums,
                Height = height,
            };
            double flops = 2.0 * residuals.Length * count * (rank + features + count);
            workers.ForFlops(flops).For(Blocking.Blocks(residuals.Length, height), pass);
        }
    }

    private Panels<T> Pack(ReadOnlySpan<int> chosen, int rank, Layout layout)
    {
        for (int i = 0; i < chosen.Length; i++)
        {
            _rows.Slice(chosen[i] * features, features).CopyTo(new Span<T>(layout.Rows + (nint)i * features, features));
            _factor.Slice(chosen[i] * stride, rank).CopyTo(new Span<T>(layout.Factors + (nint)i * rank, rank));
        }
        Packing.Pack(layout.Factors, 1, rank, rank, chosen.Length, layout.PackedFactors);
        return new Panels<T>(_formula, layout.Rows, chosen.Length, features, layout.PackedRows);
    }

    private readonly struct Layout
    {
        public readonly T* PackedFactors, PackedInverse, Factors, Rows, PackedRows;

        public Layout(T* start, int features, int maxRank)
        {
            PackedFactors = (T*)Aligned.Up(start);
            PackedInverse = PackedFactors + (nint)Width * maxRank;
            Factors = PackedInverse + Width * Width;
            Rows = Factors + (nint)Width * maxRank;
            PackedRows = Rows + (nint)Width * features;
        }
    }

    private struct Pass : IPieces
    {
        public KernelCall<T> Kernel;
        public ProductCall<T> Subtraction;
        public T* PackedInverse;
        public T* Residuals;
        public T* Squares;
        public int Height;

        [MethodImpl(Jit.Loop)]
        public readonly void Run(int piece)
        {
            byte* stack = stackalloc byte[StripRows * Width * sizeof(T) + Blocking.Alignment];
            T* buffer = (T*)Aligned.Up(stack);
            KernelCall<T> kernel = Kernel;
            ProductCall<T> subtraction = Subtraction, solve = Subtraction;
            kernel.Destination = subtraction.Result = solve.Left = buffer;
            subtraction.StreamIfLarge((long)Kernel.Count * Subtraction.Depth);
            solve.Panels = PackedInverse;
            solve.LeftRowStride = Width;
            solve.ResultStride = Subtraction.LeftRowStride;
            solve.Depth = Subtraction.Columns;
            solve.Update = Update.Assign;
            solve.RightDiagonal = 0;
            T* squares = Squares + piece * Width;
            nint end = (nint)Math.Min((piece + 1L) * Height, Kernel.Count);
            for (nint top = piece * Height; top < end; top += StripRows)
            {
                kernel.Count = subtraction.Rows = solve.Rows = (int)Math.Min(StripRows, end - top);
                kernel.Rows = Kernel.Rows + top * kernel.Centers.Features;
                subtraction.Left = Subtraction.Left + top * subtraction.LeftRowStride;
                solve.Result = subtraction.Left + subtraction.Depth;
                kernel.Execute();
                subtraction.Execute();
                solve.Execute();
                LowerResiduals(solve.Result, solve.ResultStride, solve.Rows, solve.Columns, Residuals + top, squares);
            }
        }

        // Column by column, as the unblocked algorithm rounds it, so that near ties fall the same way.
        [MethodImpl(Jit.Loop)]
        private static void LowerResiduals(T* columns, nint stride, int rows, int count, T* residuals, T* squares)
        {
            for (nint row = 0; row < rows; row++, columns += stride)
            {
                T residual = residuals[row];
                for (nint j = 0; j < count; j++)
                {
                    T square = columns[j] * columns[j];
                    residual -= square;
                    squares[j] += square;
                }
                residuals[row] = residual;
            }
        }
    }
}
