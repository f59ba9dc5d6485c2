using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>
/// Dense symmetric problems, on OpenBLAS or else on managed code. Each takes one core, so its result does not depend on their
/// number; any number of threads may call at once. A matrix is n × n and row-major, and only its lower triangle is read.
/// Arrays may be longer than needed.
/// </summary>
internal static class Solvers
{
    // Milliseconds of work: up to here, a call is not worth a thread of its own.
    private const double InlineFlops = 3e7;

    /// <summary>
    /// Decomposes a positive semidefinite matrix: row i becomes the unit eigenvector of values[i], and values descend.
    /// Takes 3n² values of native memory meanwhile.
    /// </summary>
    /// <exception cref="ArithmeticException">A value is not finite, or the iteration did not converge.</exception>
    /// <exception cref="InsufficientMemoryException">n is above 32766.</exception>
    public static void Eigen(double[] matrix, int n, double[] values, CancellationToken cancellation)
    {
        if (n > Lapack.MaxEigenOrder)
        {
            throw new InsufficientMemoryException(
                $"An eigenproblem of order {n} is too large: LAPACK's workspace ends at order {Lapack.MaxEigenOrder}.");
        }
        Guard.Room(values.Length, n, nameof(values));
        using var problem = new Problem(matrix, n, n, 10.0 * n * n * n, cancellation);
        if (n == 0)
            return;
        bool native = Platform.HasNativeLapack;
        bool converged = problem.Run(() => native
            ? Lapack.Eigen(problem.Matrix, n, problem.Vectors, cancellation)
            : ManagedSolvers.Eigen(problem.Matrix, n, problem.Vectors));
        if (!converged)
            throw new ArithmeticException($"The eigenvalues of a matrix of order {n} did not converge.");
        RequireFinite(problem.Vectors, "An eigenvalue");
        for (int i = 0; i < n; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int source = native ? n - 1 - i : i;
            values[i] = problem.Vectors[source];
            problem.Matrix.Slice(source * n, n).CopyTo(matrix.AsSpan(i * n));
        }
    }

    /// <summary>
    /// Replaces <paramref name="count"/> right sides of length n, one after another, by their solutions. False if the matrix
    /// is not positive definite. Takes a copy of the triangle meanwhile; callers must count the matrix as overwritten.
    /// </summary>
    /// <exception cref="ArithmeticException">A value given or found is not finite.</exception>
    public static bool TrySolve(double[] matrix, int n, double[] rightSides, int count, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Guard.Room(rightSides.Length, (long)n * count, nameof(rightSides));
        using var problem = new Problem(matrix, n, n * count, (n / 3.0 + 2.0 * count) * n * n, cancellation);
        if (n == 0)
            return true;
        rightSides.AsSpan(0, n * count).CopyTo(problem.Vectors);
        RequireFinite(problem.Vectors, "A right side");
        bool definite = problem.Run(() => Platform.HasNativeLapack
            ? Lapack.Solve(problem.Matrix, n, problem.Vectors, count, cancellation)
            : ManagedSolvers.Solve(problem.Matrix, n, problem.Vectors, count));
        if (!definite)
            return false;
        RequireFinite(problem.Vectors, "A solution");
        problem.Vectors.CopyTo(rightSides);
        return true;
    }

    // LAPACK answers NaN with NaN, and reports success.
    private static void RequireFinite(ReadOnlySpan<double> values, string what)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                throw new ArithmeticException($"{what} is not finite ({Guard.Text(value)}): the numbers may be too large.");
        }
    }

    /// <summary>
    /// A private copy of the input. A solver cannot be interrupted, so a cancelled call leaves it running on this copy, and the
    /// caller's arrays are free at once. A row-major lower triangle is the column-major upper one that the solvers read.
    /// </summary>
    private sealed class Problem : IDisposable
    {
        private readonly AlignedBuffer<double> _matrix;
        private readonly AlignedBuffer<double> _vectors;
        private readonly double[] _source;
        private readonly int _order;
        private readonly double _flops;
        private readonly CancellationToken _cancellation;
        private Task<bool>? _solver;

        public Problem(double[] matrix, int n, int vectorsLength, double flops, CancellationToken cancellation)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(n);
            Guard.Room(matrix.Length, (long)n * n, nameof(matrix));
            (_source, _order, _flops, _cancellation) = (matrix, n, flops, cancellation);
            if (flops > InlineFlops)
                AbandonedSolvers.Shared.AwaitRoom(cancellation);
            _vectors = new(vectorsLength);
            try
            {
                _matrix = new(n * n);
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
                ReadOnlySpan<double> triangle = _source.AsSpan(row * _order, row + 1);
                RequireFinite(triangle, "An entry of the matrix");
                triangle.CopyTo(Matrix[(row * _order)..]);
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
