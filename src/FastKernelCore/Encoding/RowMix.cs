using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Made-up rows that look like real ones: each is a training row with some of its columns taken from another. They are
/// numbered after the training rows.
/// </summary>
internal sealed class RowMix
{
    private readonly RowPair[] _pairs;
    private readonly ulong[] _masks;
    private readonly int _words;

    /// <param name="pairs">One for each row to make; at least one.</param>
    /// <param name="realRows">The training rows.</param>
    /// <param name="sources">The columns that are swapped as wholes.</param>
    /// <param name="maxShare">Each row swaps a random share of them, up to this.</param>
    /// <param name="seed">Of those draws.</param>
    [MethodImpl(Jit.Hot)]
    public RowMix(RowPair[] pairs, int realRows, int sources, double maxShare, long seed)
    {
        RealRows = realRows;
        _pairs = pairs;
        _words = Blocking.Blocks(sources, 64);
        _masks = new ulong[Guard.ArrayLength(pairs.Length, _words)];
        var random = new SeededRandom(~seed);
        for (int row = 0; row < pairs.Length; row++)
        {
            double share = maxShare * random.NextDouble();
            for (int source = 0; source < sources; source++)
            {
                ulong isSwapped = Unsafe.BitCast<bool, byte>(random.NextDouble() < share);
                _masks[row * _words + source / 64] |= isSwapped << source;
            }
        }
    }

    /// <summary>Rows that each swap the same one column.</summary>
    public static RowMix Swapping(RowPair[] pairs, int realRows, int sources, int source)
    {
        var mix = new RowMix(pairs, realRows, sources, maxShare: 0, seed: 0);
        for (int row = 0; row < pairs.Length; row++)
            mix._masks[row * mix._words + source / 64] = 1UL << source;
        return mix;
    }

    public int RealRows { get; }

    /// <summary>The real rows and the mixed ones.</summary>
    public int Count => RealRows + _pairs.Length;

    /// <summary>A real row takes every column from itself.</summary>
    public Row this[int row]
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            int mixed = row - RealRows;
            return mixed < 0
                ? new(row, row, _masks.AsSpan(0, _words))
                : new(_pairs[mixed].First, _pairs[mixed].Second, _masks.AsSpan(mixed * _words, _words));
        }
    }

    /// <summary>
    /// The two training rows that a row is made of, and one bit for each column that comes from the second.
    /// </summary>
    public readonly ref struct Row(int first, int second, ReadOnlySpan<ulong> mask)
    {
        private readonly ReadOnlySpan<ulong> _mask = mask;

        /// <summary>The training row that it is mostly made of.</summary>
        public int First => first;

        public int SwapCount
        {
            get
            {
                int count = 0;
                foreach (ulong word in _mask)
                    count += BitOperations.PopCount(word);
                return count;
            }
        }

        /// <summary>1 if it takes a column from the second row, and else 0.</summary>
        [MethodImpl(Jit.Inline)]
        public int SwapsAsNumber(int source) => (int)(_mask[source >> 6] >> source) & 1;

        /// <summary>The training row from which it takes a column.</summary>
        [MethodImpl(Jit.Inline)]
        public int Donor(int source) => first + SwapsAsNumber(source) * (second - first);
    }
}
