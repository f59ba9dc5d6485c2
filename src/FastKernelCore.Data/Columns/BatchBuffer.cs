namespace FastKernelCore.Data;

/// <summary>The memory of a batch.</summary>
internal sealed class BatchBuffer(Binding binding, int capacity)
{
    public int Capacity => capacity;

    public int Count { get; set; }

    public double[] Features { get; } = GC.AllocateUninitializedArray<double>(capacity * binding.Width);

    public int[] Labels { get; } = new int[binding.Labels is null ? 0 : capacity];

    public double[] Targets { get; } = new double[capacity * binding.RegressionTargets];

    public double[] Weights { get; } = new double[binding.Weights < 0 ? 0 : capacity];

    public long[] Groups { get; } = new long[binding.Groups < 0 ? 0 : capacity];

    public RowBatch Batch => new(new Rows(Features.AsMemory(0, Count * binding.Width), binding.Width))
    {
        Labels = Labels.AsMemory(0, Math.Min(Count, Labels.Length)),
        Targets = Targets.AsMemory(0, Count * binding.RegressionTargets),
        Weights = Weights.AsMemory(0, Math.Min(Count, Weights.Length)),
        Groups = Groups.AsMemory(0, Math.Min(Count, Groups.Length)),
    };
}
