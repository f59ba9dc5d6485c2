using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A few vectors times a symmetric matrix of which only the lower triangle is held. Memory bounds such a product, so
/// each block serves as itself and as its transpose while it is in the cache.
/// </summary>
internal static unsafe class SymmetricProduct
{
    /// <summary>Bands of rows are dealt to this many pieces at most, each with its own partial sums.</summary>
    public const int Pieces = 16;

    private const int Band = Blocking.SymmetricRows;

    public static double[] Of(Matrix lower, double[] vector, Workers workers)
    {
        var product = new Matrix([.. vector], 1, vector.Length);
        Apply(lower, product, workers);
        return product.Values;
    }

    /// <summary>Replaces each row of <paramref name="vectors"/> with its product.</summary>
    public static void Apply(Matrix lower, Matrix vectors, Workers workers)
    {
        int n = lower.Rows, width = Blocking.PanelWidth<double>();

        // An even number of pieces, of two bands or more, so that two threads get equal shares.
        int pieces = Math.Clamp(n / (2 * Band) & ~1, 1, Pieces);
        Guard.Length(vectors.Columns, n, nameof(vectors));
        workers = workers.ForFlops(2.0 * n * n * Math.Max(vectors.Rows, 8));
        using var packed = workers.Rent(n * width + Blocking.Alignment);
        using var partial = workers.Rent(Guard.ArrayLength(n, pieces * Math.Min(width, vectors.Rows)));
        fixed (double* matrix = lower.Values, panel = packed.Values, sums = partial.Values, source = vectors.Values)
        {
            for (int first = 0; first < vectors.Rows; first += width)
            {
                int count = Math.Min(width, vectors.Rows - first), length = n * count;
                double* aligned = (double*)Aligned.Up(panel);
                Packing.Pack(source + (nint)first * n, 1, n, n, count, aligned);
                workers.For(pieces, new Bands(matrix, n, aligned, count, sums, pieces, workers.Cancellation));
                Span<double> total = partial.Values.AsSpan(0, length);
                for (int piece = 1; piece < pieces; piece++)
                    Vectors.AddScaled<double>(total, 1, partial.Values.AsSpan(piece * length));
                vectors.Set(first, 0, new MatrixSpan<double>(partial.Values, n, count).Transposed);
            }
        }
    }

    private readonly struct Bands(
        double* matrix, int n, double* panel, int count, double* partial, int pieces, CancellationToken cancellation)
        : IPieces
    {
        [MethodImpl(Jit.Hot)]
        public void Run(int piece)
        {
            double* sums = partial + (nint)piece * n * count;
            double* diagonal = (double*)Scratch<Bands>.Kept(Band * Band * sizeof(double));
            new Span<double>(sums, n * count).Clear();
            for (int band = Blocking.Blocks(n, Band) - 1 - piece; band >= 0; band -= pieces)
            {
                cancellation.ThrowIfCancellationRequested();
                int top = band * Band, height = Math.Min(Band, n - top);
                double* rows = matrix + (nint)top * n;
                for (int first = 0; first < top; first += Blocking.SymmetricColumns)
                {
                    int width = Math.Min(Blocking.SymmetricColumns, top - first);
                    Add(rows + first, n, 1, top, height, first, width, sums);
                    Add(rows + first, 1, n, first, width, top, height, sums);
                }
                for (nint i = 0; i < height; i++)
                {
                    for (nint j = 0; j <= i; j++)
                        diagonal[i * Band + j] = diagonal[j * Band + i] = rows[i * n + top + j];
                }
                Add(diagonal, Band, 1, top, height, top, height, sums);
            }
        }

        /// <summary>Adds the product of the block that stands at this row and column of the whole matrix.</summary>
        [MethodImpl(Jit.Inline)]
        private void Add(
            double* block, int rowStride, int step, int row, int rows, int column, int columns, double* sums) =>
            new ProductCall<double>
            {
                Left = block,
                LeftRowStride = rowStride,
                LeftStep = step,
                Panels = panel + (nint)column * Blocking.PanelWidth<double>(),
                Result = sums + (nint)row * count,
                ResultStride = count,
                Rows = rows,
                Depth = columns,
                Columns = count,
                Update = Update.Add,
            }.Execute();
    }
}
