using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Every column's vectors, packed in float, and the sum of those of a row: its point.</summary>
/// <remarks>A row's length is not checked here. It may hold NaN, for a gap, but no infinity.</remarks>
internal sealed unsafe partial class ColumnStore
{
    /// <summary>The most dimensions of a point, which lives on the stack.</summary>
    public const int MaxDimensions = 64;

    /// <summary>With more curves than this, it pays to skip the cells that are 0, if most usually are.</summary>
    private const int MinSparseCurves = 256;

    /// <summary>More curves than this come from sparse data, and are not worth the memory of short ones.</summary>
    private const int MaxShortCurves = 2048;

    private readonly PinnedMemory _memory = new();
    private readonly ShortCurves _shortCurves;
    private readonly SparsePoint _sparse;
    private readonly PackedColumn* _levels, _levelsEnd, _longCurves, _longCurvesEnd;
    private readonly bool _skipsZeros;

    /// <param name="tables">In the order of their inputs.</param>
    /// <param name="typical">A compact row of medians and commonest levels.</param>
    /// <param name="features">The values in a wide row.</param>
    /// <param name="dimensions">A multiple of 16, up to <see cref="MaxDimensions"/>.</param>
    public ColumnStore(ColumnTable[] tables, double[] typical, int features, int dimensions)
    {
        Dimensions = dimensions;
        PackedColumn[] packed = Pack(tables);
        _sparse = new SparsePoint(Pin(packed, out _), packed.Length, typical.Length, dimensions, _memory);

        bool IsShort(ColumnTable table) => tables.Length <= MaxShortCurves && ShortCurves.Suits(table);
        PackedColumn[] others = [.. packed.Where((_, place) => !IsShort(tables[place]))];
        _shortCurves = new ShortCurves(tables.Where(IsShort), dimensions, _memory);
        _levels = Pin(Array.FindAll(others, column => column.HoldsLevels), out _levelsEnd);
        _longCurves = Pin(Array.FindAll(others, column => !column.HoldsLevels), out _longCurvesEnd);

        bool hasOnlyNumbers = typical.Length == features && _levels == _levelsEnd;
        bool isMostlyZero = 10 * tables.Count(table => typical[table.Input] == 0) >= 9 * tables.Length;
        _skipsZeros = hasOnlyNumbers && isMostlyZero && tables.Length > MinSparseCurves;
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
            _sparse.OfRow<TVector, TLanes, TInput>(row, length, point);
            return;
        }

        nint dimensions = Dimensions;
        for (nint d = 0; d < dimensions; d += PointSum<TVector, TLanes>.Length)
        {
            PointSum<TVector, TLanes> sum = default;
            for (PackedColumn* column = _levels; !TForm.IsWide && column < _levelsEnd; column++)
            {
                nint level = column->LevelOf(double.CreateTruncating(row[column->Input]));
                sum.Add(column->Vectors + dimensions * level + d);
            }
            sum.Store(point + d);
        }
        if (TForm.IsWide && _levels < _levelsEnd)
            AddWideLevels<TVector, TLanes, TInput>(row, point);
        if (_longCurves < _longCurvesEnd)
            AddLongCurves<TVector, TLanes, TInput, TForm>(row, point);
        _shortCurves.AddTo<TVector, TLanes, TInput, TForm>(row, point);
    }

    /// <inheritdoc cref="SparsePoint.OfCells"/>
    [MethodImpl(Jit.Inline)]
    public void Embed<TVector, TLanes>(ReadOnlySpan<int> inputs, ReadOnlySpan<double> values, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float> => _sparse.OfCells<TVector, TLanes>(inputs, values, point);

    [MethodImpl(Jit.Loop)]
    private void AddLongCurves<TVector, TLanes, TInput, TForm>(TInput* row, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TForm : struct, IRowForm
    {
        nint dimensions = Dimensions;
        for (PackedColumn* column = _longCurves; column < _longCurvesEnd; column++)
        {
            double value = double.CreateTruncating(row[TForm.IsWide ? column->Feature : column->Input]);
            float* vector = column->Vectors + dimensions * column->Find(value, out float fraction);

            // The last vector has none after it.
            float* next = vector + (fraction == 0 ? 0 : dimensions);
            for (nint d = 0; d < dimensions; d += PointSum<TVector, TLanes>.Length)
            {
                PointSum<TVector, TLanes> sum = default;
                sum.AddScaled(1 - fraction, vector + d);
                sum.AddScaled(fraction, next + d);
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

    private PackedColumn[] Pack(ColumnTable[] tables)
    {
        var columns = new PackedColumn[tables.Length];
        double* knots = _memory.Allocate<double>(tables.Sum(table => (long)table.Knots.Length));
        float* vectors = _memory.Allocate<float>(tables.Sum(table => (long)table.Vectors.Length));
        foreach ((int place, ColumnTable table) in tables.Index())
        {
            columns[place] = new PackedColumn(table, Dimensions, knots, vectors);
            knots += table.Knots.Length;
            vectors += table.Vectors.Length;
        }
        return columns;
    }

    private PackedColumn* Pin(PackedColumn[] columns, out PackedColumn* end)
    {
        PackedColumn* first = _memory.Allocate<PackedColumn>(columns.Length);
        columns.CopyTo(new Span<PackedColumn>(first, columns.Length));
        end = first + columns.Length;
        return first;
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
