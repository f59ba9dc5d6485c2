using System.Runtime.CompilerServices;
using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>
/// Dense symmetric problems, on one core of OpenBLAS or else on our own tile. No result depends on the number of
/// threads, and any number may call at once. A matrix is n × n and row-major; only its lower triangle is read, and it
/// is overwritten. Arrays may be longer than needed.
/// </summary>
internal static class Solvers
{
    /// <summary>
    /// Row i becomes the unit eigenvector of values[i], and values descend. Takes 3n² more values meanwhile.
    /// </summary>
    /// <exception cref="ArithmeticException">A value is not finite, or the iteration did not converge.</exception>
    /// <exception cref="InsufficientMemoryException">n is above 32766.</exception>
    public static void Eigen(double[] matrix, int n, double[] values, Workers workers)
    {
        if (n > Lapack.MaxEigenOrder)
        {
            string limit = $"LAPACK's workspace ends at order {Lapack.MaxEigenOrder}";
            throw new InsufficientMemoryException($"An eigenproblem of order {n} is too large: {limit}.");
        }
        Guard.Room(values.Length, n, nameof(values));
        Matrix square = Checked(matrix, n, workers);
        if (n == 0)
            return;
        if (Platform.HasNativeLapack)
            NativeSolvers.Eigen(square, values, workers.Cancellation);
        else
            ManagedEigensolver.Solve(square, values, workers);
        RequireFinite(values.AsSpan(0, n), "An eigenvalue");
    }

    /// <summary>
    /// Replaces <paramref name="count"/> right sides of length n, one after another, by their solutions. False if the
    /// matrix is not positive definite. May take a copy of the triangle meanwhile.
    /// </summary>
    /// <exception cref="ArithmeticException">A value given or found is not finite.</exception>
    public static bool TrySolve(double[] matrix, int n, double[] rightSides, int count, Workers workers)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Guard.Room(rightSides.Length, (long)n * count, nameof(rightSides));
        Matrix square = Checked(matrix, n, workers);
        var sides = new Matrix(rightSides, count, n);
        if (n == 0)
            return true;
        RequireFinite(rightSides.AsSpan(0, n * count), "A right side");
        if (Platform.HasNativeLapack)
        {
            if (!NativeSolvers.TrySolve(square, sides, workers.Cancellation))
                return false;
        }
        else
        {
            if (!InPlaceCholesky.TryFactor(square, workers))
                return false;
            InPlaceCholesky.Solve(square, sides, workers);
        }
        RequireFinite(rightSides.AsSpan(0, n * count), "A solution");
        return true;
    }

    private static Matrix Checked(double[] values, int n, Workers workers)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(n);
        Guard.Room(values.Length, (long)n * n, "matrix");
        for (int row = 0; row < n; row++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            RequireFinite(values.AsSpan(row * n, row + 1), "An entry of the matrix");
        }
        return new Matrix(values, n, n);
    }

    // LAPACK answers NaN with NaN, and reports success.
    [MethodImpl(Jit.Hot)]
    private static void RequireFinite(ReadOnlySpan<double> values, string what)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                throw NotFinite(what, value);
        }
    }

    private static ArithmeticException NotFinite(string what, double value) =>
        new($"{what} is not finite ({Guard.Text(value)}): the numbers may be too large.");
}
