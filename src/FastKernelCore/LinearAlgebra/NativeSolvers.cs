using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>What <see cref="Solvers"/> does on OpenBLAS: dsyevd and dposv, in a way that can be cancelled.</summary>
internal static class NativeSolvers
{
    // Milliseconds of work: up to here, a call is not worth a thread of its own.
    private const double InlineFlops = 3e7;

    public static void Eigen(Matrix matrix, double[] values, CancellationToken cancellation)
    {
        int n = matrix.Rows;
        using var problem = new Problem(matrix, n, 10.0 * n * n * n, cancellation);
        if (!problem.Run(() => Lapack.Eigen(problem.Matrix, n, problem.Vectors, cancellation)))
            throw new ArithmeticException($"The eigenvalues of a matrix of order {n} did not converge.");
        for (int i = 0; i < n; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            values[i] = problem.Vectors[n - 1 - i];
            problem.Matrix.Slice((n - 1 - i) * n, n).CopyTo(matrix.Row(i));
        }
    }

    public static bool TrySolve(Matrix matrix, Matrix sides, CancellationToken cancellation)
    {
        int n = matrix.Rows, count = sides.Rows;
        using var problem = new Problem(matrix, n * count, (n / 3.0 + 2.0 * count) * n * n, cancellation);
        sides.Values.AsSpan(0, n * count).CopyTo(problem.Vectors);
        if (!problem.Run(() => Lapack.Solve(problem.Matrix, n, problem.Vectors, count, cancellation)))
            return false;
        problem.Vectors.CopyTo(sides.Values);
        return true;
    }

    /// <summary>
    /// A private copy of the input. A solver cannot be interrupted, so a cancelled call leaves it running on this copy,
    /// and the caller's arrays are free at once. A row-major lower triangle is the column-major upper one that the
    /// solvers read.
    /// </summary>
    private sealed class Problem : IDisposable
    {
        private readonly AlignedBuffer<double> _matrix;
        private readonly AlignedBuffer<double> _vectors;
        private readonly Matrix _source;
        private readonly int _order;
        private readonly double _flops;
        private readonly CancellationToken _cancellation;
        private Task<bool>? _solver;

        public Problem(Matrix matrix, int vectorsLength, double flops, CancellationToken cancellation)
        {
            _source = matrix;
            _order = matrix.Rows;
            _flops = flops;
            _cancellation = cancellation;
            if (flops > InlineFlops)
                AbandonedSolvers.Shared.AwaitRoom(cancellation);
            _vectors = new(vectorsLength);
            try
            {
                _matrix = new(_order * _order);
            }
            catch (OutOfMemoryException)
            {
                _vectors.Dispose();
                throw;
            }
        }

        public Span<double> Matrix => _matrix.Span;

        public Span<double> Vectors => _vectors.Span;

        public bool Run(Func<bool> solve)
        {
            for (int row = 0; row < _order; row++)
            {
                _cancellation.ThrowIfCancellationRequested();
                _source.Row(row)[..(row + 1)].CopyTo(Matrix[(row * _order)..]);
            }
            if (_flops <= InlineFlops)
                return solve();
            _solver = OwnThread.Start(solve);
            Task.WaitAny([_solver], _cancellation);
            return _solver.GetAwaiter().GetResult();
        }

        public void Dispose()
        {
            if (_solver is { IsCompleted: false })
            {
                AbandonedSolvers.Shared.Add(_solver, 3.0 * sizeof(double) * _order * _order, Dispose);
                return;
            }
            // Nobody waits for an abandoned solver, so its failure must not count as unobserved.
            _ = _solver?.Exception;
            _matrix.Dispose();
            _vectors.Dispose();
        }
    }
}
