namespace FastKernelCore.Fuzz.Tests;

/// <summary>A small table that three numbers describe, so that a failing one shrinks and prints well.</summary>
internal sealed record Table(int Count, int Features, int Seed)
{
    public static Gen<Table> Any { get; } = Gen.Select(
        Gen.Int[12, 60], Gen.Int[1, 6], Gen.Int[0, 9999], (count, features, seed) => new Table(count, features, seed));

    public Rows Rows() => Draw(Count, Seed);

    /// <summary>Rows that no fit has seen.</summary>
    public Rows Unseen() => Draw(9, ~Seed);

    public double[] Targets()
    {
        Rows rows = Rows();
        return [.. Enumerable.Range(0, Count).Select(i => Math.Sin(2 * rows[i][0]) + rows[i][^1] * rows[i][^1])];
    }

    /// <summary>Each row's target, and then its square.</summary>
    public double[] TwoTargets() => [.. Targets().SelectMany(y => new[] { y, y * y })];

    /// <summary>Three classes of equal size, by the rank of the target.</summary>
    public int[] Labels()
    {
        double[] targets = Targets();
        return [.. targets.Select(target => 3 * targets.Count(other => other < target) / Count)];
    }

    private Rows Draw(int count, int seed)
    {
        var random = new Random(seed);
        double[] values = [.. Enumerable.Range(0, count * Features).Select(_ => 4 * random.NextDouble() - 2)];
        return new Rows(values, Features);
    }
}
