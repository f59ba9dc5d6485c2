using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A column of levels, or any curve, whose segment is then searched for in double.</summary>
internal readonly unsafe struct PackedColumn
{
    private readonly double* _knots;
    private readonly Cycle _cycle;

    /// <summary>The knots, or the known levels.</summary>
    private readonly int _count;

    /// <param name="table">The column.</param>
    /// <param name="dimensions">Of its vectors.</param>
    /// <param name="knots">Room for its knots.</param>
    /// <param name="vectors">Room for its vectors.</param>
    public PackedColumn(ColumnTable table, int dimensions, double* knots, float* vectors)
    {
        Input = table.Input;
        Feature = table.Feature;
        Vectors = vectors;
        HoldsLevels = table.Knots.Length == 0;
        _knots = knots;
        _cycle = table.Cycle;
        _count = HoldsLevels ? table.Vectors.Length / dimensions - 2 : table.Knots.Length;
        table.Knots.CopyTo(new Span<double>(knots, table.Knots.Length));
        for (int i = 0; i < table.Vectors.Length; i++)
            vectors[i] = (float)table.Vectors[i];
    }

    public int Input { get; }

    public int Feature { get; }

    public float* Vectors { get; }

    public bool HoldsLevels { get; }

    public int Levels => _count;

    /// <summary><see cref="LevelOf(double)"/> or <see cref="Find"/>, whichever suits the column.</summary>
    [MethodImpl(Jit.Inline)]
    public nint Locate(double value, out float fraction)
    {
        fraction = 0;
        return HoldsLevels ? LevelOf(value) : Find(value, out fraction);
    }

    /// <summary>The vector of a level's number, of NaN for a gap, or of any other value as a new level.</summary>
    [MethodImpl(Jit.Inline)]
    public nint LevelOf(double value)
    {
        int level = double.ConvertToIntegerNative<int>(value);
        if ((uint)level < (uint)_count && level == value)
            return level;
        return double.IsNaN(value) ? _count + 1 : _count;
    }

    /// <summary>The same from a 0/1 place for each level; −1 if the places hold anything else.</summary>
    [MethodImpl(Jit.Inline)]
    public nint LevelOf<TInput>(TInput* places)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        // Bits compare faster than numbers do; −0 is then no 0, and takes the general way.
        if (sizeof(TInput) == sizeof(long))
            return OnlyOne(new ReadOnlySpan<long>(places, _count), BitConverter.DoubleToInt64Bits(1));
        return OnlyOne(new ReadOnlySpan<int>(places, _count), BitConverter.SingleToInt32Bits(1));
    }

    /// <summary>A value's knot, or the row of a gap, and the share of the way to the next.</summary>
    [MethodImpl(Jit.Inline)]
    public nint Find(double value, out float fraction)
    {
        fraction = 0;
        if (double.IsNaN(value))
            return _count;
        value = _cycle.Phase(value);
        nint knot = KnotSearch.LastAtOrBelow(new ReadOnlySpan<double>(_knots, _count), value);
        if (knot + 1 < _count && value > _knots[knot])
            fraction = (float)((value - _knots[knot]) / (_knots[knot + 1] - _knots[knot]));
        return knot;
    }

    [MethodImpl(Jit.Inline)]
    private static nint OnlyOne<TBits>(ReadOnlySpan<TBits> places, TBits one)
        where TBits : unmanaged, IBinaryInteger<TBits>
    {
        int first = places.IndexOfAnyExcept(TBits.Zero);
        if (first < 0)
            return places.Length;
        return places[first] == one && !places[(first + 1)..].ContainsAnyExcept(TBits.Zero) ? first : -1;
    }
}
