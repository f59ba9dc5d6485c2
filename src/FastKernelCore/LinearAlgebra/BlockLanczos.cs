namespace FastKernelCore;

/// <summary>
/// The leading eigenpairs of a positive semidefinite matrix by block Lanczos, with full reorthogonalisation and thick
/// restarts. It reads the lower triangle, and finds up to as many copies of a repeated eigenvalue as its block has
/// vectors.
/// </summary>
internal sealed class BlockLanczos : IDisposable
{
    /// <summary>
    /// A pair has converged when its residual is this share of its value, or a rounding of the largest value.
    /// </summary>
    public const double Tolerance = 1e-10;

    /// <summary>
    /// A block seldom gains more, so the checks before that many digits can have been gained are skipped.
    /// </summary>
    private const double MaxDigitsPerBlock = 2, MaxSkippedChecks = 4;

    private readonly Matrix _matrix;
    private readonly Workers _workers;
    private readonly int _count;
    private readonly double _trace;

    /// <summary>Orthonormal rows V, of which <see cref="_size"/> are in use.</summary>
    private readonly Matrix _basis;
    private readonly PooledArray _basisMemory;

    /// <summary>The lower triangle of V A Vᵀ / trace. Dividing by the trace keeps every square in range.</summary>
    private readonly Matrix _projected;

    /// <summary>The rows that join the basis next.</summary>
    private readonly Matrix _block;
    private SeededRandom _random = new(1);
    private int _size;

    private BlockLanczos(Matrix matrix, int count, int block, Workers workers)
    {
        int n = matrix.Rows, capacity = Math.Min(Capacity(count, block), n - block);
        _matrix = matrix;
        _count = count;
        _workers = workers;
        _trace = Eigenpairs.Trace(matrix);
        _basisMemory = workers.Rent(Guard.ArrayLength(capacity, n));
        _basis = new Matrix(_basisMemory.Values, capacity, n);
        _projected = new Matrix(capacity, capacity);
        _block = new Matrix(block, n);
    }

    private MatrixSpan<double> Basis => _basis.View.Block(0, 0, _size, _basis.Columns);

    /// <summary>The most vectors that the basis holds.</summary>
    public static int Capacity(int count, int block) => 4 * count + Math.Max(4 * block, 256);

    /// <summary>The pairs; null if they have not converged after as much work as a full decomposition takes.</summary>
    public static Eigenpairs? Solve(Matrix matrix, int count, int block, Workers workers)
    {
        using var lanczos = new BlockLanczos(matrix, count, block, workers);
        return lanczos.Iterate();
    }

    public void Dispose() => _basisMemory.Dispose();

    private Eigenpairs? Iterate()
    {
        int n = _matrix.Rows, block = _block.Rows, checkedSize = 2 * _count, checksToSkip = 0;
        for (long products = 0; products < 2L * n; products += block)
        {
            Extend();

            // A check costs a dense problem of the basis's order, so it waits until the products have cost about as
            // much.
            bool full = _size + block > _basis.Rows;
            double added = _size - checkedSize;
            bool tooSoon = added < 0.4 * _size && added * n * n < 40.0 * _size * _size * _size;
            checksToSkip--;
            if (!full && (checksToSkip > 0 || tooSoon))
                continue;
            Eigenpairs ritz = Eigenpairs.All(Matrix.Copy(_projected.View.Block(0, 0, _size, _size)), _workers);
            double excess = Excess(ritz);
            if (excess <= 1)
            {
                double[] values = [.. ritz.Values.Take(_count).Select(value => value * _trace)];
                return new Eigenpairs(values, RitzVectors(ritz, _count));
            }
            if (full)
                Restart(ritz, (_count + _size) / 2 - block / 2);
            checkedSize = _size;
            checksToSkip = (int)Math.Min(Math.Log10(excess) / MaxDigitsPerBlock, MaxSkippedChecks);
        }
        return null;
    }

    /// <summary>
    /// Adds the block to the basis, and replaces it by the part of its product that the basis does not span.
    /// </summary>
    private void Extend()
    {
        int block = _block.Rows;
        while (!Orthonormalise())
            RemoveBasis();
        _block.Values.CopyTo(_basis.Values, _size * _basis.Columns);
        _size += block;
        SymmetricProduct.Apply(_matrix, _block, _workers);
        Vectors.Scale<double>(_block.Values, 1 / _trace);
        Matrix overlaps = RemoveBasis();
        for (int i = 0; i < block; i++)
            overlaps.Row(i).CopyTo(_projected.Row(_size - block + i));
    }

    private Matrix RemoveBasis()
    {
        Matrix overlaps = Matrix.Copy(Dense.Multiply(Basis, _block.Transposed, _workers).Transposed);
        if (_size > 0)
            Dense.Multiply(overlaps, Basis, _block, Update.Subtract, _workers);
        return overlaps;
    }

    /// <summary>
    /// Gram–Schmidt within the block. True if every row was nearly a unit vector already, so that nothing cancelled.
    /// </summary>
    private bool Orthonormalise()
    {
        bool settled = true;
        for (int i = 0; i < _block.Rows; i++)
        {
            _workers.Cancellation.ThrowIfCancellationRequested();
            Span<double> row = _block.Row(i);
            for (int j = 0; j < i; j++)
                Vectors.AddScaled<double>(row, -Vectors.Dot<double>(row, _block.Row(j)), _block.Row(j));
            double norm = Math.Sqrt(Vectors.Dot<double>(row, row));
            Guard.NoOverflow<double>([norm]);
            settled &= norm > 0.9;

            // Nothing is left where the basis spans an invariant subspace; the search goes on in a new direction.
            if (norm < Eigenpairs.Rounding * Eigenpairs.Rounding)
            {
                for (int j = 0; j < row.Length; j++)
                    row[j] = _random.NextDouble() - 0.5;
                norm = Math.Sqrt(Vectors.Dot<double>(row, row));
            }
            Vectors.Scale(row, 1 / norm);
        }
        return settled;
    }

    /// <summary>The largest residual, over what it may be.</summary>
    private double Excess(Eigenpairs ritz)
    {
        // A Ritz vector's residual is its share in the last block, times what that block's product left outside the
        // basis.
        MatrixSpan<double> shares = ritz.Vectors.View.Block(0, _size - _block.Rows, _count, _block.Rows);
        Matrix residuals = Dense.Multiply(shares, _block, _workers);
        double floor = Math.Max(8 * Eigenpairs.Rounding * ritz.Values[0], double.Epsilon);
        double Norm(int i) => Math.Sqrt(Vectors.Dot<double>(residuals.Row(i), residuals.Row(i)));

        return Enumerable.Range(0, _count).Max(i => Norm(i) / Math.Max(Tolerance * ritz.Values[i], floor));
    }

    private Matrix RitzVectors(Eigenpairs ritz, int count) =>
        Dense.Multiply(ritz.Vectors.View.Block(0, 0, count, _size), Basis, _workers);

    private void Restart(Eigenpairs ritz, int kept)
    {
        RitzVectors(ritz, kept).Values.CopyTo(_basis.Values, 0);
        Array.Clear(_projected.Values);
        for (int i = 0; i < kept; i++)
            _projected[i, i] = ritz.Values[i];
        _size = kept;
    }
}
