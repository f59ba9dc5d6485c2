using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>The argument checks of the public edge. Throwing is kept out of line so that callers stay small.</summary>
internal static class Guard
{
    [MethodImpl(Jit.Inline)]
    public static int WholeRows(int length, int columns, string name)
    {
        if (columns < 1 || (length != columns && length % columns != 0))
            ThrowRagged(length, columns, name);
        return length == columns ? 1 : length / columns;
    }

    [MethodImpl(Jit.Inline)]
    public static void Length(int actual, long expected, string name)
    {
        if (actual != expected)
            ThrowLength(actual, expected, name, "");
    }

    [MethodImpl(Jit.Inline)]
    public static void Room(int actual, long needed, string name)
    {
        if (actual < needed)
            ThrowLength(actual, needed, name, "at least ");
    }

    public static int ArrayLength(long rows, long columns) => rows * columns <= Array.MaxLength
        ? (int)(rows * columns)
        : throw new InsufficientMemoryException(
            $"{rows} × {columns} values are more than the {Array.MaxLength} that one array holds.");

    public static double Positive(double value, string name)
    {
        if (double.IsFinite(value) && value > 0)
            return value;
        string message = $"{name} must be a finite number above 0, but is {Text(value)}.";
        throw new ArgumentOutOfRangeException(name, message);
    }

    /// <summary>Checks rows that give <paramref name="outputs"/> results each, and counts them.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Batch<T, TResult>(
        ReadOnlySpan<T> rows, int features, Span<TResult> destination, int outputs, bool allowGaps = false,
        Func<IReadOnlyList<string>>? featureNames = null)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TResult : unmanaged
    {
        int count = WholeRows(rows.Length, features, nameof(rows));
        Room(destination.Length, (long)count * outputs, nameof(destination));
        if (typeof(T) == typeof(TResult))
            Apart(rows, MemoryMarshal.Cast<TResult, T>(destination));

        // Making the names allocates, so they are asked for only for a refusal.
        if (!AreUsable(rows, allowGaps))
            Finite(rows, features, nameof(rows), columnNames: featureNames?.Invoke(), allowGaps: allowGaps);
        return count;
    }

    [MethodImpl(Jit.Inline)]
    public static void Apart<T>(ReadOnlySpan<T> rows, ReadOnlySpan<T> destination)
    {
        if (rows.Overlaps(destination))
            ThrowOverlap(nameof(destination));
    }

    [MethodImpl(Jit.Inline)]
    public static void Finite<T>(
        ReadOnlySpan<T> values, int columns, string name, long firstRow = 0, IReadOnlyList<string>? columnNames = null,
        bool allowGaps = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (AreUsable(values, allowGaps))
            return;
        int i = allowGaps ? values.IndexOfAny(T.PositiveInfinity, T.NegativeInfinity) : IndexOfNotFinite(values);
        ThrowNotFinite(double.CreateTruncating(values[i]), firstRow + i / columns, i % columns, name, columnNames);
    }

    /// <summary>Whether no value is infinite, and none is NaN unless that stands for a gap.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool AreUsable<T>(ReadOnlySpan<T> values, bool allowGaps)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (!Vector.IsHardwareAccelerated || values.Length < Vector<T>.Count)
        {
            foreach (T value in values)
            {
                if (!T.IsFinite(value) && !(allowGaps && T.IsNaN(value)))
                    return false;
            }
            return true;
        }

        // The last vector overlaps the one before it.
        Vector<T> last = new(values[^Vector<T>.Count..]);
        Vector<T> infinite = Vector.IsInfinity(last);
        Vector<T> known = Vector.Equals(last, last);
        foreach (Vector<T> some in MemoryMarshal.Cast<T, Vector<T>>(values))
        {
            infinite |= Vector.IsInfinity(some);
            known &= Vector.Equals(some, some);
        }
        return !Vector.AnyWhereAllBitsSet(infinite) && (allowGaps || Vector.AllWhereAllBitsSet(known));
    }

    [MethodImpl(Jit.Inline)]
    public static void NoOverflow<T>(ReadOnlySpan<T> results)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (IndexOfNotFinite(results) >= 0)
            ThrowOverflow();
    }

    public static void Weights(ReadOnlySpan<double> weights, long firstRow = 0)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            if (double.IsFinite(weights[i]) && weights[i] >= 0)
                continue;
            string fault = $"The weight of row {firstRow + i} is {Text(weights[i])}";
            throw new ArgumentException($"{fault}; it must be finite and not negative.", nameof(weights));
        }
    }

    /// <summary>A number for a message, the same in every culture.</summary>
    public static string Text(double value) => value.ToString("G4", CultureInfo.InvariantCulture);

    [MethodImpl(Jit.Hot)]
    private static int IndexOfNotFinite<T>(ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int i = 0;
        if (Vector.IsHardwareAccelerated)
        {
            while (i <= values.Length - Vector<T>.Count
                && Vector.AllWhereAllBitsSet(Vector.IsFinite(new Vector<T>(values[i..]))))
            {
                i += Vector<T>.Count;
            }
        }
        for (; i < values.Length; i++)
        {
            if (!T.IsFinite(values[i]))
                return i;
        }
        return -1;
    }

    [DoesNotReturn]
    private static void ThrowOverflow() => throw new OverflowException(
        "A kernel value or a sum of them overflows. Scale the features, or lower the degree.");

    [DoesNotReturn]
    private static void ThrowOverlap(string name) =>
        throw new ArgumentException("The destination overlaps the rows.", name);

    [DoesNotReturn]
    private static void ThrowNotFinite(double value, long row, int column, string name, IReadOnlyList<string>? names)
    {
        string place = $"Row {row}, column {(column < names?.Count ? $"'{names[column]}'" : column)} of {name}";
        throw new ArgumentException($"{place} (counted from 0) is {Text(value)}; every value must be finite.", name);
    }

    [DoesNotReturn]
    private static void ThrowRagged(int length, int columns, string name) => throw new ArgumentException(
        $"The {length} values of {name} do not make whole rows of {columns} columns.", name);

    [DoesNotReturn]
    private static void ThrowLength(int actual, long expected, string name, string qualifier) =>
        throw new ArgumentException($"{name} has {actual} values, but needs {qualifier}{expected}.", name);
}
