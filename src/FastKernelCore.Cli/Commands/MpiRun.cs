using FastKernelCore.Interop;

namespace FastKernelCore.Cli;

/// <summary>A command as one rank of an MPI job. A rank that fails says why and exits, which ends the others.</summary>
internal static class MpiRun
{
    /// <summary>
    /// All ranks meet a fault of the whole table. In this time rank 0 names it once, and ends the job.
    /// </summary>
    private static readonly TimeSpan LeadersTurn = TimeSpan.FromSeconds(1);

    /// <param name="call">The command.</param>
    /// <param name="lead">For rank 0, which finishes the job before it writes.</param>
    /// <param name="help">For the others, with a terminal that shows nothing.</param>
    public static void Share(Call call, Action<MpiJob> lead, Action<Call, MpiJob> help)
    {
        var job = MpiJob.Start();
        if (job.Rank == 0)
        {
            lead(job);
            return;
        }
        using var silent = new Terminal(() => Stream.Null, TextWriter.Null, TextWriter.Null, watched: false);
        try
        {
            help(call with { Terminal = silent }, job);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Thread.Sleep(LeadersTurn);
            call.Terminal.Say($"fkc: rank {job.Rank} of {job.Ranks}, on {Environment.MachineName}, has failed.");
            throw;
        }
        job.Finish();
    }

    /// <summary>Processes that were started together would each train alone, and write the same file.</summary>
    public static void RefuseUnshared()
    {
        if (MpiLauncher.OfSeveral() is MpiLauncher launcher)
        {
            string ranks = launcher.Ranks is int count ? $"{count}" : "several";
            throw new UsageException($"This is one of {ranks} ranks, so give --mpi. For separate fits with separate "
                + $"outputs, unset {launcher.Variable}.");
        }
    }
}
