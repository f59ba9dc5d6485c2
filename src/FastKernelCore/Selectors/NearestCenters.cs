using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>
/// Squared Euclidean distances from rows to centers, from exact differences and with no rows × centers matrix.
/// </summary>
internal sealed class NearestCenters(Rows centers)
{
    /// <summary>The distances that one block holds: they stay in the L2 cache until they are read.</summary>
    private const int BlockValues = 32 * 1024;

    private readonly PackedCenters<double> _packed = Kernel.Linear.Pack(centers);

    /// <summary>The first position of the minimum. No value may be negative or NaN.</summary>
    [MethodImpl(Jit.Hot)]
    public static int IndexOfMin(ReadOnlySpan<double> distances)
    {
        ReadOnlySpan<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(distances);
        Vector<double> even = new(distances[0]), odd = even;
        int pair = 0;
        for (; pair + 1 < wide.Length; pair += 2)
        {
            even = Vector.MinNative(even, wide[pair]);
            odd = Vector.MinNative(odd, wide[pair + 1]);
        }
        even = Vector.MinNative(even, odd);
        double min = even[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            min = double.MinNative(min, even[lane]);
        for (int i = pair * Vector<double>.Count; i < distances.Length; i++)
            min = double.MinNative(min, distances[i]);

        // The framework searches integers with vectors, but not doubles.
        return MemoryMarshal.Cast<double, long>(distances).IndexOf(BitConverter.DoubleToInt64Bits(min));
    }

    /// <summary>
    /// Hands each row's number and its distances, which may be overwritten, to <paramref name="visit"/> on any thread.
    /// </summary>
    public void ForEach(Rows rows, Workers workers, Action<int, Span<double>> visit)
    {
        int count = _packed.Count;
        int block = Math.Clamp(BlockValues / count / Blocking.TileRows, 4, 64) * Blocking.TileRows;
        workers.ForFlops(3.0 * rows.Count * count * (rows.Columns + 4)).ForBlocks(rows.Count, block, (top, height) =>
        {
            using var memory = workers.Rent(Guard.ArrayLength(height, count));
            double[] distances = memory.Values;
            _packed.SquaredFeatureDistances(rows.Slice(top, height).Values.Span, distances, threads: 1);
            for (int i = 0; i < height; i++)
                visit(top + i, distances.AsSpan(i * count, count));
        });
    }

    /// <summary>Each row's nearest center; the first on ties.</summary>
    public int[] Assign(Rows rows, Workers workers)
    {
        int[] nearest = new int[rows.Count];
        ForEach(rows, workers, (row, distances) => nearest[row] = IndexOfMin(distances));
        return nearest;
    }

    /// <summary>Adds to each center's count the rows that are nearest to it.</summary>
    public void Count(Rows rows, double[] counts, Workers workers)
    {
        foreach (int center in Assign(rows, workers))
            counts[center]++;
    }
}
