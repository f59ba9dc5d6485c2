using System.Diagnostics;
using System.Runtime;

namespace FastKernelCore.Benchmarks;

/// <summary>One process's readings of the gate's workloads, all on one thread.</summary>
/// <remarks>
/// Noise only ever adds time, so the fastest sample counts; a change of clock speed moves the reference alike.
/// </remarks>
internal static class GateRound
{
    private const int ReferenceSteps = 50_000, ProbeSteps = 20_000, MinSamples = 5, RoomForBuffers = 32 << 20;
    private const double WarmUpSeconds = 0.01, MeasuredSeconds = 0.1, MaxSeconds = 0.6, SampleSeconds = 0.0002;

    // Without tiers every method is optimised from its first call, so a short round needs no long warm-up.
    // The collector keeps its pages and has no thread of its own, because page faults and that thread make a fit's time
    // erratic.
    public static IReadOnlyList<Setting> Steadying { get; } =
        [new("DOTNET_TieredCompilation", "0"), new("DOTNET_GCRetainVM", "1"), new("DOTNET_gcConcurrent", "0")];

    /// <summary>Every workload that is quick to repeat, with one size of bandwidth.</summary>
    public static string[] Ids =>
        [.. Catalog.All.Where(one => !one.IsSlow).Select(one => one.Id).Except(["bandwidth-1e4", "bandwidth-1e6"])];

    public static Dictionary<string, Reading> Measure(IEnumerable<string> ids)
    {
        MoveToAnyCore();
        Dictionary<string, Reading> readings = [];
        foreach (Workload workload in ids.Select(Catalog.Find))
        {
            try
            {
                Problem problem = workload.Make(SizeOf(workload));
                readings[workload.Id] =
                    problem.FirstCallOnly ? MeasureFirst(workload, problem) : Measure(workload.Ours(problem, 1).Run);
            }
            catch (Exception exception) when (exception is MissingMemberException or TypeLoadException)
            {
                // The library of an older commit lacks this call, so there is nothing to compare with.
            }
        }
        return readings;
    }

    // Left alone, every round would land on the same idle core, and so beside the same neighbour.
    private static void MoveToAnyCore()
    {
        if (!OperatingSystem.IsLinux() && !OperatingSystem.IsWindows())
            return;
        using var process = Process.GetCurrentProcess();
        long allowed = process.ProcessorAffinity;
        int[] cores = [.. Enumerable.Range(0, 63).Where(core => (allowed >> core & 1) == 1)];
        if (cores.Length > 1)
            process.ProcessorAffinity = (nint)(1L << cores[Random.Shared.Next(cores.Length)]);
    }

    /// <summary>Calls of about a millisecond, which fit into the gaps of a busy machine.</summary>
    private static Datasets SizeOf(Workload workload) => workload.Row switch
    {
        // At full size these are as fast as the L3 cache, which depends on what else the machine is doing.
        _ when workload.Id.EndsWith("-d784", StringComparison.Ordinal) => new(null, 0.1, 0.06),
        _ when workload.Id.EndsWith("-k325", StringComparison.Ordinal) => new(null, 0.1, 0.12),
        "7" => new(null, 0.05, 0.2),
        "8" or "12" => new(null, 0.015, 0.15),
        "9" or "10" => new(null, 0.03, 0.1),
        "14" or "16" when workload.Id != "16-eigen" => new(null, 0.02),
        "16" => new(null, 0.1),
        "15" => new(null, 0.1, 0.3),
        "11" => new(null, 1, 0.3),
        "4" or "5" or "6" => new(null, 0.03),
        "batch" or "bandwidth" => new(null, 0.1),
        _ => new(),
    };

    private static Reading Measure(Action run)
    {
        run();
        int calls = Timing.CallsIn(SampleSeconds, Timing.WarmUp(run, WarmUpSeconds));
        long bytes = Timing.AllocatedBytes(run);
        Reading reading = Sample(calls, () =>
        {
            // Until the collector has run, each call takes fresh pages, and faulting them in can cost half as much
            // again.
            if (bytes > 0)
                GC.Collect();
            return Timing.Time(run, calls);
        });
        return reading with { Bytes = bytes > 0 ? BytesOfSecondCall(run, bytes) : Timing.AllocatedBytes(run) };
    }

    /// <summary>
    /// A fit reuses the last one's buffers unless the collector came between them, so it is kept away from both.
    /// </summary>
    private static long BytesOfSecondCall(Action run, long roughly)
    {
        GC.TryStartNoGCRegion(2 * roughly + RoomForBuffers);
        run();
        long bytes = Timing.AllocatedBytes(run);
        if (GCSettings.LatencyMode == GCLatencyMode.NoGCRegion)
            GC.EndNoGCRegion();
        return bytes;
    }

    private static Reading MeasureFirst(Workload workload, Problem problem)
    {
        using var contest = new Contest(workload, problem);
        Child host = Child.Self.Without(Steadying);
        return Sample(calls: 1, () => contest.Measure(workload.Library, threads: 1, host, answer: false).Seconds);
    }

    private static Reading Sample(int calls, Func<double> secondsOfCall)
    {
        Action reference = () => FmaLoop.Run(ReferenceSteps), probe = () => IssueLoop.Run(ProbeSteps);
        List<double> probes = [];
        double fastest = double.PositiveInfinity, fastestReference = fastest, spent = 0;
        for (int sample = 0; spent < (sample < MinSamples ? MaxSeconds : MeasuredSeconds); sample++)
        {
            double call = secondsOfCall();
            fastest = Math.Min(fastest, call);
            spent += call * calls;

            // A long call has few samples, which would leave too few of the reference.
            for (int loops = call > WarmUpSeconds ? 20 : 1; loops > 0; loops--)
            {
                double loop = Timing.Time(reference);
                probes.Add(Timing.Time(probe));
                fastestReference = Math.Min(fastestReference, loop);
                spent += loop + probes[^1];
            }
        }
        return new(fastest / fastestReference, 0, Timing.Quantile(probes, 0.5) / fastestReference);
    }
}
