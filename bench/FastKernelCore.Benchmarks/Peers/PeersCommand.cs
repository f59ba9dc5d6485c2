namespace FastKernelCore.Benchmarks;

/// <summary><c>bench peers</c>: each workload beside its peers.</summary>
/// <param name="data">Where the rows come from.</param>
/// <param name="cores">The threads of the parallel workloads.</param>
/// <param name="withPeers">False measures the library alone.</param>
/// <param name="quick">True leaves out AVX2 and the scaling with threads and rows.</param>
/// <param name="rounds">How often the contestants of a row take turns.</param>
internal sealed class PeersCommand(Datasets data, int cores, bool withPeers, bool quick, int rounds)
{
    private bool WithAvx2 => !quick && Platform.VectorBits == 512;

    /// <returns>0, or 1 if a peer could not be run or computed something else.</returns>
    public int Run(IReadOnlyList<Workload> workloads, string? markdown, string? chart)
    {
        MarkedSection? section = markdown is null ? null : new(markdown, "peers");
        Outcome[] outcomes = [.. workloads.Select(Measure)];
        int[] threads = [.. outcomes.Select(outcome => outcome.Threads).Distinct().Order()];
        Dictionary<int, double> Peaks(Child host) =>
            threads.ToDictionary(
                count => count, count => Enumerable.Range(0, rounds).Max(_ => host.Ask<double>("peak", $"{count}")));

        var tables = new PeersReport(outcomes, Peaks(Child.Self), WithAvx2 ? Peaks(Contest.Avx2) : null);
        string report = tables.Write(data);
        Console.Write(report);
        section?.Replace(report);
        if (chart is not null)
            PeersChart.Save(outcomes, chart);
        return outcomes.SelectMany(outcome => outcome.Rivals).All(peer => peer.Agrees) ? 0 : 1;
    }

    private Outcome Measure(Workload workload)
    {
        Console.Error.WriteLine($"{workload.Id}: {workload.Title}");
        using var contest = new Contest(workload, workload.Make(data));
        var best = new BestRounds();
        for (int round = 1; round < rounds; round++)
            Round(workload, contest, best);
        return Round(workload, contest, best);
    }

    private Outcome Round(Workload workload, Contest contest, BestRounds best)
    {
        int threads = workload.IsParallel ? cores : 1;
        Measurement ours = best.Of("ours", () => contest.Measure(workload.Library, threads, answer: withPeers));
        Rival[] peers = withPeers ? workload.Rivals : [];
        RivalOutcome[] rivals = [.. peers.Select(rival => Compare(contest, best, rival, threads, ours))];
        Measurement Timed(string name, int count, Child? host = null) =>
            best.Of(name, () => contest.Measure(workload.Library, count, host, answer: false));
        Measurement On(int count) => count == threads ? ours : Timed($"{count} threads", count);
        double Grown(int times) =>
            best.Of($"{times} times the rows", () => Generated(workload, threads, times)).Seconds;

        bool scales = workload.ReportsScaling && !quick;
        Measurement? serial = scales || threads == 1 ? On(1) : null;
        return new Outcome(workload, threads, ours with { Answer = [] })
        {
            Divisor = workload.IsPerRow ? contest.Problem.ScoredCount : 1,
            Flops = workload.Flops?.Invoke(contest.Problem),
            Rivals = rivals,
            Avx2 = WithAvx2 ? Timed("AVX2", threads, Contest.Avx2) : null,
            Serial = serial,
            TwoThreadGain = scales && Environment.ProcessorCount > 1 ? serial!.Seconds / On(2).Seconds : null,
            Growth = scales ? Grown(10) / Grown(1) : null,
        };
    }

    private static RivalOutcome Compare(Contest contest, BestRounds best, Rival rival, int threads, Measurement ours)
    {
        try
        {
            Measurement theirs = best.Of(rival.Contestant.Name, () => contest.Measure(rival.Contestant, threads));
            (bool holds, string found) = rival.Agreement.Check(contest.Problem, ours.Answer, theirs.Answer);
            return new(rival, theirs with { Answer = [] }, holds, holds ? found : $"**differs**: {found}");
        }
        catch (BenchException exception)
        {
            Console.Error.WriteLine(exception.Message);
            return new(rival, null, false, "**not run**");
        }
    }

    /// <summary>No data set has ten times its own rows, so growth is measured on generated ones.</summary>
    private Measurement Generated(Workload workload, int threads, int times)
    {
        Datasets grown = data with { Folder = null, RowScale = data.RowScale * times };
        using var contest = new Contest(workload, workload.Make(grown));
        return contest.Measure(workload.Library, threads, answer: false);
    }
}
