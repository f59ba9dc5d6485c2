using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Every column's vectors, packed in float, and the sum of those of a row: its point.</summary>
/// <remarks>A row's length is not checked here. It may hold NaN, for a gap, but no infinity.</remarks>
internal sealed unsafe partial class ColumnStore
{
    /// <summary>The most dimensions of a point, which lives on the stack.</summary>
    public const int MaxDimensions = 64;

    /// <summary>A model with more curves is one of sparse data, so it looks only at the cells that are not 0.</summary>
    private const int MaxDenseCurves = 2048;

    // The arrays are pinned, and the pointers are into them.
    private readonly List<object> _memory = [];
    private readonly ShortCurve* _shortCurves, _shortCurvesEnd;
    private readonly PackedColumn* _levels, _levelsEnd, _longCurves, _longCurvesEnd, _all;
    private readonly float* _pointOfZeros;

    /// <summary>For each input, the place of its first table among all; and then their number.</summary>
    private readonly int[] _firstTables;

    private readonly bool[] _holdsLevels;
    private readonly bool _skipsZeros;

    /// <param name="tables">In the order of their inputs.</param>
    /// <param name="inputs">The values in a compact row.</param>
    /// <param name="features">Those in a wide row.</param>
    /// <param name="dimensions">A multiple of 16, up to <see cref="MaxDimensions"/>.</param>
    public ColumnStore(ColumnTable[] tables, int inputs, int features, int dimensions)
    {
        Dimensions = dimensions;
        _holdsLevels = Array.ConvertAll(tables, table => table.Knots.Length == 0);
        _skipsZeros = tables.Length > MaxDenseCurves && inputs == features && !_holdsLevels.Contains(true);
        _firstTables = new int[inputs + 1];
        foreach (ColumnTable table in tables)
            _firstTables[table.Input + 1]++;
        for (int input = 0; input < inputs; input++)
            _firstTables[input + 1] += _firstTables[input];

        _all = Pack(tables);
        ILookup<bool, int> isShort = Enumerable.Range(0, _skipsZeros ? 0 : tables.Length)
            .ToLookup(t => ShortCurve.Suits(tables[t]));
        _shortCurves = PackShort([.. isShort[true].Select(t => tables[t])]);
        _shortCurvesEnd = _shortCurves + isShort[true].Count();
        _levels = Copy([.. isShort[false].Where(t => _holdsLevels[t])], out _levelsEnd);
        _longCurves = Copy([.. isShort[false].Where(t => !_holdsLevels[t])], out _longCurvesEnd);

        // Summed in double, since there may be thousands.
        double[] sum = new double[dimensions];
        for (int t = 0; t < tables.Length; t++)
        {
            float* vector = Locate(t, 0, out float fraction);
            for (int d = 0; d < dimensions; d++)
                sum[d] += vector[d] + (fraction == 0 ? 0 : (double)fraction * (vector[d + dimensions] - vector[d]));
        }
        _pointOfZeros = Allocate<float>(dimensions);
        for (int d = 0; d < dimensions; d++)
            _pointOfZeros[d] = (float)sum[d];
    }

    public int Dimensions { get; }

