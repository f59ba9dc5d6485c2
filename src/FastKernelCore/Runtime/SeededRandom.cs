namespace FastKernelCore;

/// <summary>
/// SplitMix64. <see cref="Random"/> does not promise the same sequence on another .NET version; a seed here does.
/// </summary>
internal struct SeededRandom(long seed)
{
    private ulong _state = (ulong)seed;

    public ulong NextBits()
    {
        _state += 0x9E3779B97F4A7C15;
        ulong z = _state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 to <paramref name="bound"/> − 1.</summary>
    public long Next(long bound) => (long)Math.BigMul(NextBits(), (ulong)bound, out _);

    public int Next(int bound) => (int)Next((long)bound);

    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * double.CosPi(2 * NextDouble());

    /// <summary>
    /// Draws min(count, population) distinct numbers below <paramref name="population"/>, in random order.
    /// </summary>
    public int[] Sample(int population, int count)
    {
        int[] all = [.. Enumerable.Range(0, population)];
        count = Math.Min(count, population);
        for (int i = 0; i < count; i++)
        {
            int other = i + Next(population - i);
            (all[i], all[other]) = (all[other], all[i]);
        }
        return all[..count];
    }
}
