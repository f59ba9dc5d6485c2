using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>A tree, as its splits in the order of their making. Split i makes leaf i + 1.</summary>
internal sealed record Tree(TreeSplit[] Splits, float[] LeafValues)
{
    /// <summary>
    /// Adds each row's value. Every row meets every split, but a vector of rows at a time, with no branch.
    /// </summary>
    /// <param name="table">The rows.</param>
    /// <param name="leaves">Room for a byte for each, padded.</param>
    /// <param name="sums">Where the first block of rows has its sums.</param>
    /// <param name="blockStride">How far on each next block has them.</param>
    [MethodImpl(Jit.Hot)]
    public void AddTo(BinnedTable table, Span<byte> leaves, Span<float> sums, int blockStride)
    {
        leaves = leaves[..BinnedTable.Padded(table.Count)];
        leaves.Clear();
        Span<Vector<byte>> places = MemoryMarshal.Cast<byte, Vector<byte>>(leaves);
        for (int s = 0; s < Splits.Length; s++)
        {
            TreeSplit split = Splits[s];
            ReadOnlySpan<byte> own = table.Bins[split.Term];
            ReadOnlySpan<Vector<byte>> bins = MemoryMarshal.Cast<byte, Vector<byte>>(own)[..places.Length];
            Vector<byte> from = new((byte)split.Leaf), to = new((byte)(s + 1));
            Vector<byte> low = new(split.Low), width = new((byte)(split.High - split.Low));
            for (int i = 0; i < places.Length; i++)
            {
                Vector<byte> leaving = Vector.Equals(places[i], from) & Vector.LessThanOrEqual(bins[i] - low, width);
                places[i] = Vector.ConditionalSelect(leaving, to, places[i]);
            }
        }

        float[] values = LeafValues;
        for (int block = 0; block * BlockMath.Rows < leaves.Length; block++)
        {
            Span<float> own = sums.Slice(block * blockStride, BlockMath.Rows);
            ReadOnlySpan<byte> ownLeaves = leaves.Slice(block * BlockMath.Rows, BlockMath.Rows);
            for (int i = 0; i < own.Length; i++)
                own[i] += values[ownLeaves[i]];
        }
    }
}
