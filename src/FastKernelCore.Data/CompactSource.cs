namespace FastKernelCore.Data;

/// <summary>A training file's typed columns as a source of compact rows, for the streamed default fit.</summary>
internal sealed class CompactSource(TrainingFile file) : IRowSource
{
    /// <summary>A batch of sparse data is cut to this many values as it is made dense.</summary>
    private const int MaxValues = 1 << 21;

    public IReadOnlyList<string>? ClassNames => file.ClassNames;

    public IEnumerable<RowBatch> ReadBatches()
    {
        int maxRows = Math.Max(MaxValues / file.TypedSchema.Inputs.Count, 1);
        return
            from whole in file.ReadDatasets()
            from part in whole.InParts(maxRows)
            select part.AnswersFor(part.ToCompactRows());
    }

    /// <summary>The default fit of all rows, on rank 0 if ranks share them; null on the others.</summary>
    public (Model Model, RowBatch Sample)? Fit(LsSvmOptions options, CancellationToken cancellation) =>
        StreamedFit.Fit(this, file.TypedSchema, file.Share, file.Task == DataTask.Classify, options, cancellation);
}
