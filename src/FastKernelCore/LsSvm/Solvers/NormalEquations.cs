namespace FastKernelCore;

/// <summary>
/// The direct fixed-size LS-SVM: moments of the rows' Nyström features, added block by block and solved once.
/// </summary>
/// <remarks>
/// Under a pairwise code each class has moments of its own, and a pair's are the sum of its two classes'.
/// </remarks>
internal sealed class NormalEquations(NystromMap map, OutputCode? code, Moments[] groups)
{
    public NormalEquations(NystromMap map, OutputCode? code, int targets)
        : this(map, code, [.. Enumerable.Range(0, GroupCount(code)).Select(_ => new Moments(map.Rank, targets))])
    {
    }

    public NystromMap Map { get; } = map;

    public Moments[] Groups { get; } = groups;

    /// <summary>Equations whose owner releases the groups.</summary>
    public static NormalEquations Pooled(NystromMap map, OutputCode? code, int targets, Arena arena) =>
        new(map, code,
            [.. Enumerable.Range(0, GroupCount(code)).Select(_ => Moments.Pooled(map.Rank, targets, arena))]);

    public static int GroupCount(OutputCode? code) => code is { IsPairwise: true } pairwise ? pairwise.Classes : 1;

    /// <summary>Adds a set's rows to moments, and reports how many are done now and then.</summary>
    public static void Accumulate(Whitener whitener, Moments moments, TrainingSet set, Workers workers, Action<int> progress)
    {
        const int Step = 8 * PackedGram.BatchRows;
        for (int top = 0; top < set.Count; top += Step)
        {
            int height = Math.Min(Step, set.Count - top);
            ReadOnlyMemory<double> weights = set.Weights.Length == 0 ? default : set.Weights.AsMemory(top);
            ReadOnlyMemory<double> targets = set.Targets.Values.AsMemory(top * set.Targets.Columns);
            MomentAccumulator.Add(whitener, moments, set.Rows.Slice(top, height), targets, weights, workers);
            progress(top + height);
        }
    }

    public void Add(TrainingSet set, Workers workers, Action<double>? progress = null)
    {
        int done = 0;
        for (int group = 0; group < Groups.Length; group++)
        {
            TrainingSet own = set.IsPairwise ? set.Where(row => set.Classes![row] == group) : set;
            Accumulate(
                Whitener.Full(Map), Groups[group], own, workers, rows => progress?.Invoke((double)(done + rows) / set.Count));
            done += own.Count;
        }
    }

    /// <summary>The moments of two classes, with the target −1 for the first and 1 for the second.</summary>
    public Moments Pair(int first, int second, double[]? memory = null)
    {
        Matrix a = Groups[first].Sums, b = Groups[second].Sums;
        var pair = new Moments(Map.Rank, 1, Matrix.Uninitialized(a.Rows + 1, a.Rows + 1, memory));
        for (int i = 0; i < a.Rows; i++)
        {
            Span<double> sum = pair.Sums.Row(i)[..(i + 1)];
            a.Row(i)[..sum.Length].CopyTo(sum);
            Vectors.AddScaled<double>(sum, 1, b.Row(i));
            pair.Sums[a.Rows, i] = b[Map.Rank, i] - a[Map.Rank, i];
        }
        pair.Sums[a.Rows, a.Rows] = pair.Weight;
        return pair;
    }

    public Solution Solve(double cost, Workers workers, Action<double>? progress = null)
    {
        int rank = Map.Rank, done = 0;
        Matrix weights;
        if (code is { IsPairwise: true } pairwise)
        {
            (int First, int Second)[] pairs = pairwise.Pairs();
            weights = new Matrix(rank + 1, pairs.Length);
            int length = Guard.ArrayLength(rank + 2, rank + 2);
            workers.Holding(3.0 * rank * rank).For(pairs.Length, pair =>
            {
                using var sums = workers.Rent(length);
                Moments both = Pair(pairs[pair].First, pairs[pair].Second, sums.Values);

                // Validation may hold out every row of two rare classes.
                double[] own = both.Weight > 0 ? Ridge.Solve(both, [cost], workers.Serial).Values : new double[rank + 1];
                for (int i = 0; i <= rank; i++)
                    weights[i, pair] = own[i];
                progress?.Invoke((double)Interlocked.Increment(ref done) / pairs.Length);
            });
        }
        else
        {
            weights = Ridge.Solve(Groups[0], [cost], workers);
        }
        double[] intercepts = weights.Row(rank).ToArray();
        return new Solution(Map.Collapse(weights.View.Block(0, 0, rank, weights.Columns), intercepts, workers), intercepts);
    }
}
