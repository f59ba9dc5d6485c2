using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>
/// Finds fixed keys by their bytes, in UTF-8 or UTF-16, several times as fast as a dictionary of strings.
/// </summary>
/// <remarks>
/// Four loads that may overlap hold all of a key of up to 32 bytes. So finding it takes no branch on its length, which
/// varies from row to row and could not be predicted.
/// </remarks>
internal readonly struct KeyIndex<TValue>
{
    private const int ShortBytes = 32;
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private readonly Entry[] _entries;
    private readonly int _shift;

    /// <summary>Of equal keys, the first is found.</summary>
    public KeyIndex(IReadOnlyCollection<(byte[] Key, TValue Value)> pairs)
    {
        // At most a quarter full, so that most keys lie in their first place.
        _entries = new Entry[BitOperations.RoundUpToPowerOf2((uint)Math.Max(4 * pairs.Count, 16))];
        _shift = 64 - BitOperations.Log2((uint)_entries.Length);
        foreach ((byte[] key, TValue value) in pairs)
        {
            var words = Words.Of(key);
            int place = (int)(words.Hash >> _shift);
            while (_entries[place].Key is not null)
                place = (place + 1) & (_entries.Length - 1);
            _entries[place] = new Entry { Words = words, Key = key, Value = value };
        }
    }

    [MethodImpl(Jit.Inline)]
    public bool TryFind(ReadOnlySpan<byte> key, out TValue value)
    {
        var words = Words.Of(key);
        Entry[] entries = _entries;
        for (int place = (int)(words.Hash >> _shift); ; place = (place + 1) & (entries.Length - 1))
        {
            ref Entry entry = ref entries[place];
            value = entry.Value;
            if (entry.Key is not byte[] known)
                return false;
            bool alike = words.Match(entry.Words) && known.Length == key.Length;
            if (alike && (key.Length <= ShortBytes || key.SequenceEqual(known)))
                return true;
        }
    }

    private struct Entry
    {
        public Words Words;
        public byte[]? Key;
        public TValue Value;
    }

    private readonly record struct Words(ulong A, ulong B, ulong C, ulong D)
    {
        public ulong Hash
        {
            [MethodImpl(Jit.Inline)]
            get => (Mixed(A + BitOperations.RotateLeft(B, 21)) ^ (BitOperations.RotateLeft(C, 43) + D)) * Golden;
        }

        /// <summary>
        /// The first 16 bytes and the last. Any in between are mixed in, so that long keys spread too.
        /// </summary>
        [MethodImpl(Jit.Inline)]
        public static Words Of(ReadOnlySpan<byte> key)
        {
            if (key.Length < 4)
                return key.IsEmpty ? default : new(key[0], key[key.Length >> 1], 0, key[^1]);
            if (key.Length < 8)
                return new(MemoryMarshal.Read<uint>(key), 0, 0, MemoryMarshal.Read<uint>(key[^4..]));

            // The step is min(last, 8), without the branch of Math.Min. Every load starts between 0 and last.
            int last = key.Length - 8;
            int step = 8 + ((last - 8) & ((last - 8) >> 31));
            ref byte first = ref MemoryMarshal.GetReference(key);
            ulong second = Load(ref first, step);
            for (int i = 16; i < last - 8; i += 8)
                second = Mixed(second) ^ Load(ref first, i);
            return new(Load(ref first, 0), second, Load(ref first, last - step), Load(ref first, last));
        }

        [MethodImpl(Jit.Inline)]
        public bool Match(in Words other) => ((A ^ other.A) | (B ^ other.B) | (C ^ other.C) | (D ^ other.D)) == 0;

        [MethodImpl(Jit.Inline)]
        private static ulong Load(ref byte first, int offset) =>
            Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref first, offset));

        [MethodImpl(Jit.Inline)]
        private static ulong Mixed(ulong word) => BitOperations.RotateLeft(word * Golden, 32);
    }
}