    /// <summary>The points of wide rows, in either precision.</summary>
    public void Apply<TInput, T>(ReadOnlySpan<TInput> rows, int features, Span<T> points)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        float* point = stackalloc float[MaxDimensions];
        fixed (TInput* first = rows)
        {
            for (int row = 0; row < rows.Length / features; row++)
            {
                var work = new OnePoint<TInput, WideForm>(this, first + (nint)row * features, features, point);
                Lanes.Run<float, OnePoint<TInput, WideForm>>(ref work);
                for (int d = 0; d < Dimensions; d++)
                    points[row * Dimensions + d] = T.CreateTruncating(point[d]);
            }
        }
        GC.KeepAlive(this);
    }

    /// <summary>The point of a compact row.</summary>
    [MethodImpl(Jit.Hot)]
    public void EmbedCompact(ReadOnlySpan<double> row, Span<float> point)
    {
        fixed (double* values = row)
        fixed (float* sums = point[..Dimensions])
        {
            var work = new OnePoint<double, CompactForm>(this, values, row.Length, sums);
            Lanes.Run<float, OnePoint<double, CompactForm>>(ref work);
        }
        GC.KeepAlive(this);
    }

    [MethodImpl(Jit.Loop)]
    public void Embed<TVector, TLanes, TInput, TForm>(TInput* row, int length, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TForm : struct, IRowForm
    {
        if (_skipsZeros)
        {
            EmbedNonzero<TVector, TLanes, TInput>(row, length, point);
            return;
        }

        nint dimensions = Dimensions;
        for (nint d = 0; d < dimensions; d += PointSum<TVector, TLanes>.Length)
        {
            PointSum<TVector, TLanes> sum = default;
            for (ShortCurve* curve = _shortCurves, end = _shortCurvesEnd; curve < end; curve++)
            {
                double value = double.CreateTruncating(row[TForm.IsWide ? curve->Feature : curve->Input]);
                if (double.IsNaN(value))
                {
                    sum.Add(curve->Segments + 2 * dimensions * curve->Knots + d);
                    continue;
                }
                float* segment = curve->Segments + 2 * dimensions * ShortCurve.Find(curve, value, out float beyond) + d;
                sum.AddLine(segment, beyond, segment + dimensions);
            }
            for (PackedColumn* column = _longCurves; column < _longCurvesEnd; column++)
            {
                double value = double.CreateTruncating(row[TForm.IsWide ? column->Feature : column->Input]);
                float* vector = column->Vectors + dimensions * column->Find(value, out float fraction) + d;
                sum.AddScaled(1 - fraction, vector);
                if (fraction != 0)
                    sum.AddScaled(fraction, vector + dimensions);
            }
            if (!TForm.IsWide)
            {
                for (PackedColumn* column = _levels; column < _levelsEnd; column++)
                {
                    nint level = column->LevelOf(double.CreateTruncating(row[column->Input]));
                    sum.Add(column->Vectors + dimensions * level + d);
                }
            }
            sum.Store(point + d);
        }

        // Apart from the sums above, since a call would push them out of their registers.
        if (TForm.IsWide && _levels < _levelsEnd)
            AddWideLevels<TVector, TLanes, TInput>(row, point);
    }

    /// <summary>The point of a compact row that is 0 but at some inputs.</summary>
    [MethodImpl(Jit.Loop)]
    public void Embed<TVector, TLanes>(ReadOnlySpan<int> inputs, ReadOnlySpan<double> values, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
    {
        Buffer.MemoryCopy(_pointOfZeros, point, Dimensions * sizeof(float), Dimensions * sizeof(float));
        for (int cell = 0; cell < inputs.Length; cell++)
        {
            if (values[cell] != 0)
                ReplaceZero<TVector, TLanes>(inputs[cell], values[cell], point);
        }
    }

    [MethodImpl(Jit.Loop)]
    private void EmbedNonzero<TVector, TLanes, TInput>(TInput* row, int length, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Buffer.MemoryCopy(_pointOfZeros, point, Dimensions * sizeof(float), Dimensions * sizeof(float));
        for (int input = 0; input < length; input++)
        {
            int zeros = sizeof(TInput) == sizeof(long)
                ? new ReadOnlySpan<long>(row + input, length - input).IndexOfAnyExcept(0)
                : new ReadOnlySpan<int>(row + input, length - input).IndexOfAnyExcept(0);
            if (zeros < 0)
                return;
            input += zeros;
            ReplaceZero<TVector, TLanes>(input, double.CreateTruncating(row[input]), point);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void ReplaceZero<TVector, TLanes>(int input, double value, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
    {
        for (int t = _firstTables[input]; t < _firstTables[input + 1]; t++)
        {
            float* added = Locate(t, value, out float fraction), removed = Locate(t, 0, out float zeroFraction);
            float* addedNext = fraction == 0 ? added : added + Dimensions;
            float* removedNext = zeroFraction == 0 ? removed : removed + Dimensions;
            for (int d = 0; d < Dimensions; d += PointSum<TVector, TLanes>.Length)
            {
                PointSum<TVector, TLanes> sum = default;
                sum.AddScaled(1 - fraction, added + d);
                sum.AddScaled(zeroFraction - 1, removed + d);
                sum.AddScaled(fraction, addedNext + d);
                sum.AddScaled(-zeroFraction, removedNext + d);
                sum.Add(point + d);
                sum.Store(point + d);
            }
        }
    }

    /// <summary>In the order of a compact row's sum, so that both forms give the same bits.</summary>
    [MethodImpl(Jit.Loop)]
    private void AddWideLevels<TVector, TLanes, TInput>(TInput* row, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        int dimensions = Dimensions;
        for (PackedColumn* column = _levels; column < _levelsEnd; column++)
        {
            TInput* places = row + column->Feature;
            nint level = TInput.IsNaN(*places) ? column->Levels + 1 : column->LevelOf(places);
            if (level < 0)
            {
                AddShares(column, places, point);
                continue;
            }
            float* vector = column->Vectors + level * dimensions;
            for (int d = 0; d < dimensions; d += TLanes.Count)
                TLanes.Store(TLanes.Add(TLanes.Load(point + d), TLanes.Load(vector + d)), point + d);
        }
    }

    /// <summary>
    /// Shares of several levels, as a gap that was filled with the means has. What is left counts as a new level.
    /// </summary>
    private void AddShares<TInput>(PackedColumn* column, TInput* places, float* point)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        bool isGap = false;
        for (int level = 0; level < column->Levels; level++)
            isGap |= TInput.IsNaN(places[level]);
        float* rest = column->Vectors + (nint)(column->Levels + (isGap ? 1 : 0)) * Dimensions;
        for (int d = 0; d < Dimensions; d++)
        {
            float sum = rest[d];
            for (nint level = 0; level < column->Levels && !isGap; level++)
            {
                sum += Math.Clamp(float.CreateTruncating(places[level]), 0, 1)
                    * (column->Vectors[level * Dimensions + d] - rest[d]);
            }
            point[d] += sum;
        }
    }

    [MethodImpl(Jit.Inline)]
    private float* Locate(int table, double value, out float fraction)
    {
        fraction = 0;
        PackedColumn* column = _all + table;
        nint row = _holdsLevels[table] ? column->LevelOf(value) : column->Find(value, out fraction);
        return column->Vectors + Dimensions * row;
    }

    private PackedColumn* Pack(ColumnTable[] tables)
    {
        PackedColumn* columns = Allocate<PackedColumn>(tables.Length);
        double* knots = Allocate<double>(tables.Sum(table => (long)table.Knots.Length));
        float* vectors = Allocate<float>(tables.Sum(table => (long)table.Vectors.Length));
        for (int t = 0; t < tables.Length; t++)
        {
            columns[t] = new PackedColumn(tables[t], Dimensions, knots, vectors);
            knots += tables[t].Knots.Length;
            vectors += tables[t].Vectors.Length;
        }
        return columns;
    }

    private ShortCurve* PackShort(ColumnTable[] tables)
    {
        ShortCurve* curves = Allocate<ShortCurve>(tables.Length);
        float* segments = Allocate<float>(tables.Sum(table => ShortCurve.SegmentsLength(table, Dimensions)));
        for (int t = 0; t < tables.Length; t++)
        {
            curves[t].Pack(tables[t], Dimensions, segments);
            segments += ShortCurve.SegmentsLength(tables[t], Dimensions);
        }
        return curves;
    }

    private PackedColumn* Copy(int[] tables, out PackedColumn* end)
    {
        PackedColumn* columns = Allocate<PackedColumn>(tables.Length);
        for (int t = 0; t < tables.Length; t++)
            columns[t] = _all[tables[t]];
        end = columns + tables.Length;
        return columns;
    }

    private T* Allocate<T>(long length)
        where T : unmanaged
    {
        ArraySegment<long> memory = Aligned.Allocate<long>(length * sizeof(T) / sizeof(long) + 1);
        _memory.Add(memory.Array!);
        return (T*)Unsafe.AsPointer(ref memory.Array![memory.Offset]);
    }

    private readonly struct OnePoint<TInput, TForm>(ColumnStore store, TInput* row, int length, float* point)
        : IVectorWork<float>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TForm : struct, IRowForm
    {
        public void Run<TVector, TLanes>()
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, float> =>
                store.Embed<TVector, TLanes, TInput, TForm>(row, length, point);
    }
}
