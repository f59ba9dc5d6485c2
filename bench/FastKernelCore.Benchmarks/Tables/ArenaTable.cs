namespace FastKernelCore.Benchmarks;

/// <summary>One table as every contestant gets it: one value for each column, with NaN for a gap.</summary>
internal sealed record ArenaTable(IReadOnlyList<string>? Classes, RowBatch Train, RowBatch Test)
{
    /// <summary>The columns whose values are the numbers of levels.</summary>
    public int[] Categories { get; init; } = [];

    public static float[] Floats(ReadOnlyMemory<double> values) =>
        Array.ConvertAll(values.ToArray(), value => (float)value);

    /// <summary>The seconds for one row: the fastest of several sweeps, once the code is warm.</summary>
    public double Latency(Func<int, double> predict)
    {
        const double Seconds = 0.06;
        const int Draws = 8192;

        // A few repeated rows would teach the branch predictor, and flatter trees.
        int[] rows = new Random(0).GetItems<int>([.. Enumerable.Range(0, Test.Rows.Count)], Draws);
        void Sweep()
        {
            foreach (int row in rows)
                predict(row);
        }

        // The JIT replaces its first code in the background, so timing goes on for as long as it still gains.
        double fastest = Timing.WarmUp(Sweep, 3 * Seconds), before;
        do
        {
            before = fastest;
            fastest = Math.Min(fastest, Timing.WarmUp(Sweep, Seconds));
        }
        while (fastest < 0.97 * before);
        return fastest / Draws;
    }
}
