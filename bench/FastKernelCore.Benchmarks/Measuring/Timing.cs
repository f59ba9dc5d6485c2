using System.Diagnostics;

namespace FastKernelCore.Benchmarks;

/// <summary>The timing rule. bench/peers/harness.py follows the same one.</summary>
internal static class Timing
{
    /// <summary>Long enough for the JIT to have replaced its first code with its best.</summary>
    private const double WarmUpSeconds = 0.5;
    private const double MeasuredSeconds = 0.5;
    private const double SampleSeconds = 0.002;
    private const int MinSamples = 3;

    /// <summary>A call that takes longer is made once.</summary>
    public const double SlowSeconds = 4;

    public static long PeakBytes
    {
        get
        {
            using var process = Process.GetCurrentProcess();
            return process.PeakWorkingSet64;
        }
    }

    public static Measurement Measure(Form form, bool firstCallOnly)
    {
        double first = Time(form.Run);
        var measurement = new Measurement(first)
        {
            Form = form.Name,
            Choices = form.Choices?.Invoke(),
            PeakBytes = PeakBytes,
        };
        if (firstCallOnly || first > SlowSeconds)
            return measurement;

        int calls = CallsIn(SampleSeconds, Math.Min(first, WarmUp(form.Run, WarmUpSeconds - first)));
        List<double> samples = [];
        var clock = Stopwatch.StartNew();
        while (samples.Count < MinSamples || clock.Elapsed.TotalSeconds < MeasuredSeconds)
            samples.Add(Time(form.Run, calls));
        double seconds = Quantile(samples, 0.5);
        return measurement with
        {
            Seconds = seconds,
            AllocatedBytes = seconds < MeasuredSeconds ? AllocatedBytes(form.Run) : null,
            Tail = seconds < 20e-6 ? Tail(form.Run) : null,
        };
    }

    /// <summary>The mean seconds of one call.</summary>
    public static double Time(Action run, int calls = 1)
    {
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < calls; i++)
            run();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / calls;
    }

    /// <summary>Calls for so many seconds, and returns the fastest call's.</summary>
    public static double WarmUp(Action run, double seconds)
    {
        double fastest = double.PositiveInfinity;
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalSeconds < seconds)
            fastest = Math.Min(fastest, Time(run));
        return fastest;
    }

    public static int CallsIn(double seconds, double secondsPerCall) =>
        (int)Math.Clamp(seconds / secondsPerCall, 1, 100_000);

    /// <summary>The bytes that one call allocates on this thread.</summary>
    public static long AllocatedBytes(Action run)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    public static double Quantile(IReadOnlyCollection<double> values, double share) =>
        values.Order().ElementAt((int)(share * values.Count));

    private static double Tail(Action run)
    {
        double[] times = new double[50_000];
        for (int i = 0; i < times.Length; i++)
            times[i] = Time(run);
        return Quantile(times, 0.99) / Quantile(times, 0.5);
    }
}
