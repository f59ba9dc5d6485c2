using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>The O(n) steps between the tiled routines, here so that the package needs no tensor library.</summary>
internal static class Vectors
{
    [MethodImpl(Jit.Hot)]
    public static T Dot<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        right = right[..left.Length];
        ReadOnlySpan<Vector<T>> a = Wide(left), b = Wide(right);
        Vector<T> even = default, odd = default;
        int pair = 0;
        for (; pair + 1 < a.Length; pair += 2)
        {
            even += a[pair] * b[pair];
            odd += a[pair + 1] * b[pair + 1];
        }
        T sum = Vector.Sum(even + odd);
        for (int i = pair * Vector<T>.Count; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>Σ weight × left × right.</summary>
    [MethodImpl(Jit.Hot)]
    public static double WeightedDot(
        ReadOnlySpan<double> left, ReadOnlySpan<double> weights, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = Wide(left), w = Wide(weights), b = Wide(right);
        Vector<double> sums = default;
        for (int i = 0; i < a.Length; i++)
            sums += a[i] * w[i] * b[i];
        double sum = Vector.Sum(sums);
        for (int i = a.Length * Vector<double>.Count; i < left.Length; i++)
            sum += left[i] * weights[i] * right[i];
        return sum;
    }

    /// <summary>target += factor × source.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddScaled<T>(Span<T> target, T factor, ReadOnlySpan<T> source)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        source = source[..target.Length];
        ReadOnlySpan<Vector<T>> from = Wide(source);
        Span<Vector<T>> to = MemoryMarshal.Cast<T, Vector<T>>(target);
        for (int i = 0; i < from.Length; i++)
            to[i] += from[i] * factor;
        for (int i = from.Length * Vector<T>.Count; i < target.Length; i++)
            target[i] += source[i] * factor;
    }

    /// <summary>target += left × right, value by value.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddProducts(Span<double> target, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = Wide(left[..target.Length]), b = Wide(right);
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (int i = 0; i < a.Length; i++)
            to[i] += a[i] * b[i];
        for (int i = a.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += left[i] * right[i];
    }

    /// <summary>target ×= factors, value by value.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> factors)
    {
        ReadOnlySpan<Vector<double>> by = Wide(factors[..target.Length]);
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (int i = 0; i < by.Length; i++)
            to[i] *= by[i];
        for (int i = by.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] *= factors[i];
    }

    /// <summary>
    /// Fills <paramref name="result"/>, which may be the start of <paramref name="left"/>, with left − right.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Subtract(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> a = Wide(left[..result.Length]), b = Wide(right);
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < a.Length; i++)
            to[i] = a[i] - b[i];
        for (int i = a.Length * Vector<double>.Count; i < result.Length; i++)
            result[i] = left[i] - right[i];
    }

    /// <summary>target = target × factor + offset.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Scale<T>(Span<T> target, T factor, T offset = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<Vector<T>> wide = WideToWrite(target);
        for (int i = 0; i < wide.Length; i++)
            wide[i] = wide[i] * factor + new Vector<T>(offset);
        for (int i = wide.Length * Vector<T>.Count; i < target.Length; i++)
            target[i] = target[i] * factor + offset;
    }

    [MethodImpl(Jit.Hot)]
    public static void Square(Span<double> values)
    {
        Span<Vector<double>> wide = WideToWrite(values);
        for (int i = 0; i < wide.Length; i++)
            wide[i] *= wide[i];
        for (int i = wide.Length * Vector<double>.Count; i < values.Length; i++)
            values[i] *= values[i];
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    /// <summary>The first position of the largest value.</summary>
    [MethodImpl(Jit.Hot)]
    public static int IndexOfMax(ReadOnlySpan<double> values)
    {
        int best = 0;
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] > values[best])
                best = i;
        }
        return best;
    }

    /// <summary>
    /// The mean of each column. Summing offsets from the first row makes it exact for a constant column.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double[] ColumnMeans(Rows rows)
    {
        double[] means = new double[rows.Columns];
        ReadOnlySpan<double> first = rows[0];
        for (int i = 1; i < rows.Count; i++)
        {
            ReadOnlySpan<double> row = rows[i];
            for (int j = 0; j < means.Length; j++)
                means[j] += row[j] - first[j];
        }
        for (int j = 0; j < means.Length; j++)
            means[j] = first[j] + means[j] / rows.Count;
        return means;
    }

    [MethodImpl(Jit.Inline)]
    private static Span<Vector<T>> WideToWrite<T>(Span<T> values)
        where T : unmanaged => Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<T, Vector<T>>(values) : [];

    /// <summary>The whole vectors at the start of the values; none without SIMD, so the scalar loop does all.</summary>
    [MethodImpl(Jit.Inline)]
    private static ReadOnlySpan<Vector<T>> Wide<T>(ReadOnlySpan<T> values)
        where T : unmanaged => Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<T, Vector<T>>(values) : [];
}
