namespace FastKernelCore.Benchmarks;

/// <summary>
/// Seeded numbers by SplitMix64, which stay the same on any .NET version and beside any commit's library.
/// </summary>
internal sealed class Draws(ulong seed)
{
    private ulong _state = seed;

    public double NextDouble() => Math.ScaleB(NextBits() >> 11, -53);

    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * double.CosPi(2 * NextDouble());

    /// <summary>Up to <paramref name="count"/> distinct numbers below <paramref name="population"/>.</summary>
    public int[] Sample(int population, int count)
    {
        int[] order = [.. Enumerable.Range(0, population)];
        for (int i = 0; i < Math.Min(count, population); i++)
        {
            int drawn = i + (int)Math.BigMul(NextBits(), (ulong)(population - i), out _);
            (order[i], order[drawn]) = (order[drawn], order[i]);
        }
        return [.. order.Take(count)];
    }

    private ulong NextBits()
    {
        _state += 0x9E3779B97F4A7C15;
        ulong bits = _state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
