namespace FastKernelCore.Data;

/// <summary>The memory of a batch of wide rows.</summary>
internal sealed class BatchBuffer(Binding binding, int capacity)
{
    private readonly int _width = binding.Schema.Features;
    private readonly double[] _features = GC.AllocateUninitializedArray<double>(capacity * binding.Schema.Features);
    private readonly int[] _labels = new int[binding.Labels is null ? 0 : capacity];
    private readonly double[] _targets = new double[capacity * binding.RegressionTargets];
    private readonly double[] _weights = new double[binding.Weights < 0 ? 0 : capacity];
    private readonly long[] _groups = new long[binding.Groups < 0 ? 0 : capacity];

    public int Count { get; private set; }

    public bool IsFull => Count == capacity;

    public RowBatch Batch => new(new Rows(_features.AsMemory(0, Count * _width), _width))
    {
        Labels = _labels.AsMemory(0, Math.Min(Count, _labels.Length)),
        Targets = _targets.AsMemory(0, Count * binding.RegressionTargets),
        Weights = _weights.AsMemory(0, Math.Min(Count, _weights.Length)),
        Groups = _groups.AsMemory(0, Math.Min(Count, _groups.Length)),
    };

    public void Clear() => Count = 0;

    /// <summary>
    /// Takes as many rows from <paramref name="start"/> on as there is room for, and returns how many.
    /// </summary>
    public int Add(Dataset data, int start)
    {
        int rows = Math.Min(capacity - Count, data.Count - start);
        data.CopyRows(start, _features.AsSpan(Count * _width, rows * _width), wide: true);
        Copy(data.Labels, _labels);
        Copy(data.Targets, _targets);
        Copy(data.Weights, _weights);
        Copy(data.Groups, _groups);
        Count += rows;
        return rows;

        void Copy<T>(ReadOnlyMemory<T> values, T[] own)
        {
            int each = values.Length / data.Count;
            values.Span.Slice(start * each, rows * each).CopyTo(own.AsSpan(Count * each));
        }
    }
}
