namespace FastKernelCore;

/// <summary>
/// The terms of a column of levels: a vector for each common one, and where there are many, curves of a level's count
/// and of its target means, from which rare levels learn together.
/// </summary>
internal sealed class LevelTerms
{
    /// <summary>Each term, with its value at each level, and last at a new one.</summary>
    private readonly List<(Term Term, double[] OfLevel)> _terms = [];

    /// <param name="source">The column's place in the table.</param>
    /// <param name="codes">Each row's level.</param>
    /// <param name="levels">The number of levels.</param>
    /// <param name="context">The targets.</param>
    public LevelTerms(int source, int[] codes, int levels, EncodingContext context)
    {
        int[] counts = new int[levels + 1];
        foreach (int code in codes)
            counts[code]++;
        AddLookup(source, codes, counts, context.Settings);
        if (counts.Count(count => count > 0) <= context.Settings.FewLevels)
            return;

        // A row does not count itself, so that a level of one row looks like a new one.
        double[] logCounts = Array.ConvertAll(codes, code => Math.Log(counts[code]));
        var count = new Term(source, TermKind.Curve, logCounts) { MaxSegments = 4 };
        _terms.Add((count, Array.ConvertAll(counts, count => Math.Log(1.0 + count))));
        foreach (double[] target in context.Targets)
            AddTargetMeans(source, codes, levels, target, context);
    }

    public IEnumerable<Term> Terms => _terms.Select(entry => entry.Term);

    /// <summary>Adds the vector of a level. The number of levels stands for a new one.</summary>
    public void AddTo(Span<double> point, LearnedVectors learned, int level)
    {
        foreach ((Term term, double[] ofLevel) in _terms)
            learned.AddTo(point, term, ofLevel[level]);
    }

    private void AddLookup(int source, int[] codes, int[] counts, EncodingSettings settings)
    {
        // Few levels all get a slot, since no other term tells them apart.
        int minRows = counts.Count(count => count > 0) > settings.FewLevels ? settings.MinLevelRows : 1;
        int[] common = [.. Enumerable.Range(0, counts.Length).Where(level => counts[level] >= minRows)
            .OrderByDescending(level => counts[level]).Take(settings.MaxOwnLevels)];
        double[] slots = [.. Enumerable.Repeat<double>(common.Length, counts.Length)];
        foreach ((int slot, int level) in common.Index())
            slots[level] = slot;
        double[] values = Array.ConvertAll(codes, code => slots[code]);
        _terms.Add((new Term(source, TermKind.Lookup, values) { Slots = common.Length + 1 }, slots));
    }

    private void AddTargetMeans(int source, int[] codes, int levels, double[] target, EncodingContext context)
    {
        int[] folds = context.Folds.OfRow;
        Matrix sums = new(levels + 1, context.Folds.Count), weights = new(levels + 1, context.Folds.Count);
        for (int row = 0; row < codes.Length; row++)
        {
            sums[codes[row], folds[row]] += context.Weights[row] * target[row];
            weights[codes[row], folds[row]] += context.Weights[row];
        }

        double[] totalSums = new double[levels + 1], totalWeights = new double[levels + 1];
        for (int level = 0; level <= levels; level++)
        {
            totalSums[level] = Vectors.Sum(sums.Row(level));
            totalWeights[level] = Vectors.Sum(weights.Row(level)) + context.Settings.PriorRows;
        }

        double[] outOfFold = new double[codes.Length];
        foreach ((int row, int code) in codes.Index())
        {
            int fold = folds[row];
            outOfFold[row] = (totalSums[code] - sums[code, fold]) / (totalWeights[code] - weights[code, fold]);
        }
        double[] means = [.. totalSums.Zip(totalWeights, (sum, weight) => sum / weight)];
        _terms.Add((new Term(source, TermKind.Curve, outOfFold) { MaxSegments = 2 }, means));
    }
}
