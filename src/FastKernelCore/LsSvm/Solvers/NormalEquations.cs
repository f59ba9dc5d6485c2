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

    /// <summary>The total weight of the rows that were added.</summary>
    public double Weight => Groups.Sum(group => group.Weight);

    /// <summary>Equations whose owner calls <see cref="Release"/>.</summary>
    public static NormalEquations Pooled(NystromMap map, OutputCode? code, int targets, Arena arena) =>
        new(map, code,
            [.. Enumerable.Range(0, GroupCount(code)).Select(_ => Moments.Pooled(map.Rank, targets, arena))]);

    public static int GroupCount(OutputCode? code) => code is { IsPairwise: true } pairwise ? pairwise.Classes : 1;

    /// <summary>Adds a set's rows to moments, and reports how many are done now and then.</summary>
    public static void Accumulate(
        Whitener whitener, Moments moments, TrainingSet set, Workers workers, Action<int> progress)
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
            void Report(int rows) => progress?.Invoke((double)(done + rows) / set.Count);
            Accumulate(Whitener.Full(Map), Groups[group], own, workers, Report);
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
        Matrix weights = code is { IsPairwise: true } pairwise
            ? SolvePairs(pairwise.Pairs(), cost, workers, progress)
            : Ridge.Solve(Groups[0], [cost], workers);
        double[] intercepts = weights.Row(Map.Rank).ToArray();
        Matrix coefficients = Map.Collapse(weights.View.Block(0, 0, Map.Rank, weights.Columns), intercepts, workers);
        return new Solution(coefficients, intercepts);
    }

    /// <summary>Hands pooled sums on to later work, which spends this object.</summary>
    public void Release() => Array.ForEach(Groups, group => group.Release());

    /// <summary>One column of weights for each pair, with the intercepts in the last row.</summary>
    private Matrix SolvePairs((int First, int Second)[] pairs, double cost, Workers workers, Action<double>? progress)
    {
        int rank = Map.Rank;
        var weights = new Matrix(rank + 1, pairs.Length);
        int done = 0;
        workers.Holding(3.0 * rank * rank).For(pairs.Length, pair =>
        {
            using var memory = workers.Rent(Moments.Length(rank, targets: 1));
            Moments both = Pair(pairs[pair].First, pairs[pair].Second, memory.Values);

            // Validation may hold out every row of two rare classes.
            if (both.Weight > 0)
                weights.Set(0, pair, Ridge.Solve(both, [cost], workers.Serial));
            progress?.Invoke((double)Interlocked.Increment(ref done) / pairs.Length);
        });
        return weights;
    }
}
