using System.Diagnostics;

namespace FastKernelCore.Benchmarks;

/// <summary><c>bench check</c>: the regression gate.</summary>
/// <remarks>
/// Each round is a new process, because where code and arrays land in memory moves a time by some percent.
/// </remarks>
internal static class CheckCommand
{
    /// <summary>About half of the 25% that the gate must catch.</summary>
    private const double MaxSlowdown = 1.12;

    /// <summary>A call that already allocates may vary by this share, with the state of the runtime's pools.</summary>
    private const double ByteSlack = 0.02;

    /// <summary>
    /// Where memory lands can slow a whole round, so a verdict of "slower" takes many rounds on a quiet core.
    /// </summary>
    private const int BaselineRounds = 10, Rounds = 3, QuietRoundsToStore = 3, QuietRoundsToFail = 10;

    /// <summary>
    /// How long a quiet core is waited for. A busy neighbour on its other hardware thread slows real code by a quarter
    /// or more and the reference hardly at all, for a minute on end.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static int Save(string path)
    {
        var readings = new Readings();
        string[] ids = GateRound.Ids;
        var clock = Stopwatch.StartNew();
        for (int round = 1; ids.Length > 0; round++)
        {
            readings.Add(Round(Child.Self, ids));
            if (round < BaselineRounds)
                continue;
            double quiet = readings.QuietLevel;
            ids = [.. readings.Ids.Where(id => readings.QuietRounds(id, quiet) < QuietRoundsToStore)];
            if (ids.Length > 0 && clock.Elapsed > Patience)
                throw TooBusy(ids);
        }
        readings.AsBaseline(rank: 1).Save(path);
        Console.WriteLine($"Stored the baseline of {Baseline.ThisMachine} in {path}");
        return 0;
    }

    public static int Check(string path)
    {
        var baseline = Baseline.Load(path);
        if (baseline.Machine == Baseline.ThisMachine)
            return Judge(_ => baseline);
        throw new BenchException($"{path} holds for {baseline.Machine}, but this is {Baseline.ThisMachine}. "
            + "Store your own with --save --baseline FILE, or compare with a commit by --against COMMIT.");
    }

    public static int Against(string commit)
    {
        using var folder = new WorkFolder();
        Child other = OtherCommit.Build(commit, folder);
        var readings = new Readings();
        int rounds = 0;
        return Judge(ids =>
        {
            readings.Add(Round(other, ids));
            if (!readings.Ids.Any())
                throw new BenchException($"The library of {commit} can run none of these workloads.");
            rounds++;
            return readings.AsBaseline(rank: rounds > Rounds ? 1 : 0);
        });
    }

    /// <param name="baselineOf">Asked before each round, with the workloads that are about to be measured.</param>
    private static int Judge(Func<string[], Baseline> baselineOf)
    {
        var readings = new Readings();
        Baseline baseline;
        string[] open = GateRound.Ids, suspects = open;
        var clock = Stopwatch.StartNew();
        int round = 0;
        do
        {
            baseline = baselineOf(open);
            Dictionary<string, Reading> now = Round(Child.Self, open);
            if (open.Except(now.Keys).FirstOrDefault() is string missing)
                throw new BenchException($"Workload {missing} could not be run.");
            readings.Add(now);
            round++;
            if (round < Rounds)
                continue;
            suspects = [.. readings.Ids.Where(id => Fault(baseline, id, readings.Ranked(id, 0)) is not null)];
            open = [.. suspects.Where(id => !IsCertain(baseline, id, readings))];
        }
        while (open.Length > 0 && (round < Rounds || clock.Elapsed < Patience));

        Console.Write(Text.Table(["workload", "time", "bytes", "before", ""],
            readings.Ids.Select(id => Line(baseline, id, readings.Ranked(id, 0), open.Contains(id)))));
        if (!readings.Ids.Any(baseline.Readings.ContainsKey))
            throw new BenchException("The baseline has none of these workloads.");
        string[] failed = [.. suspects.Except(open)];
        if (failed.Length == 0 && open.Length > 0)
            throw TooBusy(open);
        string verdict = failed.Length == 0 ? "passed" : $"failed on {string.Join(", ", failed)}";
        Console.WriteLine($"\nThe gate {verdict}.");
        return failed.Length == 0 ? 0 : 1;
    }

    /// <summary>Bytes do not depend on a neighbour.</summary>
    private static bool IsCertain(Baseline baseline, string id, Readings readings) =>
        AllocatesMore(baseline.Readings[id], readings.Ranked(id, 0))
        || readings.QuietRounds(id, baseline.Quiet) >= QuietRoundsToFail;

    private static bool AllocatesMore(Cost before, Cost now) => now.Bytes > before.Bytes * (1 + ByteSlack);

    private static string? Fault(Baseline baseline, string id, Cost now)
    {
        if (!baseline.Readings.TryGetValue(id, out Cost? before))
            return null;
        if (AllocatesMore(before, now))
            return "**allocates more**";
        return now.Ratio > before.Ratio * MaxSlowdown ? "**slower**" : null;
    }

    private static string[] Line(Baseline baseline, string id, Cost now, bool undecided)
    {
        if (!baseline.Readings.TryGetValue(id, out Cost? before))
            return [id, "", $"{now.Bytes:N0}", "", "no baseline"];
        string passed = now.Ratio * MaxSlowdown < before.Ratio ? "faster" : "ok";
        string verdict = undecided ? "undecided" : Fault(baseline, id, now) ?? passed;
        return [id, $"{now.Ratio / before.Ratio - 1:+0%;-0%;0%}", $"{now.Bytes:N0}", $"{before.Bytes:N0}", verdict];
    }

    private static BenchException TooBusy(string[] ids) => new(
        $"No core was quiet for long enough to measure {string.Join(", ", ids)}. Try again, or on a quieter machine.");

    /// <summary>One new process for each setting that the workloads need.</summary>
    private static Dictionary<string, Reading> Round(Child host, string[] ids)
    {
        Dictionary<string, Reading> Measure(IGrouping<Setting?, string> alike)
        {
            Child child = host.With(alike.Key);
            foreach (Setting setting in GateRound.Steadying)
                child = child.With(setting);
            return child.Ask<Dictionary<string, Reading>>(["round", .. alike]);
        }

        return ids.GroupBy(id => Catalog.Find(id).Setting).SelectMany(Measure).ToDictionary();
    }
}
