using System.CommandLine;
using System.Diagnostics;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// What fits do to a service in the same process: its requests' latency, and the wait for a cancellation.
/// </summary>
internal static class HostCommand
{
    private const int RowCount = 20_000, Features = 12;

    public static Command Create()
    {
        Argument<string> part = new("part") { Description = "By default both.", Arity = ArgumentArity.ZeroOrOne };
        part.AcceptOnlyFromAmong("latency", "cancel");
        Option<int> seconds = new("--seconds")
        {
            Description = "How long requests are timed in each state.",
            DefaultValueFactory = _ => 15,
        };
        const string Purpose = "Measure a service's requests beside a fit, and how long a cancellation takes.";
        var command = new Command("host", Purpose) { part, seconds };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(seconds) < 1)
                throw new BenchException("--seconds takes at least 1.");
            (double[] values, double[] labels) = new Generator(Features).Next(RowCount);
            var rows = new Rows(values, Features);
            int[] classes = [.. labels.Select(label => (int)label)];
            Console.WriteLine($"{Machine.Description}; {Machine.Lapack}\n");
            if (parsed.GetValue(part) is not "cancel")
                Console.WriteLine(Latency(rows, classes, parsed.GetValue(seconds)));
            if (parsed.GetValue(part) is not "latency")
                Console.WriteLine(Cancellation(rows, classes));
        });
        return command;
    }

    private static string Latency(Rows rows, int[] classes, int seconds)
    {
        const int Rounds = 3;
        int spare = Math.Max(Environment.ProcessorCount - 1, 1);
        (string Name, int? Threads)[] states =
            [("idle", null), ($"a default fit, Threads = {spare}", spare), ("a default fit", 0)];
        using var service = new SmallService(LsSvm.Classify(rows.Slice(0, 1000), classes.AsSpan(0, 1000)), rows);

        // So that compiling, which a service does once, is not timed.
        LsSvm.Classify(rows.Slice(0, RowCount / 4), classes.AsSpan(0, RowCount / 4));
        service.Time(TimeSpan.FromSeconds(2));

        // The states take turns, so that a slow spell of the machine falls on all of them.
        List<double>[] times = [.. states.Select(_ => new List<double>())];
        for (int turn = 0; turn < Rounds * states.Length; turn++)
        {
            using var stop = new CancellationTokenSource();
            int state = turn % states.Length;
            Task fitting = Task.CompletedTask;
            if (states[state].Threads is int threads)
            {
                var options = new LsSvmOptions { Threads = threads };
                fitting = Repeat(token => LsSvm.Classify(rows, classes, options, token), stop.Token);
            }
            times[state].AddRange(service.Time(TimeSpan.FromSeconds((double)seconds / Rounds)));
            stop.Cancel();
            fitting.Wait();

            // A solver call of the cancelled fit may still run.
            Thread.Sleep(500);
        }
        return Text.Table(["beside the requests", "p50", "p99", "p99 over idle"], states.Select((state, i) => new[]
        {
            state.Name, Text.Time(Timing.Quantile(times[i], 0.5)), Text.Time(Timing.Quantile(times[i], 0.99)),
            Text.Times(Timing.Quantile(times[i], 0.99) / Timing.Quantile(times[0], 0.99)),
        }));
    }

    private static string Cancellation(Rows rows, int[] classes)
    {
        const int Tries = 10;
        var given = new LsSvmOptions { Kernel = Kernel.Gaussian(2), Cost = 10 };
        (string Name, Action<CancellationToken> Fit)[] fits =
        [
            ("a default fit", token => LsSvm.Classify(rows, classes, null, token)),
            ("3,000 centers", token => LsSvm.Classify(rows, classes, given with { Centers = 3000 }, token)),
            ("exact, 6,000 rows", token => LsSvm.Classify(
                rows.Slice(0, 6000), classes.AsSpan(0, 6000), given with { Method = LsSvmMethod.Exact }, token)),
            ("greedy kernel PCA, 2,000 centers", token => KernelPca.Greedy(rows, new() { Centers = 2000 }, token)),
        ];
        static double Wait(Action<CancellationToken> fit, int milliseconds)
        {
            using var stop = new CancellationTokenSource();
            Task fitting = Repeat(fit, stop.Token);
            Thread.Sleep(milliseconds);
            long start = Stopwatch.GetTimestamp();
            stop.Cancel();
            fitting.Wait();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return Text.Table(["cancelled", "median wait", "longest wait"], fits.Select(fit =>
        {
            List<double> waits = [.. Enumerable.Range(1, Tries).Select(step => Wait(fit.Fit, 200 * step))];
            return new[] { fit.Name, Text.Time(Timing.Quantile(waits, 0.5)), Text.Time(waits.Max()) };
        }));
    }

    /// <summary>Fits again and again on a thread of its own, as a service should, until it is cancelled.</summary>
    private static Task Repeat(Action<CancellationToken> fit, CancellationToken stop) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                while (!stop.IsCancellationRequested)
                    fit(stop);
            }
            catch (OperationCanceledException)
            {
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
