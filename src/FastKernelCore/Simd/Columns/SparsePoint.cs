using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastKernelCore;

/// <summary>The point of a row that is mostly 0: that of all zeros, corrected for each other cell.</summary>
internal readonly unsafe struct SparsePoint
{
    /// <summary>The cells whose zeros one mask holds.</summary>
    private const int MaskBits = 64;

    private readonly PackedColumn* _columns;

    /// <summary>For each column, its vector at 0; and last, their sum.</summary>
    private readonly float* _zeroVectors;

    /// <summary>For each column, what a 1 in place of 0 adds: most sparse cells are 1, and need no search.</summary>
    private readonly float* _changesAtOne;

    /// <summary>For each input, the place of its first column among all; and then their number.</summary>
    private readonly int* _firstColumns;

    private readonly nint _dimensions, _count;

    /// <param name="columns">In the order of their inputs.</param>
    /// <param name="count">Their number.</param>
    /// <param name="inputs">The values in a compact row.</param>
    /// <param name="dimensions">Of the vectors.</param>
    /// <param name="memory">Must outlive every use.</param>
    public SparsePoint(PackedColumn* columns, int count, int inputs, int dimensions, PinnedMemory memory)
    {
        _columns = columns;
        _count = count;
        _dimensions = dimensions;
        _firstColumns = memory.Allocate<int>(inputs + 1L);
        for (int column = 0; column < count; column++)
            _firstColumns[columns[column].Input + 1]++;
        for (int input = 0; input < inputs; input++)
            _firstColumns[input + 1] += _firstColumns[input];

        // Summed in double, since there may be thousands.
        double[] sum = new double[dimensions];
        _zeroVectors = memory.Allocate<float>((count + 1L) * dimensions);
        _changesAtOne = memory.Allocate<float>((long)count * dimensions);
        for (nint column = 0; column < count; column++)
        {
            float* atZero = _zeroVectors + column * dimensions;
            float* change = _changesAtOne + column * dimensions;
            WriteVector(columns + column, 0, dimensions, atZero);
            WriteVector(columns + column, 1, dimensions, change);
            for (int d = 0; d < dimensions; d++)
            {
                sum[d] += atZero[d];
                change[d] -= atZero[d];
            }
        }
        for (int d = 0; d < dimensions; d++)
            _zeroVectors[_count * dimensions + d] = (float)sum[d];
    }

    /// <summary>The point of a compact row that is 0 but at some inputs.</summary>
    [MethodImpl(Jit.Loop)]
    public void OfCells<TVector, TLanes>(ReadOnlySpan<int> inputs, ReadOnlySpan<double> values, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
    {
        for (nint d = 0; d < _dimensions; d += PointSum<TVector, TLanes>.Length)
        {
            PointSum<TVector, TLanes> sum = default;
            sum.Add(_zeroVectors + _count * _dimensions + d);
            for (int cell = 0; cell < inputs.Length; cell++)
            {
                if (values[cell] != 0)
                    ReplaceZero(inputs[cell], values[cell], d, ref sum);
            }
            sum.Store(point + d);
        }
    }

    /// <summary>The point of a whole compact row.</summary>
    [MethodImpl(Jit.Loop)]
    public void OfRow<TVector, TLanes, TInput>(TInput* row, int length, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        for (nint d = 0; d < _dimensions; d += PointSum<TVector, TLanes>.Length)
        {
            PointSum<TVector, TLanes> sum = default;
            sum.Add(_zeroVectors + _count * _dimensions + d);
            for (int first = 0; first < length; first += MaskBits)
            {
                ulong nonzero = Nonzero(row + first, Math.Min(length - first, MaskBits));
                for (; nonzero != 0; nonzero &= nonzero - 1)
                {
                    int input = first + BitOperations.TrailingZeroCount(nonzero);
                    ReplaceZero(input, double.CreateTruncating(row[input]), d, ref sum);
                }
            }
            sum.Store(point + d);
        }
    }

    private static void WriteVector(PackedColumn* column, double value, int dimensions, float* result)
    {
        float* vector = column->Vectors + dimensions * column->Locate(value, out float fraction);
        for (int d = 0; d < dimensions; d++)
            result[d] = vector[d] + (fraction == 0 ? 0 : fraction * (vector[dimensions + d] - vector[d]));
    }

    /// <summary>One bit for each cell. A branch for each would be mispredicted at every cell that is set.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong Nonzero<TInput>(TInput* cells, int count)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        ulong zero = 0;
        int cell = 0;
        int lanes = Vector256<TInput>.Count;
        for (; Vector256.IsHardwareAccelerated && cell <= count - lanes; cell += lanes)
            zero |= (ulong)Vector256.IsZero(Vector256.Load(cells + cell)).ExtractMostSignificantBits() << cell;
        for (; cell < count; cell++)
            zero |= (ulong)Unsafe.BitCast<bool, byte>(TInput.IsZero(cells[cell])) << cell;
        return ~zero & (ulong.MaxValue >> (MaskBits - count));
    }

    /// <summary>Corrects the dimensions from <paramref name="d"/> on for one cell.</summary>
    [MethodImpl(Jit.Inline)]
    private void ReplaceZero<TVector, TLanes>(int input, double value, nint d, ref PointSum<TVector, TLanes> sum)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
    {
        for (nint column = _firstColumns[input]; column < _firstColumns[input + 1]; column++)
        {
            if (value == 1)
            {
                sum.Add(_changesAtOne + column * _dimensions + d);
                continue;
            }
            float* vector = _columns[column].Vectors + _dimensions * _columns[column].Locate(value, out float fraction);
            PointSum<TVector, TLanes> change = default;
            change.AddScaled(-1, _zeroVectors + column * _dimensions + d);
            change.AddScaled(1 - fraction, vector + d);
            if (fraction != 0)
                change.AddScaled(fraction, vector + _dimensions + d);
            sum.Add(change);
        }
    }
}
