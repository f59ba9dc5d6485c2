using System.Runtime.InteropServices;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// A plain C loop that knows its sizes and checks nothing, built for this processor. It answers with its rows' sum.
/// </summary>
internal static unsafe class RowLoopPeer
{
    public static Contestant Contestant { get; } = Contestant.Of("C loop", Prepare);

    private static Form Prepare(Problem problem, int threads)
    {
        nint library = NativeLibrary.Load(Compile(problem));
        var load = (delegate* unmanaged<double*, double*, double, void>)NativeLibrary.GetExport(library, "load");
        var sweep = (delegate* unmanaged<double*, int, double>)NativeLibrary.GetExport(library, "sweep");
        fixed (double* centers = problem.Centers, coefficients = problem.Coefficients)
            load(centers, coefficients, problem.Kernel.Gamma);
        double[] values = problem.Rows;
        int count = problem.RowCount;
        double sum = 0;
        return new(Sweep, () => [sum]);

        void Sweep()
        {
            fixed (double* rows = values)
                sum = sweep(rows, count);
        }
    }

    private static string Compile(Problem problem)
    {
        string library = Path.Combine(problem.Folder!, "row_loop.so");
        string target = Platform.VectorBits == 512 ? "-mprefer-vector-width=512" : "-mno-avx512f";
        var gcc = new Child("gcc");
        gcc.Run(
            "-O3", "-march=native", target, "-ffast-math", "-fPIC", "-fno-semantic-interposition",
            $"-DCENTERS={problem.CenterCount}", $"-DFEATURES={problem.Features}",
            "-c", Interpreters.Script("row_loop.c"), "-o", library + ".o");

        // Linking without -ffast-math keeps the library from turning denormals off in this process.
        gcc.Run("-shared", library + ".o", "-o", library, "-lmvec", "-lm");
        return library;
    }
}
