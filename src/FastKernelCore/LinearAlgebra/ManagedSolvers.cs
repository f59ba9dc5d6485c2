using MatFlat;

namespace FastKernelCore;

/// <summary>What <see cref="Solvers"/> falls back on without OpenBLAS: the calls of Interop.Lapack, on MatFlat.</summary>
internal static unsafe class ManagedSolvers
{
    // MatFlat takes singular values for eigenvalues, and squares numbers without scaling them. So it gets the matrix scaled to
    // entries near 1, plus this multiple of the identity: rounding then makes no eigenvalue negative, and nothing underflows.
    private const double Shift = 1.0 / 65536;

    /// <summary>Column i becomes the eigenvector of values[i], and values descend. False if it did not converge.</summary>
    public static bool Eigen(Span<double> matrix, int n, Span<double> values)
    {
        double largest = 0;
        for (int i = 0; i < n; i++)
        {
            foreach (double entry in matrix.Slice(i * n, i + 1))
                largest = Math.Max(largest, Math.Abs(entry));
        }
        int exponent = largest > 0 ? Math.ILogB(largest) : 0;
        for (int i = 0; i < n; i++)
        {
            foreach (ref double entry in matrix.Slice(i * n, i + 1))
                entry = Math.ScaleB(entry, -exponent);
            matrix[i * n + i] += Shift;
        }
        try
        {
            fixed (double* a = matrix, w = values)
                Factorization.Evd(n, a, n, w);
        }
        catch (MatrixFactorizationException)
        {
            return false;
        }
        foreach (ref double value in values)
            value = Math.ScaleB(value - Shift, exponent);
        return true;
    }

    /// <summary>The right sides become the solutions. False if the matrix is not positive definite.</summary>
    public static bool Solve(Span<double> matrix, int n, Span<double> rightSides, int count)
    {
        fixed (double* a = matrix, b = rightSides)
        {
            try
            {
                Factorization.Cholesky(n, a, n);
            }
            catch (MatrixFactorizationException)
            {
                return false;
            }
            for (long side = 0; side < count; side++)
            {
                Blas.SolveTriangular(Uplo.Lower, Transpose.NoTrans, n, a, n, b + side * n, 1);
                Blas.SolveTriangular(Uplo.Lower, Transpose.Trans, n, a, n, b + side * n, 1);
            }
        }
        return true;
    }
}
