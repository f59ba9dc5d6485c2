using System.Buffers;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Adds XᵀX to a lower triangle, a batch of rows at a time. X is both operands, so each row is packed both ways once,
/// while it is in the cache; a general product would gather and pack it from memory for every block of the result.
/// </summary>
internal sealed unsafe class PackedGram : IDisposable
{
    /// <summary>The fewest rows in a batch: a whole block of a product for each of two threads.</summary>
    public const int BatchRows = 3 * Blocking.GramDepth;

    /// <summary>Narrow rows come in longer batches, so that the threads meet less often.</summary>
    private const int BatchValues = 4 * BatchRows * 128;

    /// <summary>Rows that are packed both ways while they are in the L1 cache.</summary>
    private const int SetRows = 8;

    private readonly int _columns;

    /// <summary>
    /// The packed values of one row: as part of the right operand's panels, and of the left one's strips.
    /// </summary>
    private readonly int _panelValues, _stripValues;

    private readonly int _depth;
    private readonly PooledArray _memory;
    private readonly MemoryHandle _pin;

    /// <param name="rows">The rows of all batches.</param>
    /// <param name="columns">The values in a row.</param>
    /// <param name="arena">Lends the packed batch.</param>
    public PackedGram(int rows, int columns, Arena arena)
    {
        _columns = columns;
        _depth = Math.Clamp(rows, 1, Blocking.GramDepth);
        _panelValues = Blocking.Padded<double>(columns);
        _stripValues = Blocking.Blocks(columns, Blocking.TileRows) * Blocking.TileRows;
        Capacity = CapacityFor(rows, columns);
        _memory = new(arena, Guard.ArrayLength(Capacity + 1L, _panelValues + _stripValues));
        _pin = _memory.Values.AsMemory().Pin();
    }

    /// <summary>The most rows in a batch.</summary>
    public int Capacity { get; }

    private double* Panels => (double*)Aligned.Up(_pin.Pointer);

    private double* Strips => Panels + (nint)Capacity * _panelValues;

    /// <summary>The doubles that one holds.</summary>
    public static double WorkValues(int rows, int columns) =>
        2.0 * CapacityFor(rows, columns) * (columns + (double)Blocking.PanelWidth<double>());

    public static int CapacityFor(int rows, int columns)
    {
        int depth = Math.Clamp(rows, 1, Blocking.GramDepth);
        int batch = Math.Clamp(BatchValues / Math.Max(columns, 1), BatchRows, 4 * BatchRows);
        return Blocking.Blocks(Math.Min(rows, batch), depth) * depth;
    }

    /// <summary>Adds the products of a run of rows, as far as <paramref name="sums"/> has columns.</summary>
    public static void Add(Matrix sums, Matrix rows, int start, int end, Workers workers)
    {
        using var gram = new PackedGram(end - start, sums.Columns, workers.Arena);
        for (int first = start; first < end; first += gram.Capacity)
        {
            int count = Math.Min(gram.Capacity, end - first);
            void Pack(int top, int height) => gram.Set(top, rows.View.Block(first + top, 0, height, sums.Columns));

            workers.ForFlops(40.0 * count * sums.Columns).ForBlocks(count, Blocking.RowBlock, Pack);
            gram.AddTo(sums, count, workers);
        }
    }

    /// <summary>
    /// Puts row-major rows into the batch, from <paramref name="top"/> on. Threads may set different rows.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    public void Set(int top, MatrixSpan<double> rows)
    {
        Guard.Length(rows.Columns, _columns, nameof(rows));
        Guard.Room(Capacity, (long)top + rows.Rows, nameof(rows));
        fixed (double* source = rows.Values)
        {
            for (int done = 0, count; done < rows.Rows; done += count)
            {
                int k = (top + done) % _depth;
                nint first = top + done - k;
                count = Math.Min(Math.Min(rows.Rows - done, _depth - k), SetRows);
                double* from = source + (nint)done * rows.RowStride;
                Spread(from, rows.RowStride, count, Panels + first * _panelValues, k, Blocking.PanelWidth<double>());
                Spread(from, rows.RowStride, count, Strips + first * _stripValues, k, Blocking.TileRows);
            }
        }
    }

    /// <summary>
    /// Adds the products of the batch's first rows. What stands above the diagonal afterwards is undefined.
    /// </summary>
    public void AddTo(Matrix sums, int rows, Workers workers)
    {
        Guard.Length(sums.Columns, _columns, nameof(sums));
        Guard.Room(Capacity, rows, nameof(rows));
        workers = workers.ForFlops((double)rows * _columns * _columns);

        // Shorter pieces where there would be too few to share out; half of them lie above the diagonal.
        int height = Blocking.GramRows, columnBlocks = Blocking.Blocks(_columns, Blocking.GramColumns);
        int minPieces = workers.Threads > 1 ? 6 * workers.Threads : 0;
        while (height > 4 * Blocking.TileRows && _columns / height * columnBlocks < minPieces)
            height /= 2;
        int rowBlocks = Blocking.Blocks(_columns, height);
        workers.For(rowBlocks * columnBlocks, piece =>
        {
            (int columnBlock, int rowBlock) = Math.DivRem(piece, rowBlocks);
            AddPiece(sums, rows, rowBlock * height, height, columnBlock * Blocking.GramColumns);
        });
    }

    public void Dispose()
    {
        _pin.Dispose();
        _memory.Dispose();
    }

    [MethodImpl(Jit.Inline)]
    private void Spread(double* from, nint stride, int count, double* packed, int k, int width)
    {
        packed += k * width;
        for (int column = 0; column < _columns; column += width, packed += (nint)_depth * width)
        {
            double* source = from + column, target = packed;
            if (column + width <= _columns)
            {
                for (int i = 0; i < count; i++, source += stride, target += width)
                    Unsafe.CopyBlockUnaligned(target, source, (uint)(width * sizeof(double)));
                continue;
            }
            for (int i = 0; i < count; i++, source += stride, target += width)
            {
                for (int j = 0; j < width; j++)
                    target[j] = column + j < _columns ? source[j] : 0;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddPiece(Matrix sums, int rows, int top, int height, int first)
    {
        int bottom = Math.Min(top + height, _columns);
        top = Math.Max(top, first);
        fixed (double* result = sums.Values)
        {
            for (nint k = 0; k < rows; k += _depth)
            {
                for (int row = top; row < bottom; row += Blocking.TileRows)
                {
                    new ProductCall<double>
                    {
                        Left = Strips + k * _stripValues + (nint)row * _depth,
                        LeftRowStride = 1,
                        LeftStep = Blocking.TileRows,
                        Ahead = Blocking.TileRows * _depth,
                        Panels = Panels + k * _panelValues + (nint)first * _depth,
                        PanelDepth = _depth,
                        Result = result + (nint)row * _columns + first,
                        ResultStride = _columns,
                        Rows = Math.Min(Blocking.TileRows, bottom - row),
                        Depth = (int)Math.Min(_depth, rows - k),
                        Columns = Math.Min(Blocking.GramColumns, _columns - first),
                        Update = Update.Add,
                        ResultDiagonal = row - first,
                    }.Execute();
                }
            }
        }
    }
}
