using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Cli;

/// <summary>Times a model's public scoring calls on the given rows, in turn.</summary>
internal sealed class ScoringTimer
{
    private const int BatchRows = 256, MaxCalls = 1 << 24;
    private readonly Model _model;
    private readonly Rows _rows;

    /// <summary>The same rows as a service would give them to a default model: one value for each column.</summary>
    private readonly Rows? _compact;

    private readonly CancellationToken _cancellation;
    private readonly double[] _numbers;
    private readonly int[] _labels = new int[BatchRows];

    public ScoringTimer(Model model, Rows rows, CancellationToken cancellation)
    {
        _model = model;
        _cancellation = cancellation;
        _rows = rows.Gather([.. Enumerable.Range(0, BatchRows).Select(i => (int)((long)i * rows.Count / BatchRows))]);
        _numbers = model is Classifier ? [] : new double[BatchRows * model.AnswerLength];
        if (model is { Pipeline.Map: ColumnMap, Schema: { } schema } && schema.Inputs.Count < schema.Features)
            _compact = CompactOf(_rows, schema);
        model.WarmUp();
        Score(_rows.Values.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Latency OneRow(TimeSpan duration)
    {
        // Room for calls of 50 ns, touched first so that no page fault lands in a measurement.
        long[] ticks = new long[(int)Math.Clamp(duration.TotalNanoseconds / 50, 1, MaxCalls)];
        Array.Fill(ticks, 1);
        ReadOnlySpan<double> values = (_compact ?? _rows).Values.Span;
        int width = (_compact ?? _rows).Columns;
        int calls = 0;
        ScoreOne(values[..width]);
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        long end = start + (long)(duration.TotalSeconds * Stopwatch.Frequency);
        long last = start;
        do
        {
            ScoreOne(values.Slice(calls % BatchRows * width, width));
            long now = Stopwatch.GetTimestamp();
            ticks[calls++] = now - last;
            last = now;
        }
        while (last < end && calls < ticks.Length);
        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
        Array.Sort(ticks, 0, calls);
        double rate = calls * (double)Stopwatch.Frequency / Math.Max(1, last - start);
        return new Latency(calls, Percentile(0.5), Percentile(0.99), Percentile(0.999), rate, (double)bytes / calls);

        double Percentile(double share) => ticks[(int)Math.Ceiling(share * calls) - 1] * 1e6 / Stopwatch.Frequency;
    }

    public double BatchRowsPerSecond(TimeSpan duration)
    {
        long rows = 0;
        long start = Stopwatch.GetTimestamp();
        do
        {
            Score(_rows.Values.Span);
            rows += BatchRows;
        }
        while (Stopwatch.GetElapsedTime(start) < duration);
        return rows / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static Rows CompactOf(Rows wide, Schema schema)
    {
        double Cell(int row, int input)
        {
            ReadOnlySpan<double> places = wide[row].Slice(schema.FirstFeatureOf(input), schema.Inputs[input].Features);
            return schema.Inputs[input].Role == SchemaRole.Text ? places.IndexOf(1) : places[0];
        }

        int width = schema.Inputs.Count;
        double[] cells = [.. Enumerable.Range(0, wide.Count * width).Select(i => Cell(i / width, i % width))];
        return new Rows(cells, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreOne(ReadOnlySpan<double> row)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_compact is null)
            Score(row);
        else if (_model is Classifier classifier)
            classifier.Predict(new CompactRow(row));
        else
            ((Regressor)_model).Predict(new CompactRow(row), _numbers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(ReadOnlySpan<double> rows)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_model is Classifier classifier)
            classifier.Predict(rows, _labels);
        else if (_model is Regressor regressor)
            regressor.Predict(rows, _numbers);
        else
            ((Projection)_model).Transform(rows, _numbers);
    }
}
