using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Each term's values as bytes: 0 for a gap, and from 1 on by quantile or level.</summary>
/// <param name="Terms">The terms that the bins are of.</param>
/// <param name="Bins">For each term, one byte for each row, padded to whole vectors.</param>
/// <param name="BinCounts">For each term, one more than its highest bin.</param>
/// <param name="Count">The rows.</param>
internal sealed record BinnedTable(Term[] Terms, byte[][] Bins, int[] BinCounts, int Count)
{
    public static BinnedTable Of(Term[] terms, int maxBins, Workers workers)
    {
        byte[][] bins = new byte[terms.Length][];
        workers.For(terms.Length, term => bins[term] = BinsOf(terms[term], maxBins));
        return new(terms, bins, Array.ConvertAll(bins, own => own.Max() + 1), terms[0].Values.Length);
    }

    /// <summary>
    /// The length of an array that holds a value for each row, and can be read in whole vectors and blocks.
    /// </summary>
    public static int Padded(int rows) => Blocking.Blocks(rows, BlockMath.Rows) * BlockMath.Rows;

    /// <summary>A copy of some rows, real or mixed.</summary>
    [MethodImpl(Jit.Hot)]
    public BinnedTable Gather(ReadOnlySpan<int> rows, RowMix? mix)
    {
        byte[][] bins = new byte[Terms.Length][];
        for (int term = 0; term < bins.Length; term++)
        {
            byte[] from = Bins[term], to = new byte[Padded(rows.Length)];
            int source = Terms[term].Source;
            for (int i = 0; i < rows.Length; i++)
                to[i] = from[mix is null ? rows[i] : mix[rows[i]].Donor(source)];
            bins[term] = to;
        }
        return this with { Bins = bins, Count = rows.Length };
    }

    [MethodImpl(Jit.Hot)]
    private static byte[] BinsOf(Term term, int maxBins)
    {
        double[] values = term.Values;
        byte[] bins = new byte[Padded(values.Length)];
        if (term.Kind == TermKind.Lookup)
        {
            for (int row = 0; row < values.Length; row++)
                bins[row] = (byte)Math.Min(values[row] + 1, byte.MaxValue);
            return bins;
        }

        double[] knots = KnotGrid.Of(term.Sorted, maxBins - 4);
        for (int row = 0; row < values.Length; row++)
            bins[row] = double.IsNaN(values[row]) ? (byte)0 : (byte)(1 + KnotSearch.LastAtOrBelow(knots, values[row]));
        return bins;
    }
}
