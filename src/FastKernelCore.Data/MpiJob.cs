namespace FastKernelCore.Data;

/// <summary>
/// This process as one rank of an MPI job that trains on shards. Every rank makes the same calls, all on one thread:
/// MPI must be left by the thread that joined it.
/// </summary>
/// <remarks>
/// After an exception, report it and let the process end: one that ends without <see cref="Finish"/> ends every rank.
/// It needs a library with MPICH's binary interface, which is loaded by <see cref="Start"/> alone.
/// </remarks>
public sealed class MpiJob
{
    private readonly MpiRanks _ranks;

    private MpiJob(MpiRanks ranks) => _ranks = ranks;

    /// <summary>This process's number, from 0.</summary>
    public int Rank => _ranks.Own;

    /// <summary>The number of processes.</summary>
    public int Ranks => _ranks.Count;

    /// <summary>On rank 0: the bytes that all ranks have sent so far. A broadcast counts once per receiver.</summary>
    public long BytesSent => _ranks.BytesSent;

    /// <summary>Joins the job that the launcher has started; without one, this process is its only rank.</summary>
    /// <exception cref="NotSupportedException">The library is missing, or the launcher is another MPI's.</exception>
    /// <exception cref="InvalidOperationException">This process has started a job before.</exception>
    public static MpiJob Start() => new(MpiRanks.Start());

    /// <summary>
    /// Opens this rank's run of the files. The schema, task, classes and warnings are those of all files; the rows are
    /// its own.
    /// </summary>
    /// <inheritdoc cref="TrainingFile.OpenShards" path="/exception"/>
    public TrainingFile OpenShards(
        IReadOnlyList<string> paths, DataOptions? options = null, CancellationToken cancellationToken = default) =>
        TrainingFile.Learn(new ShardSet(paths, _ranks, cancellationToken), options ?? new());

    /// <summary>The streamed LS-SVM fit of all ranks' rows, with its schema, on rank 0; null on the others.</summary>
    /// <param name="shards">From <see cref="OpenShards"/>.</param>
    /// <param name="options">Those of rank 0 count. The other ranks use only their threads and progress.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <inheritdoc cref="LsSvm.Classify(IRowSource, LsSvmOptions?, CancellationToken)" path="/exception"/>
    public Model? Fit(
        TrainingFile shards, LsSvmOptions? options = null, CancellationToken cancellationToken = default) =>
        FitAndSample(shards, options, cancellationToken)?.Model;

    /// <summary>Waits for the other ranks, and leaves the job.</summary>
    public void Finish() => _ranks.Finish();

    /// <summary>With the rows that the fit drew uniformly from all files.</summary>
    internal (Model Model, RowBatch Sample)? FitAndSample(
        TrainingFile shards, LsSvmOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(shards);
        if (shards is not { Share: RankShare share, Task: DataTask task } || share.Ranks != _ranks)
        {
            throw new ArgumentException(
                "The shards must have been opened by this job, and have a target.", nameof(shards));
        }
        options = (options ?? new()).Checked();

        // Only rank 0 has the options that say which fit it is.
        using BinaryReader choice = _ranks.Announce(writer => writer.Write(options.UsesCommittee), cancellationToken);
        if (choice.ReadBoolean())
            return new CompactSource(shards).Fit(Rank == 0 ? options : OfHelper(options), cancellationToken);
        (Model Model, RowBatch Sample)? fit =
            LsSvmPipeline.Fit(shards, share, task == DataTask.Classify, options, cancellationToken);
        return fit is (Model model, RowBatch sample) ? (model.WithSchema(shards.Schema), sample) : null;
    }

    private static LsSvmOptions OfHelper(LsSvmOptions options) =>
        new() { Threads = options.Threads, Progress = options.Progress, Loss = options.Loss };
}
