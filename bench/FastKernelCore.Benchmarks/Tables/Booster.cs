using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace FastKernelCore.Benchmarks;

/// <summary>LightGBM with its own defaults and its own handling of categories, through its C interface.</summary>
internal sealed partial class Booster : IDisposable
{
    private const string Library = "lib_lightgbm";
    private const int Float32 = 0, RawScore = 1, Rounds = 100;

    private readonly ArenaTable _table;
    private readonly nint _data, _booster;

    /// <param name="table">Its training rows are fitted.</param>
    /// <param name="quantile">For a regression: the quantile to fit instead of the mean.</param>
    public Booster(ArenaTable table, double? quantile = null)
    {
        _table = table;
        RowBatch train = table.Train;
        string objective = table.Classes?.Count switch
        {
            null => quantile is null ? "regression" : $"quantile alpha={quantile}",
            2 => "binary",
            int classes => $"multiclass num_class={classes}",
        };
        string settings =
            $"objective={objective} verbosity=-1 force_col_wise=true num_threads={Environment.ProcessorCount}";
        if (table.Categories.Length > 0)
            settings += $" categorical_feature={string.Join(',', table.Categories)}";
        float[] rows = ArenaTable.Floats(train.Rows.Values);
        float[] labels = table.Classes is null ? ArenaTable.Floats(train.Targets) : [.. train.Labels.ToArray()];

        var clock = Stopwatch.StartNew();
        Check(LGBM_DatasetCreateFromMat(rows, Float32, labels.Length, train.Rows.Columns, 1, settings, 0, out _data));
        Check(LGBM_DatasetSetField(_data, "label", labels, labels.Length, Float32));
        Check(LGBM_BoosterCreate(_data, settings, out _booster));
        for (int round = 0; round < Rounds; round++)
            Check(LGBM_BoosterUpdateOneIter(_booster, out _));
        FitSeconds = clock.Elapsed.TotalSeconds;
    }

    public double FitSeconds { get; }

    public int Outputs => _table.Classes is { Count: > 2 } classes ? classes.Count : 1;

    /// <summary>The raw scores of all test rows, row after row.</summary>
    public double[] TestScores()
    {
        Rows rows = _table.Test.Rows;
        double[] scores = new double[rows.Count * Outputs];
        float[] values = ArenaTable.Floats(rows.Values);
        Check(LGBM_BoosterPredictForMat(
            _booster, values, Float32, rows.Count, rows.Columns, rowMajor: 1, RawScore,
            firstRound: 0, rounds: -1, settings: "", out _, scores));
        return scores;
    }

    public JsonDocument Dump()
    {
        Check(LGBM_BoosterDumpModel(_booster, 0, -1, 0, 0, out long length, []));
        byte[] text = new byte[length];
        Check(LGBM_BoosterDumpModel(_booster, 0, -1, 0, length, out _, text));
        return JsonDocument.Parse(text.AsMemory(..^1));
    }

    public void Dispose() => Check(LGBM_BoosterFree(_booster) | LGBM_DatasetFree(_data));

    private static void Check(int code)
    {
        if (code != 0)
            throw new BenchException($"LightGBM failed: {Marshal.PtrToStringUTF8(LGBM_GetLastError())}");
    }

    [LibraryImport(Library)]
    private static partial nint LGBM_GetLastError();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_DatasetCreateFromMat(
        ReadOnlySpan<float> values, int type, int rows, int columns, int rowMajor, string settings, nint reference,
        out nint data);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_DatasetSetField(
        nint data, string name, ReadOnlySpan<float> values, int count, int type);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_BoosterCreate(nint data, string settings, out nint booster);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterUpdateOneIter(nint booster, out int finished);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LGBM_BoosterPredictForMat(
        nint booster, ReadOnlySpan<float> values, int type, int rows, int columns, int rowMajor, int kind,
        int firstRound, int rounds, string settings, out long length, Span<double> scores);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterDumpModel(
        nint booster, int firstRound, int rounds, int importance, long room, out long length, Span<byte> text);

    [LibraryImport(Library)]
    private static partial int LGBM_BoosterFree(nint booster);

    [LibraryImport(Library)]
    private static partial int LGBM_DatasetFree(nint data);
}
