using System.Diagnostics;
using System.Globalization;
using System.Runtime;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Hosting.Tests;

/// <summary>What only a new process can show. Tests run this assembly as a program.</summary>
internal static class Probe
{
    public const string Name = "FastKernelCore.Hosting.Tests";

    public static int Main(string[] arguments)
    {
        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

        switch (arguments)
        {
            case ["exit", string start, string seed]:
                return Guest.ExitDuringFit(start, Number(seed));
            case ["capped", string rows, string hostPercent, .. string[] routes]:
                CappedFits.Run(Number(rows), Number(hostPercent) / 100.0, routes);
                break;
            case ["kept", string rows, string route]:
                Guest.KeptMemory(Number(rows), route);
                break;
            case ["pool"]:
                Guest.PoolWork();
                break;
            case ["save", string source, string target]:
                SaveUntilKilled(Model.Load(source), target);
                break;
            default:
                Score(Model.Load(arguments[1]), warm: arguments[0] == "warm");
                break;
        }
        return 0;
    }

    private static void SaveUntilKilled(Model model, string path)
    {
        for (int save = 0; save < 1000; save++)
            model.Save(path);
    }

    private static void Score(Model model, bool warm)
    {
        const int Batch = 100, Calls = 200_000;
        double[] rows = Fitted.Rows(Batch, model.Features, 1).Values.ToArray(), results = new double[Batch * 100];
        float[] singles = [.. rows.Select(value => (float)value)];
        int features = model.Features;
        long[] ticks = new long[Calls];
        if (warm)
            model.WarmUp();
        Call(null, rows, singles, results, 0);

        long compiled = JitInfo.GetCompiledMethodCount(currentThread: true), start = Stopwatch.GetTimestamp();
        Call(model, rows, null, results, features);
        long first = Stopwatch.GetTimestamp() - start;
        for (int count = 1; count <= Batch; count++)
        {
            Call(model, rows, null, results, count * features);
            Call(model, null, singles, results, count * features);
        }
        Console.WriteLine($"compiled={JitInfo.GetCompiledMethodCount(currentThread: true) - compiled}");

        for (int call = 0; call < Calls; call++)
        {
            start = Stopwatch.GetTimestamp();
            Call(model, rows, null, results, features);
            ticks[call] = Stopwatch.GetTimestamp() - start;
        }
        static double Median(long[] part) => part.Order().ElementAt(part.Length / 2) * 1e6 / Stopwatch.Frequency;
        Console.WriteLine($"microseconds={Median([first])} first, {Median(ticks[..20])} early, {Median(ticks[^1000..])} late");
        IEnumerable<ProcessModule> modules = Process.GetCurrentProcess().Modules.Cast<ProcessModule>();
        Console.WriteLine($"modules={string.Join(' ', modules.Select(module => module.ModuleName))}");
    }

    // Optimised, so it would inline what it could. With no model it only compiles what the probe itself needs.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Call(Model? model, double[]? rows, float[]? singles, Span<double> results, int length)
    {
        ReadOnlySpan<double> wide = rows.AsSpan(0, rows is null ? 0 : length);
        ReadOnlySpan<float> narrow = singles.AsSpan(0, singles is null ? 0 : length);
        if (rows is not null)
        {
            (model as Classifier)?.Scores(wide, results);
            (model as Regressor)?.Predict(wide, results);
            (model as Projection)?.Transform(wide, results);
        }
        else
        {
            (model as Classifier)?.Scores(narrow, results);
            (model as Regressor)?.Predict(narrow, results);
            (model as Projection)?.Transform(narrow, results);
        }
    }
}
