using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>From lapacke.h and lapack.h. <see cref="Lapack"/> maps the two library names to what it found.</summary>
internal static partial class NativeMethods
{
    public const string Lapacke = "fkc-lapacke";
    public const string Fortran = "fkc-openblas";
    public const int ColumnMajor = 102;

    [LibraryImport(Lapacke, EntryPoint = "LAPACKE_dsyevd_work")]
    public static partial int Dsyevd(
        int layout, byte jobz, byte uplo, int n, Span<double> a, int lda, Span<double> w,
        Span<double> work, int lwork, Span<int> iwork, int liwork);

    [LibraryImport(Lapacke, EntryPoint = "LAPACKE_dposv_work")]
    public static partial int Dposv(
        int layout, byte uplo, int n, int nrhs, Span<double> a, int lda, Span<double> b, int ldb);

    // Fortran takes the length of each character argument after all the others.
    [LibraryImport(Fortran, EntryPoint = "dsyevd_")]
    public static partial void FortranDsyevd(
        in byte jobz, in byte uplo, in int n, Span<double> a, in int lda, Span<double> w,
        Span<double> work, in int lwork, Span<int> iwork, in int liwork,
        out int info, nuint jobzLength, nuint uploLength);

    [LibraryImport(Fortran, EntryPoint = "dposv_")]
    public static partial void FortranDposv(
        in byte uplo, in int n, in int nrhs, Span<double> a, in int lda, Span<double> b, in int ldb,
        out int info, nuint uploLength);
}
