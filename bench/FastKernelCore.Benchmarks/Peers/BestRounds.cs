namespace FastKernelCore.Benchmarks;

/// <summary>
/// Each contestant's fastest round so far. A busy neighbour only ever adds time, and comes and goes within seconds.
/// </summary>
internal sealed class BestRounds
{
    private readonly Dictionary<string, Measurement> _best = [];

    /// <summary>Measures once more, unless one call is so long that it evens the noise out by itself.</summary>
    public Measurement Of(string contestant, Func<Measurement> measure)
    {
        if (_best.TryGetValue(contestant, out Measurement? best) && best.Seconds > Timing.SlowSeconds)
            return best;
        Measurement now = measure();
        if (best is not null && best.Seconds <= now.Seconds)
            return best;
        _best[contestant] = now;
        return now;
    }
}
