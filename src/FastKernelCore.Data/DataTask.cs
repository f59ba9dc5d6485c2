namespace FastKernelCore.Data;

/// <summary>What a target asks a model to do.</summary>
public enum DataTask
{
    /// <summary>The target is a label; batches hold <see cref="RowBatch.Labels"/>.</summary>
    Classify,

    /// <summary>The targets are numbers; batches hold <see cref="RowBatch.Targets"/>.</summary>
    Regress,
}
