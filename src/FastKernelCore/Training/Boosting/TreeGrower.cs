using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Grows trees leaf by leaf, always by the split that gains most. A sum is (gradient, curvature).</summary>
internal sealed class TreeGrower
{
    private readonly BinnedTable _table;
    private readonly TreeRecipe _recipe;
    private readonly int[] _allTerms, _rows, _spareRows, _histogramStarts;
    private readonly Vector2[] _ordered;
    private readonly Vector2[][] _histograms;
    private readonly Leaf[] _leaves;
    private readonly int _termCount;
    private SeededRandom _random;
    private float _minCurvature;

    public TreeGrower(BinnedTable table, TreeRecipe recipe, long seed)
    {
        int[] terms = [.. Enumerable.Range(0, table.Terms.Length)];
        _table = table;
        _recipe = recipe;
        _allTerms = terms;
        _random = new SeededRandom(seed);

        // Of very many terms a smaller share will do.
        double wanted = Math.Min(recipe.TermShare * terms.Length + 1, 4 * Math.Sqrt(terms.Length));
        _termCount = Math.Min((int)Math.Ceiling(wanted), terms.Length);
        _histogramStarts = new int[_termCount + 1];
        _rows = new int[table.Count];
        _spareRows = new int[table.Count];
        _ordered = new Vector2[table.Count];
        _leaves = new Leaf[recipe.Leaves];
        int maxBins = terms.Select(term => table.BinCounts[term]).OrderDescending().Take(_termCount).Sum();
        _histograms = [.. _leaves.Select(_ => new Vector2[maxBins])];
    }

    /// <summary>A tree of Newton steps.</summary>
    /// <param name="trainingRows">Those that may be drawn.</param>
    /// <param name="derivatives">For each row of the table.</param>
    [MethodImpl(Jit.Hot)]
    public Tree Grow(int[] trainingRows, Vector2[] derivatives)
    {
        DrawTerms();
        int count = DrawRows(trainingRows);
        Vector2 total = Sum(0, count, derivatives, _histograms[0]);
        _minCurvature = _recipe.MinLeafRows * total.Y / Math.Max(count, 1) * 0.99f + 1e-12f;
        _leaves[0] = Examine(0, 0, count, total);

        List<TreeSplit> splits = [];
        for (int leaves = 1; leaves < _leaves.Length; leaves++)
        {
            int best = 0;
            for (int leaf = 1; leaf < leaves; leaf++)
                best = _leaves[leaf].Gain > _leaves[best].Gain ? leaf : best;
            if (_leaves[best].Gain <= 0)
                break;
            splits.Add(_leaves[best].Split);
            Divide(best, leaves, derivatives);
        }

        float[] values = new float[splits.Count + 1];
        for (int leaf = 0; leaf < values.Length; leaf++)
            values[leaf] = -_recipe.Rate * _leaves[leaf].Total.X / (_leaves[leaf].Total.Y + _recipe.LeafPenalty);
        return new([.. splits], values);
    }

    private void DrawTerms()
    {
        for (int t = 0; t < _termCount; t++)
        {
            int drawn = t + _random.Next(_allTerms.Length - t);
            (_allTerms[t], _allTerms[drawn]) = (_allTerms[drawn], _allTerms[t]);
            _histogramStarts[t + 1] = _histogramStarts[t] + _table.BinCounts[_allTerms[t]];
        }
    }

    [MethodImpl(Jit.Hot)]
    private int DrawRows(int[] trainingRows)
    {
        int count = 0, bar = (int)(_recipe.RowShare * 256);
        ulong bits = 0;
        for (int i = 0; i < trainingRows.Length; i++, bits >>= 8)
        {
            if (i % 8 == 0)
                bits = _random.NextBits();
            _rows[count] = trainingRows[i];
            count += (byte)bits < bar ? 1 : 0;
        }
        return count;
    }

    /// <summary>Only the smaller side's histogram is summed; the other's is what is left of their parent's.</summary>
    [MethodImpl(Jit.Hot)]
    private void Divide(int leaf, int newLeaf, Vector2[] derivatives)
    {
        Leaf parent = _leaves[leaf];
        int staying = Partition(parent), leaving = parent.Count - staying;
        bool fewerLeave = leaving <= staying;
        Vector2[] small = _histograms[newLeaf], large = _histograms[leaf];
        int smallStart = fewerLeave ? parent.Start + staying : parent.Start;
        Vector2 smallTotal = Sum(smallStart, Math.Min(staying, leaving), derivatives, small);
        Span<float> rest = MemoryMarshal.Cast<Vector2, float>(large.AsSpan(0, _histogramStarts[^1]));
        Vectors.AddScaled<float>(rest, -1, MemoryMarshal.Cast<Vector2, float>(small));

        Vector2 leavingTotal = fewerLeave ? smallTotal : parent.Total - smallTotal;
        _histograms[leaf] = fewerLeave ? large : small;
        _histograms[newLeaf] = fewerLeave ? small : large;
        _leaves[leaf] = Examine(leaf, parent.Start, staying, parent.Total - leavingTotal);
        _leaves[newLeaf] = Examine(newLeaf, parent.Start + staying, leaving, leavingTotal);
    }

