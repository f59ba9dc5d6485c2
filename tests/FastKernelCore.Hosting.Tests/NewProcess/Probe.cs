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

    /// <summary>
    /// Prints how many methods the first calls compiled, and the libraries that the process has loaded.
    /// </summary>
    private static void Score(Model model, bool warm)
    {
        const int MaxRows = 100;
        double[] rows = Fitted.Rows(MaxRows, model.Features, 1).Values.ToArray();
        float[] singles = [.. rows.Select(value => (float)value)];
        double[] results = new double[MaxRows * 100];
        int features = model.Features;
        int columns = model.Columns.Count;
        if (warm)
            model.WarmUp();

        // Without a model, these compile only the probe itself.
        ScoreRows(model: null, rows, singles, results, length: 0);
        AskOfOneRow(model: null, rows, results, features, columns);

        long compiled = JitInfo.GetCompiledMethodCount(currentThread: true);
        for (int count = 1; count <= MaxRows; count++)
            ScoreRows(model, rows, singles, results, count * features);
        AskOfOneRow(model, rows, results, features, columns);
        Console.WriteLine($"compiled={JitInfo.GetCompiledMethodCount(currentThread: true) - compiled}");

        IEnumerable<ProcessModule> modules = Process.GetCurrentProcess().Modules.Cast<ProcessModule>();
        Console.WriteLine($"modules={string.Join(' ', modules.Select(module => module.ModuleName))}");
    }

    // Optimised as a service's hot code would be, so that it inlines what it can.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ScoreRows(Model? model, double[] rows, float[] singles, double[] results, int length)
    {
        (model as Classifier)?.Scores(rows.AsSpan(0, length), results);
        (model as Classifier)?.Scores(singles.AsSpan(0, length), results);
        (model as Regressor)?.Predict(rows.AsSpan(0, length), results);
        (model as Regressor)?.Predict(singles.AsSpan(0, length), results);
        (model as Projection)?.Transform(rows.AsSpan(0, length), results);
        (model as Projection)?.Transform(singles.AsSpan(0, length), results);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AskOfOneRow(Model? model, double[] rows, double[] effects, int features, int columns)
    {
        ReadOnlySpan<double> wide = rows.AsSpan(0, features);
        var compact = new CompactRow(rows.AsSpan(0, columns));
        (model as Classifier)?.Explain(wide, effects);
        (model as Classifier)?.Explain(compact, effects);
        (model as Regressor)?.Explain(wide, effects);
        (model as Regressor)?.Explain(compact, effects);
        if (model is not Regressor { HasIntervals: true } regressor)
            return;
        regressor.Interval(wide, 0.8);
        regressor.Interval(compact, 0.8);
        regressor.Quantile(wide, 0.8);
        regressor.Quantile(compact, 0.8);
    }
}
