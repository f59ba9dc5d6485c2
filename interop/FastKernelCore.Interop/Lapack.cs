using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>
/// Checked LAPACK calls on column-major matrices, of which the upper triangle is read. Each runs on the calling thread
/// alone, and any number of threads may call. The first use of any member loads OpenBLAS.
/// </summary>
internal static class Lapack
{
    /// <summary>Above this order the length of dsyevd's workspace, 1 + 6n + 2n², overflows a 32-bit integer.</summary>
    public const int MaxEigenOrder = 32766;

    private const byte WithVectors = (byte)'V';
    private const byte Upper = (byte)'U';

    /// <summary>About a tenth of a second: an exit waits for a shorter call.</summary>
    private const double LongFlops = 2e9;

    private static readonly Lazy<Lookup> Search = new(Bind);
    private static readonly Lazy<SemaphoreSlim> Seats = new(() => new(Library.Config.Callers));
    private static ExitGuard? _exit;

    public static Lookup Found => Search.Value;

    private static OpenBlas Library =>
        Found.Library ?? throw new InvalidOperationException($"No LAPACK: {Found.Reason}.");

    /// <summary>
    /// dsyevd: column i becomes the eigenvector of values[i], and values ascend. False if it did not converge.
    /// </summary>
    public static bool Eigen(Span<double> matrix, int n, Span<double> values, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(n, MaxEigenOrder);
        CheckShape(matrix, n, n, nameof(matrix));
        CheckShape(values, n, 1, nameof(values));
        int workLength = 1 + 6 * n + 2 * n * n, indexLength = 3 + 5 * n, info;
        using Seat seat = new(10.0 * n * n * n, cancellation);
        using AlignedBuffer<double> work = new(workLength);
        using AlignedBuffer<int> indices = new(indexLength);
        if (Library.HasLapacke)
        {
            info = NativeMethods.Dsyevd(
                NativeMethods.ColumnMajor, WithVectors, Upper, n, matrix, n, values,
                work.Span, workLength, indices.Span, indexLength);
        }
        else
        {
            NativeMethods.FortranDsyevd(
                WithVectors, Upper, n, matrix, n, values,
                work.Span, workLength, indices.Span, indexLength, out info, jobzLength: 1, uploLength: 1);
        }
        return Succeeded(info);
    }

    /// <summary>dposv: the right sides become the solutions. False if the matrix is not positive definite.</summary>
    public static bool Solve(
        Span<double> matrix, int n, Span<double> rightSides, int count, CancellationToken cancellation)
    {
        CheckShape(matrix, n, n, nameof(matrix));
        CheckShape(rightSides, n, count, nameof(rightSides));
        using Seat seat = new((n / 3.0 + 2.0 * count) * n * n, cancellation);
        if (Library.HasLapacke)
            return Succeeded(NativeMethods.Dposv(NativeMethods.ColumnMajor, Upper, n, count, matrix, n, rightSides, n));
        NativeMethods.FortranDposv(Upper, n, count, matrix, n, rightSides, n, out int info, uploLength: 1);
        return Succeeded(info);
    }

    private static Lookup Bind()
    {
        Lookup found = Lookup.Run(Environment.GetEnvironmentVariable(Lookup.Variable));
        if (found.Library is { } library)
        {
            NativeLibrary.SetDllImportResolver(typeof(Lapack).Assembly, (name, _, _) => library.Resolve(name));
            _exit = new ExitGuard(library.Config.Callers);
        }
        return found;
    }

    // LAPACK answers a bad argument by printing, and some builds by ending the process.
    private static void CheckShape(Span<double> values, int rows, int columns, string name)
    {
        if (rows < 1 || columns < 0 || values.Length < (long)rows * columns)
            throw new ArgumentException($"The {values.Length} values of {name} do not make {rows} × {columns}.", name);
    }

    private static bool Succeeded(int info) =>
        info >= 0 ? info == 0 : throw new InvalidOperationException($"LAPACK refused its argument number {-info}.");

    /// <summary>The right to be inside OpenBLAS, which takes only so many callers.</summary>
    private readonly ref struct Seat
    {
        private readonly bool _isLong;
        private readonly nint _mutex;
        private readonly int _hostThreads;

        public Seat(double flops, CancellationToken cancellation)
        {
            Seats.Value.Wait(cancellation);
            _isLong = flops > LongFlops;
            _mutex = _exit!.Enter(_isLong);
            _hostThreads = Library.ThreadLimit.Impose();
        }

        public void Dispose()
        {
            Library.ThreadLimit.Lift(_hostThreads);
            _exit!.Leave(_mutex, _isLong);
            Seats.Value.Release();
        }
    }
}