    /// <summary>Puts the rows that stay before those that leave, and returns their number.</summary>
    [MethodImpl(Jit.Hot)]
    private int Partition(Leaf leaf)
    {
        Span<int> rows = _rows.AsSpan(leaf.Start, leaf.Count), spare = _spareRows;
        TreeSplit split = leaf.Split;
        byte[] bins = _table.Bins[split.Term];
        int staying = 0, leaving = 0;
        foreach (int row in rows)
        {
            int leaves = Unsafe.BitCast<bool, byte>(split.Takes(bins[row]));
            rows[staying] = row;
            spare[leaving] = row;
            staying += 1 - leaves;
            leaving += leaves;
        }
        spare[..leaving].CopyTo(rows[staying..]);
        return staying;
    }

    [MethodImpl(Jit.Hot)]
    private Vector2 Sum(int start, int count, Vector2[] derivatives, Vector2[] histogram)
    {
        ReadOnlySpan<int> rows = _rows.AsSpan(start, count);
        Span<Vector2> ordered = _ordered.AsSpan(0, rows.Length);
        double gradient = 0, curvature = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            ordered[i] = derivatives[rows[i]];
            gradient += ordered[i].X;
            curvature += ordered[i].Y;
        }

        Array.Clear(histogram, 0, _histogramStarts[^1]);
        for (int t = 0; t < _termCount; t++)
        {
            byte[] bins = _table.Bins[_allTerms[t]];
            Span<Vector2> own = histogram.AsSpan(_histogramStarts[t].._histogramStarts[t + 1]);
            for (int i = 0; i < rows.Length; i++)
                own[bins[rows[i]]] += ordered[i];
        }
        return new((float)gradient, (float)curvature);
    }

    /// <summary>
    /// A leaf with its best split: one level against the rest, or a threshold with the gaps on either side.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Leaf Examine(int leaf, int start, int count, Vector2 total)
    {
        var best = new Leaf(start, count, total, 0, default);
        if (total.Y < 2 * _minCurvature)
            return best;
        float unsplit = Score(total), bestScore = unsplit;
        for (int t = 0; t < _termCount; t++)
        {
            int term = _allTerms[t];
            ReadOnlySpan<Vector2> bins = _histograms[leaf].AsSpan(_histogramStarts[t].._histogramStarts[t + 1]);
            bool isLookup = _table.Terms[term].Kind == TermKind.Lookup;
            bool hasGaps = bins[0].Y > 1e-6f;
            int stride = isLookup ? 1 : Math.Clamp(bins.Length / 4, 1, (int)(1 / _recipe.ThresholdShare));
            int nextTried = 1 + _random.Next(stride);
            Vector2 sum = default;
            for (int bin = 1; bin < bins.Length; bin++)
            {
                sum = isLookup ? bins[bin] : sum + bins[bin];
                if (bin < nextTried)
                    continue;
                nextTried += stride;
                float alone = Score(sum, total), withGaps = hasGaps ? Score(sum + bins[0], total) : 0;
                if (alone <= bestScore && withGaps <= bestScore)
                    continue;
                bestScore = Math.Max(alone, withGaps);
                int low = isLookup ? bin : 1;
                best = best with { Split = new(leaf, term, (byte)(withGaps > alone ? 0 : low), (byte)bin) };
            }
        }
        return best with { Gain = bestScore - unsplit };
    }

    [MethodImpl(Jit.Inline)]
    private float Score(Vector2 sum) => sum.X * sum.X / (sum.Y + _recipe.LeafPenalty);

    [MethodImpl(Jit.Inline)]
    private float Score(Vector2 side, Vector2 total) =>
        side.Y < _minCurvature || total.Y - side.Y < _minCurvature ? 0 : Score(side) + Score(total - side);

    private readonly record struct Leaf(int Start, int Count, Vector2 Total, float Gain, TreeSplit Split);
}
