using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Finds fixed keys by their bytes, in UTF-8 or UTF-16, several times as fast as a dictionary of strings.</summary>
/// <remarks>Two loads that may overlap hold all of a key of up to 16 bytes, so finding it takes no loop.</remarks>
internal readonly struct KeyIndex<TValue>
{
    private const int ShortBytes = 16;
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
            (ulong head, ulong tail) = Words(key);
            int place = FirstPlace(head, tail);
            while (_entries[place].Key is not null)
                place = (place + 1) & (_entries.Length - 1);
            _entries[place] = new Entry(head, tail, key, value);
        }
    }

    [MethodImpl(Jit.Inline)]
    public bool TryFind(ReadOnlySpan<byte> key, out TValue value)
    {
        (ulong head, ulong tail) = Words(key);
        Entry[] entries = _entries;
        for (int place = FirstPlace(head, tail); ; place = (place + 1) & (entries.Length - 1))
        {
            ref Entry entry = ref entries[place];
            value = entry.Value;
            if (entry.Key is not byte[] known)
                return false;
            bool alike = entry.Head == head && entry.Tail == tail && known.Length == key.Length;
            if (alike && (key.Length <= ShortBytes || key.SequenceEqual(known)))
                return true;
        }
    }

    /// <summary>The first bytes and the last. Those in between are mixed into the first.</summary>
    [MethodImpl(Jit.Inline)]
    private static (ulong Head, ulong Tail) Words(ReadOnlySpan<byte> key)
    {
        if (key.Length >= 8)
        {
            ulong head = MemoryMarshal.Read<ulong>(key);
            for (int i = 8; i < key.Length - 8; i += 8)
                head = BitOperations.RotateLeft(head * Golden, 29) ^ MemoryMarshal.Read<ulong>(key[i..]);
            return (head, MemoryMarshal.Read<ulong>(key[^8..]));
        }
        if (key.Length >= 4)
            return (MemoryMarshal.Read<uint>(key), MemoryMarshal.Read<uint>(key[^4..]));
        return key.IsEmpty ? default : (key[0] | ((ulong)key[key.Length >> 1] << 8), key[^1]);
    }

    [MethodImpl(Jit.Inline)]
    private int FirstPlace(ulong head, ulong tail) =>
        (int)((BitOperations.RotateLeft(head * Golden, 32) ^ tail) * Golden >> _shift);

    private readonly record struct Entry(ulong Head, ulong Tail, byte[]? Key, TValue Value);
}
