using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Σᵢ Σⱼ φ⁽ʳ⁾((xᵢ − xⱼ) / g) for the normal density φ, in O(n) by linear binning.</summary>
/// <remarks>
/// The grid's step follows g and not the range, only occupied nodes are kept, and the grid starts anew after each gap
/// that the kernel cannot reach across. So an outlier costs neither accuracy nor time.
/// </remarks>
internal sealed class SheatherJonesSums(double[] sorted)
{
    private const int StepsPerWidth = 32;
    private const int Reach = 8 * StepsPerWidth;

    private static readonly double[] Fourth = Tabulate(square => (square - 6) * square + 3);
    private static readonly double[] Sixth = Tabulate(square => ((square - 15) * square + 45) * square - 15);

    private readonly List<(long Place, double Weight)> _nodes = [];

    /// <summary>A sorted copy, by a radix sort of the bits, which is linear in the count.</summary>
    [MethodImpl(Jit.Hot)]
    public static double[] Sorted(ReadOnlySpan<double> values)
    {
        double[] from = values.ToArray(), to = new double[values.Length];
        Span<int> starts = stackalloc int[257];
        for (int shift = 0; shift < 64; shift += 8)
        {
            starts.Clear();
            foreach (double value in from)
                starts[Digit(value, shift) + 1]++;
            for (int digit = 1; digit < starts.Length; digit++)
                starts[digit] += starts[digit - 1];
            foreach (double value in from)
                to[starts[Digit(value, shift)]++] = value;
            (from, to) = (to, from);
        }
        return from;
    }

    /// <param name="order">r: 4 or 6.</param>
    /// <param name="width">g.</param>
    [MethodImpl(Jit.Hot)]
    public double Sum(int order, double width)
    {
        Bin(width / StepsPerWidth);
        double[] derivative = order == 4 ? Fourth : Sixth;
        ReadOnlySpan<(long Place, double Weight)> nodes = CollectionsMarshal.AsSpan(_nodes);
        double sum = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            (long place, double weight) = nodes[i];
            double later = 0;
            for (int j = i + 1; j < nodes.Length && nodes[j].Place - place < Reach; j++)
                later += nodes[j].Weight * derivative[nodes[j].Place - place];
            sum += weight * (weight * derivative[0] + 2 * later);
        }
        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static int Digit(double value, int shift)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return (int)((bits ^ ((bits >> 63) | long.MinValue)) >>> shift) & 0xFF;
    }

    private static double[] Tabulate(Func<double, double> hermiteOfSquare) =>
    [
        .. Enumerable.Range(0, Reach)
            .Select(steps => Math.Pow((double)steps / StepsPerWidth, 2))
            .Select(square => hermiteOfSquare(square) * Math.Exp(-square / 2) / Math.Sqrt(Math.Tau)),
    ];

    [MethodImpl(Jit.Hot)]
    private void Bin(double step)
    {
        _nodes.Clear();
        double origin = sorted[0], last = origin;

        // The weights so far of the nodes at place and place + 1.
        double left = 0, right = 0;
        long originPlace = 0, place = 0;
        foreach (double value in sorted)
        {
            if (value - last > Reach * step)
            {
                origin = value;
                originPlace = place + 2 * Reach;
            }
            double position = (value - origin) / step, whole = Math.Floor(position);
            long next = originPlace + (long)whole;
            if (next > place)
            {
                _nodes.Add((place, left));
                if (next > place + 1)
                    _nodes.Add((place + 1, right));
                left = next == place + 1 ? right : 0;
                right = 0;
                place = next;
            }
            double fraction = position - whole;
            left = left + 1 - fraction;
            right += fraction;
            last = value;
        }
        _nodes.Add((place, left));
        _nodes.Add((place + 1, right));
    }
}
