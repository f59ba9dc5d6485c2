using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A column's values as places on its grid, so that any warp of them is one lookup.</summary>
/// <param name="Segments">Each row's segment; empty where there is only one.</param>
/// <param name="Fractions">How far along it the row lies, from 0 to 1.</param>
internal sealed record CodedColumn(byte[] Segments, double[] Fractions)
{
    /// <summary>Takes over <paramref name="values"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static CodedColumn Of(double[] knots, double[] values)
    {
        byte[] segments = knots.Length > 2 ? new byte[values.Length] : [];
        for (int i = 0; i < values.Length; i++)
        {
            int segment = 0;
            for (int k = 1; k < knots.Length - 1; k++)
                segment += values[i] >= knots[k] ? 1 : 0;
            double fraction = (values[i] - knots[segment]) / (knots[segment + 1] - knots[segment]);
            values[i] = Rounded.Absolute(Math.Clamp(fraction, 0, 1));
            if (segment > 0)
                segments[i] = (byte)segment;
        }
        return new(segments, values);
    }

    /// <summary>The warp at the start of each segment, and at the end of the last.</summary>
    public static double[] Heights(ReadOnlySpan<double> rises, double first)
    {
        double[] heights = new double[rises.Length + 1];
        heights[0] = first;
        for (int k = 0; k < rises.Length; k++)
            heights[k + 1] = heights[k] + rises[k];
        return heights;
    }

    public CodedColumn Gather(int[] rows)
    {
        byte[] segments = Segments.Length == 0 ? [] : Array.ConvertAll(rows, row => Segments[row]);
        return new CodedColumn(segments, Array.ConvertAll(rows, row => Fractions[row]));
    }

    public double Variance(double[] rises)
    {
        double[] warped = new double[Fractions.Length];
        Warp(0, Heights(rises, 0), rises, warped);
        Vectors.Scale(warped, 1, -Vectors.Sum(warped) / warped.Length);
        return Vectors.Dot<double>(warped, warped) / warped.Length;
    }

    /// <summary>Fills <paramref name="warped"/> for the rows from <paramref name="top"/> on.</summary>
    [MethodImpl(Jit.Hot)]
    public void Warp(int top, ReadOnlySpan<double> heights, ReadOnlySpan<double> rises, Span<double> warped)
    {
        ReadOnlySpan<double> fractions = Fractions.AsSpan(top, warped.Length);
        if (Segments.Length == 0)
        {
            fractions.CopyTo(warped);
            Vectors.Scale(warped, rises[0], heights[0]);
            return;
        }
        ReadOnlySpan<byte> segments = Segments.AsSpan(top, warped.Length);
        for (int i = 0; i < warped.Length; i++)
            warped[i] = heights[segments[i]] + fractions[i] * rises[segments[i]];
    }

    /// <summary>Adds each rise's gradient, given that of the warped rows from <paramref name="top"/> on.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddGradient(int top, ReadOnlySpan<double> rowGradient, Span<double> riseGradient)
    {
        ReadOnlySpan<double> fractions = Fractions.AsSpan(top, rowGradient.Length);
        if (Segments.Length == 0)
        {
            riseGradient[0] += Vectors.Dot(rowGradient, fractions);
            return;
        }

        // A row also takes the whole rise of every segment before its own.
        ReadOnlySpan<byte> segments = Segments.AsSpan(top, rowGradient.Length);
        Span<double> totals = stackalloc double[riseGradient.Length];
        totals.Clear();
        for (int i = 0; i < rowGradient.Length; i++)
        {
            totals[segments[i]] += rowGradient[i];
            riseGradient[segments[i]] += rowGradient[i] * fractions[i];
        }
        double later = 0;
        for (int k = riseGradient.Length - 1; k >= 0; k--)
        {
            riseGradient[k] += later;
            later += totals[k];
        }
    }
}
