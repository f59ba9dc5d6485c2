using System.Runtime.CompilerServices;

namespace FastKernelCore;

// A block's products are too small to pay for packing, so they read their operands where they lie.
internal sealed unsafe partial class BlockMath<TVector, TLanes>
{
    private const int TileRows = 4;

    [MethodImpl(Jit.Hot)]
    public override void AddProduct(
        ReadOnlySpan<float> left, bool transposed, ReadOnlySpan<float> right, int columns, Span<float> result)
    {
        int rows = result.Length / columns, depth = right.Length / columns;
        nint rowStride = transposed ? 1 : depth, step = transposed ? rows : 1;
        fixed (float* a = left, b = right, c = result)
        {
            for (int top = 0; top < rows; top += TileRows)
                AddStrip(a + top * rowStride, rowStride, step, b, columns, depth, rows - top, c + (nint)top * columns);
        }
    }

    [MethodImpl(Jit.Loop)]
    public override void AddDots(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> result)
    {
        nint rows = left.Length / Rows, columns = right.Length / Rows;
        fixed (float* a = left, b = right, sums = result)
        {
            for (nint row = 0; row < rows; row++)
            {
                for (nint column = 0; column < columns; column++)
                {
                    float* x = a + row * Rows, y = b + column * Rows;
                    TVector even = default, odd = default;
                    for (int i = 0; i < Rows; i += 4 * TLanes.Count)
                    {
                        even = AddLaneProducts(x + i, y + i, even);
                        odd = AddLaneProducts(x + i + TLanes.Count, y + i + TLanes.Count, odd);
                        even = AddLaneProducts(x + i + 2 * TLanes.Count, y + i + 2 * TLanes.Count, even);
                        odd = AddLaneProducts(x + i + 3 * TLanes.Count, y + i + 3 * TLanes.Count, odd);
                    }
                    sums[row * columns + column] += TLanes.Sum(TLanes.Add(even, odd));
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static TVector AddLaneProducts(float* left, float* right, TVector sum) =>
        TLanes.MultiplyAdd(TLanes.Load(left), TLanes.Load(right), sum);

    /// <summary>Four rows of a product. Where fewer are left, the last is read in place of the others.</summary>
    [MethodImpl(Jit.Loop)]
    private static void AddStrip(
        float* left, nint rowStride, nint step, float* right, nint columns, nint depth, nint rows, float* result)
    {
        nint second = Math.Min(1, rows - 1), third = Math.Min(2, rows - 1), fourth = Math.Min(3, rows - 1);
        nint offset1 = second * rowStride, offset2 = third * rowStride, offset3 = fourth * rowStride;
        int other = TakesPairs ? TLanes.Count : 0;
        for (nint column = 0; column < columns; column += PairLength)
        {
            TVector s00 = default, s01 = default, s10 = default, s11 = default;
            TVector s20 = default, s21 = default, s30 = default, s31 = default;
            float* a = left, end = right + depth * columns;
            for (float* b = right + column; b < end; b += columns, a += step)
            {
                TVector b0 = TLanes.Load(b), b1 = TLanes.Load(b + other);
                AddRow(TLanes.Broadcast(a[0]), b0, b1, ref s00, ref s01);
                AddRow(TLanes.Broadcast(a[offset1]), b0, b1, ref s10, ref s11);
                AddRow(TLanes.Broadcast(a[offset2]), b0, b1, ref s20, ref s21);
                AddRow(TLanes.Broadcast(a[offset3]), b0, b1, ref s30, ref s31);
            }

            AddPair(result + column, s00, s01);
            if (rows > 1)
                AddPair(result + column + columns, s10, s11);
            if (rows > 2)
                AddPair(result + column + 2 * columns, s20, s21);
            if (rows > 3)
                AddPair(result + column + 3 * columns, s30, s31);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddRow(TVector factor, TVector first, TVector second, ref TVector sum0, ref TVector sum1)
    {
        sum0 = TLanes.MultiplyAdd(factor, first, sum0);
        if (TakesPairs)
            sum1 = TLanes.MultiplyAdd(factor, second, sum1);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddPair(float* target, TVector first, TVector second)
    {
        TLanes.Store(TLanes.Add(TLanes.Load(target), first), target);
        if (TakesPairs)
            TLanes.Store(TLanes.Add(TLanes.Load(target + TLanes.Count), second), target + TLanes.Count);
    }
}
