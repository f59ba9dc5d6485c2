namespace FastKernelCore.Benchmarks;

/// <summary>The readings of many rounds, by workload.</summary>
internal sealed class Readings
{
    /// <summary>
    /// On a core of its own, crowding stays this close to its quiet level. A busy neighbour adds 10% and more.
    /// </summary>
    private const double QuietBand = 0.06;

    private readonly Dictionary<string, List<Reading>> _byId = [];

    public IEnumerable<string> Ids => _byId.Keys;

    /// <summary>
    /// The crowding of the quietest moments. Not the very least: a neighbour can slow the reference too.
    /// </summary>
    public double QuietLevel =>
        Timing.Quantile([.. _byId.Values.SelectMany(all => all).Select(one => one.Crowding)], 0.05);

    public void Add(Dictionary<string, Reading> round)
    {
        foreach ((string id, Reading reading) in round)
            _byId[id] = [.. _byId.GetValueOrDefault(id, []), reading];
    }

    public int QuietRounds(string id, double level) =>
        _byId[id].Count(one => Math.Abs(one.Crowding / level - 1) <= QuietBand);

    /// <summary>A workload's best time (rank 0), its second best (1) and so on, with its fewest bytes.</summary>
    public Cost Ranked(string id, int rank)
    {
        double ratio = _byId[id].Select(one => one.Ratio).Order().Take(rank + 1).Last();
        return new Cost(Math.Round(ratio, 7), _byId[id].Min(one => one.Bytes));
    }

    public Baseline AsBaseline(int rank) =>
        new(Baseline.ThisMachine, Math.Round(QuietLevel, 4), Ids.ToDictionary(id => id, id => Ranked(id, rank)));
}
