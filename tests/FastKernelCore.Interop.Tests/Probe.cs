using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FastKernelCore.Interop.Tests;

/// <summary>A process cannot forget a library, so tests of loading run this assembly as a program.</summary>
internal static class Probe
{
    public const string Describe = "describe";
    public const string ExitDuringCall = "exit-during-call";
    public const string CallDuringExit = "call-during-exit";
    public const string LoseBindingRaces = "lose-binding-races";
    public const string OpenMP = "openmp";
    public const string Shared = "shared";
    public const int ChosenExitCode = 7;

    private delegate int GetNumber();

    private delegate void SetNumber(int number);

    public static int Main(string[] arguments) => arguments switch
    {
        [ExitDuringCall] => LeaveWhileSolving(),
        [CallDuringExit] => SolveWhileLeaving(),
        [LoseBindingRaces] => FreeResolvedHandles(),
        [OpenMP] => PrintThreads("omp_get_max_threads", "omp_set_num_threads"),
        [Shared] => PrintThreads("openblas_get_num_threads", "openblas_set_num_threads"),
        _ => PrintFacts(),
    };

    public static (int ExitCode, ILookup<string, string> Facts) Run(string mode, string setting)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] arguments = [typeof(Probe).Assembly.Location, mode];
        var start = new ProcessStartInfo(host, arguments) { RedirectStandardOutput = true };
        start.Environment[Lookup.Variable] = setting;
        start.Environment["OPENBLAS_NUM_THREADS"] = "8";
        start.Environment.Remove("OMP_NUM_THREADS");
        using Process process = Process.Start(start)!;
        string[] lines = process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        process.WaitForExit();
        return (process.ExitCode, lines.Select(line => line.Split('=', 2)).ToLookup(pair => pair[0], pair => pair[^1]));
    }

    private static int PrintFacts()
    {
        double[] matrix = [2, 1, 1, 2], values = new double[2], side = [8, 7];
        Lapack.Eigen(matrix, 2, values, CancellationToken.None);
        Lapack.Solve([4, 2, 2, 3], 2, side, 1, CancellationToken.None);
        Console.WriteLine($"library={Lapack.Found.Library}");
        FormattableString results = $"results={values[0]:F12} {values[1]:F12} {side[0]:F12} {side[1]:F12}";
        Console.WriteLine(FormattableString.Invariant(results));
        // The pool's size, which stays as it was however few of its threads are then put to use.
        nint pool = Loader.Export(Lapack.Found.Library!.Handle, "blas_num_threads");
        Console.WriteLine($"pool={Marshal.ReadInt32(pool)}");
        foreach (string line in File.ReadLines("/proc/self/maps").Where(line => line.Contains('/')))
            Console.WriteLine($"mapped={line[line.IndexOf('/')..]}");
        return 0;
    }

    // What NativeAOT does on each thread that comes second to an import. The first calls leave the imports bound.
    private static int FreeResolvedHandles()
    {
        Lapack.Eigen([1], 1, [0], CancellationToken.None);
        Lapack.Solve([1], 1, [1], 1, CancellationToken.None);
        for (int thread = 0; thread < 8; thread++)
        {
            NativeLibrary.Free(Lapack.Found.Library!.Resolve(NativeMethods.Lapacke));
            NativeLibrary.Free(Lapack.Found.Library!.Resolve(NativeMethods.Fortran));
        }
        return PrintFacts();
    }

    private static int PrintThreads(string getter, string setter)
    {
        nint library = Lapack.Found.Library!.Handle;
        GetNumber get = Marshal.GetDelegateForFunctionPointer<GetNumber>(Loader.Export(library, getter));
        Console.WriteLine($"default={get()}");
        if (Loader.Export(library, "omp_get_num_procs") is not 0 and var cpus)
            Console.WriteLine($"cpus={Marshal.GetDelegateForFunctionPointer<GetNumber>(cpus)()}");
        Marshal.GetDelegateForFunctionPointer<SetNumber>(Loader.Export(library, setter))(3);
        double[] side = [0];
        Lapack.Solve([1], 1, side, 1, CancellationToken.None);
        Console.WriteLine($"during={side[0]}");
        Console.WriteLine($"after={get()}");
        return 0;
    }

    // The handler runs after the library's own, which finds no call in progress.
    private static int SolveWhileLeaving()
    {
        _ = Lapack.Found;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => LeaveWhileSolving();
        return ChosenExitCode;
    }

    private static int LeaveWhileSolving()
    {
        // Several calls, each far longer than the wait, so that one of them is on a CPU as the process ends.
        const int Order = 4000, Calls = 4;
        using var started = new CountdownEvent(Calls);
        _ = Lapack.Found;
        for (int call = 0; call < Calls; call++)
        {
            OwnThread.Start(() =>
            {
                double[] matrix = new double[Order * Order], side = new double[Order];
                for (int i = 0; i < Order; i++)
                    matrix[i * Order + i] = 1;
                started.Signal();
                return Lapack.Solve(matrix, Order, side, 1, CancellationToken.None);
            });
        }
        started.Wait();
        Thread.Sleep(100);
        return ChosenExitCode;
    }
}
