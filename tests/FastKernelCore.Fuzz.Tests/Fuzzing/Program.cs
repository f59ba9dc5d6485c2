using System.Diagnostics;
using System.Globalization;

namespace FastKernelCore.Fuzz.Tests;

/// <summary><c>./build.sh fuzz</c>: each input must end in a result or the library's own error, within caps.</summary>
internal static class Program
{
    private const long MaxHeapBytes = 512 << 20;

    /// <summary>Processor time, so that a busy machine raises no false alarm.</summary>
    private static readonly TimeSpan MaxCpuTime = TimeSpan.FromSeconds(5);

    /// <summary>Ends an input that waits without computing.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(10);

    private static volatile Attempt? _current;

    /// <summary>Takes the folder for failing inputs, the minutes, and then perhaps a seed and some formats.</summary>
    public static int Main(string[] arguments)
    {
        int seed = Random.Shared.Next(1_000_000);
        _ = double.TryParse(arguments.ElementAtOrDefault(1), CultureInfo.InvariantCulture, out double minutes);
        bool hasValidSeed = arguments.Length <= 2 || int.TryParse(arguments[2], CultureInfo.InvariantCulture, out seed);
        if (minutes is not (> 0 and < 1e6) || !hasValidSeed)
        {
            Console.Error.WriteLine("fuzz: give the minutes as a number above 0, and any seed as a whole number.");
            return 2;
        }
        string[] formats = arguments.Length > 3 ? [.. arguments[3..].Distinct()] : [.. Target.ByName.Keys];
        if (formats.Except(Target.ByName.Keys).Any())
        {
            Console.Error.WriteLine($"fuzz: the formats are {string.Join(", ", Target.ByName.Keys)}.");
            return 2;
        }
        AppContext.SetData("GCHeapHardLimit", (ulong)MaxHeapBytes);
        GC.RefreshMemoryLimit();
        string input = Path.Combine(Directory.CreateDirectory(arguments[0]).FullName, "current");
        Console.WriteLine($"Seed {seed}. If the process dies, the input is {input}.");
        var fuzzers = formats.ToDictionary(name => name, name => new Fuzzer(Target.ByName[name](), input, seed));
        using var watch = new Timer(_ => EndIfStuck(input), null, 1000, 1000);
        int faults = Run(fuzzers, input, TimeSpan.FromMinutes(minutes));
        foreach ((string name, Fuzzer fuzzer) in fuzzers)
        {
            Console.WriteLine(
                $"{name}: {fuzzer.Tried} inputs, {fuzzer.Accepted} accepted, {fuzzer.KindsOfAnswer} answers");
        }
        Console.WriteLine($"{faults} kinds of fault");
        return faults == 0 ? 0 : 1;
    }

    private static int Run(Dictionary<string, Fuzzer> fuzzers, string input, TimeSpan duration)
    {
        HashSet<string> faults = [];
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < duration)
        {
            foreach ((string name, Fuzzer fuzzer) in fuzzers)
            {
                _current = new Attempt(name, fuzzer, Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
                try
                {
                    fuzzer.Step();
                }
                catch (Exception fault)
                {
                    string[] frames = OwnFrames(fault);
                    string report = $"{fault.GetType().Name}: {Short(fault.Message)}\n{string.Join('\n', frames)}";
                    if (faults.Add($"{fault.GetType()}{frames[0]}"))
                        Keep(input, _current, report);
                }
            }
        }
        _current = null;
        return faults.Count;
    }

    private static void EndIfStuck(string input)
    {
        if (_current is not { } attempt)
            return;
        TimeSpan used = Environment.CpuUsage.TotalTime - attempt.CpuAtStart;
        if (used < MaxCpuTime && Stopwatch.GetElapsedTime(attempt.Start) < MaxWait)
            return;
        Keep(input, attempt, "It takes too long.");
        Environment.Exit(1);
    }

    private static void Keep(string input, Attempt attempt, string fault)
    {
        string name = $"{attempt.Target}-input{attempt.Fuzzer.Tried}-variant{attempt.Fuzzer.Variant}";
        string kept = Path.Combine(Path.GetDirectoryName(input)!, name);
        File.Copy(input, kept, overwrite: true);
        Console.WriteLine($"{kept}\n   {fault}\n");
    }

    private static string[] OwnFrames(Exception fault) =>
        [.. fault.StackTrace!.Split('\n').Where(frame => frame.Contains("FastKernelCore")).Take(3)];

    private static string Short(string message) => message.Length > 300 ? message[..300] + "…" : message;

    private sealed record Attempt(string Target, Fuzzer Fuzzer, TimeSpan CpuAtStart, long Start);
}
