namespace FastKernelCore;

/// <summary>A function of a table's rows, real or mixed. Any number of threads may call it at once.</summary>
internal interface IPredictor
{
    /// <summary>Adds a multiple of some rows' outputs to <paramref name="sums"/>, row after row.</summary>
    void AddOutputs(ReadOnlySpan<int> rows, RowMix? mix, float factor, Span<float> sums);
}
