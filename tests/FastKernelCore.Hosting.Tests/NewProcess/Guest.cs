using System.Diagnostics;

namespace FastKernelCore.Hosting.Tests;

/// <summary>Runs in a new process, and prints what fits do to it.</summary>
internal static class Guest
{
    public const int ExitCode = 7;

    /// <summary>The megabytes that stay resident after some large fits, at once and after a collection.</summary>
    public static void KeptMemory(int rows, string route)
    {
        var table = HardTable.Draw(rows, 12);
        var kernel = Kernel.Gaussian(2);
        Selector atRandom = Selectors.Random();
        Model Fit(HardTable own) => route switch
        {
            "kpca" => KernelPca.Exact(own.Rows, new() { Kernel = kernel }),
            "greedy" => KernelPca.Greedy(own.Rows, new() { Kernel = kernel, Centers = own.Rows.Count / 3 }),
            "nystrom" => KernelPca.Nystrom(own.Rows, new() { Kernel = kernel, Centers = own.Rows.Count / 2 }),
            "exact" => own.Regress(new() { Kernel = kernel, Cost = 10, Method = LsSvmMethod.Exact }),
            "train" => own.Regress(new() { Kernel = kernel, Centers = own.Rows.Count / 2, Selector = atRandom }),
            _ => own.Regress(new()),
        };

        // A small fit first: compiled code and OpenBLAS's buffers stay, whatever the size.
        Fit(table.First(300));
        using var forced = new ForcedCollections();
        long before = Resident();
        Fit(table);
        long after = Resident();
        Console.WriteLine($"forced={forced.Count()}");
        GC.Collect();
        Console.WriteLine($"peak={(Process.GetCurrentProcess().PeakWorkingSet64 - before) / 1_000_000}");
        Console.WriteLine($"ended={(after - before) / 1_000_000}");
        Console.WriteLine($"collected={(Resident() - before) / 1_000_000}");
    }

    /// <summary>The work items that a parallel fit gives to the thread pool.</summary>
    public static void PoolWork()
    {
        var table = HardTable.Draw(3000, 12);
        table.Regress(new() { Kernel = Kernel.Gaussian(2), Centers = 300 });
        KernelPca.Greedy(table.Rows, new() { Centers = 300 });
        long items = ThreadPool.CompletedWorkItemCount + ThreadPool.PendingWorkItemCount;
        Console.WriteLine($"pool={ThreadPool.ThreadCount + items}");
    }

    /// <summary>Ends the process while fits are entering and leaving LAPACK.</summary>
    /// <param name="start">
    /// When the fits start: before the exit, in a late handler of it, or in one that loads OpenBLAS.
    /// </param>
    /// <param name="seed">Varies the sizes and the timing.</param>
    public static int ExitDuringFit(string start, int seed)
    {
        var random = new Random(seed);
        var table = HardTable.Draw(random.Next(2) == 0 ? 700 : 2000, 4);
        var options = new LsSvmOptions
        {
            Kernel = Kernel.Gaussian(2),
            Cost = 10,
            Method = LsSvmMethod.Exact,
            Threads = 1,
        };
        void FitAgainAndAgain()
        {
            for (int repeat = 0; repeat < 10_000; repeat++)
                table.Regress(options);
        }

        void StartFits()
        {
            table.First(50).Regress(options);
            for (int fit = 0; fit < 3; fit++)
                new Thread(FitAgainAndAgain) { IsBackground = true }.Start();
            Thread.Sleep(random.Next(20, 120));
        }

        if (start != "unloaded")
            _ = Platform.HasNativeLapack;
        if (start == "before")
            StartFits();
        else
            AppDomain.CurrentDomain.ProcessExit += (_, _) => StartFits();
        return ExitCode;
    }

    private static long Resident() => Environment.WorkingSet;
}
