using System.Diagnostics;
using System.Globalization;

namespace FastKernelCore.Fuzz.Tests;

/// <summary><c>./build.sh fuzz</c>: every input must end in a result or the library's own error, within the caps.</summary>
internal static class Program
{
    private const long MostHeapBytes = 512 << 20;

    /// <summary>Processor time, so that a busy machine raises no false alarm.</summary>
    private static readonly TimeSpan MostTime = TimeSpan.FromSeconds(5);

    /// <summary>Ends an input that waits without computing.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private static volatile Attempt? _current;

    public static int Main(string[] arguments)
    {
        int seed = Random.Shared.Next(1_000_000);
        if (arguments is not [string folder, string time, ..]
            || !double.TryParse(time, CultureInfo.InvariantCulture, out double minutes) || minutes is not (> 0 and < 1e6)
            || (arguments.Length > 2 && !int.TryParse(arguments[2], CultureInfo.InvariantCulture, out seed)))
        {
            Console.Error.WriteLine("fuzz: give the minutes as a number above 0, and the seed, if any, as a whole number.");
            return 2;
        }
        string[] formats = arguments.Length > 3 ? [.. arguments[3..].Distinct()] : [.. Target.ByName.Keys];
        if (formats.Except(Target.ByName.Keys).Any())
        {
            Console.Error.WriteLine($"fuzz: the formats are {string.Join(", ", Target.ByName.Keys)}.");
            return 2;
        }
        AppContext.SetData("GCHeapHardLimit", (ulong)MostHeapBytes);
        GC.RefreshMemoryLimit();
        string input = Path.Combine(Directory.CreateDirectory(folder).FullName, "current");
        Console.WriteLine($"Seed {seed}. If the process dies, the input is {input}.");
        var fuzzers = formats.ToDictionary(name => name, name => new Fuzzer(Target.ByName[name](), input, seed));
        using var watch = new Timer(_ => EndIfStuck(input), null, 1000, 1000);
        int faults = Run(fuzzers, input, TimeSpan.FromMinutes(minutes));
        foreach ((string name, Fuzzer fuzzer) in fuzzers)
            Console.WriteLine($"{name}: {fuzzer.Tried} inputs, {fuzzer.Accepted} accepted, {fuzzer.KindsOfAnswer} answers");
        Console.WriteLine($"{faults} kinds of fault");
        return faults == 0 ? 0 : 1;
    }

    private static int Run(Dictionary<string, Fuzzer> fuzzers, string input, TimeSpan duration)
    {
        HashSet<string> faults = [];
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < duration;)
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
                    string[] frames = [.. fault.StackTrace!.Split('\n').Where(frame => frame.Contains("FastKernelCore")).Take(3)];
                    if (faults.Add($"{fault.GetType()}{frames[0]}"))
                        Keep(input, _current, $"{fault.GetType().Name}: {Short(fault.Message)}\n{string.Join('\n', frames)}");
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
        if (Environment.CpuUsage.TotalTime - attempt.Used < MostTime && Stopwatch.GetElapsedTime(attempt.Start) < LongestWait)
            return;
        Keep(input, attempt, "It takes too long.");
        Environment.Exit(1);
    }

    private static void Keep(string input, Attempt attempt, string fault)
    {
        string kept = Path.Combine(
            Path.GetDirectoryName(input)!, $"{attempt.Target}-input{attempt.Fuzzer.Tried}-variant{attempt.Fuzzer.Variant}");
        File.Copy(input, kept, overwrite: true);
        Console.WriteLine($"{kept}\n   {fault}\n");
    }

    private static string Short(string message) => message.Length > 300 ? message[..300] + "…" : message;

    private sealed record Attempt(string Target, Fuzzer Fuzzer, TimeSpan Used, long Start);
}
