using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Finds new levels and far numbers in compact rows. A row without any costs two comparisons a vector.
/// </summary>
internal sealed class RowWatch
{
    private readonly Model _model;
    private readonly Schema _schema;
    private readonly double[] _lows, _highs;

    public RowWatch(Model model, Schema schema)
    {
        _model = model;
        _schema = schema;
        _lows = new double[schema.Inputs.Count];
        _highs = new double[schema.Inputs.Count];
        for (int input = 0; input < _lows.Length; input++)
        {
            // Only a new level is negative.
            (_lows[input], _highs[input]) = schema.Inputs[input].Role == SchemaRole.Text
                ? (0, double.PositiveInfinity)
                : RangeCheck.Near(model, schema.FirstFeatureOf(input));
        }
    }

    /// <summary>Whether every value is a gap or lies within its bounds.</summary>
    [MethodImpl(Jit.Inline)]
    public bool IsUsual(ReadOnlySpan<double> row)
    {
        int i = 0;
        for (; i <= row.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var values = new Vector<double>(row[i..]);
            if (Vector.LessThanAny(values, new(_lows, i)) || Vector.GreaterThanAny(values, new(_highs, i)))
                return false;
        }
        for (; i < row.Length; i++)
        {
            if (row[i] < _lows[i] || row[i] > _highs[i])
                return false;
        }
        return true;
    }

    /// <summary>Counts the row, and writes each value's status unless <paramref name="cells"/> is empty.</summary>
    [MethodImpl(Jit.Loop)]
    public void Describe(ReadOnlySpan<double> row, Span<CellStatus> cells, RowCounts counts)
    {
        if (!cells.IsEmpty)
            Guard.Length(cells.Length, row.Length, nameof(cells));
        bool newLevel = false;
        bool outsideRange = false;
        for (int input = 0; input < row.Length; input++)
        {
            CellStatus status = StatusOf(input, row[input]);
            newLevel |= status == CellStatus.NewCategory;
            outsideRange |= status == CellStatus.OutsideRange;
            if (!cells.IsEmpty)
                cells[input] = status;
        }
        counts.Add(newLevel, outsideRange);
    }

    [MethodImpl(Jit.Inline)]
    private CellStatus StatusOf(int input, double value)
    {
        if (double.IsNaN(value))
            return CellStatus.Missing;
        if (value >= _lows[input] && value <= _highs[input])
            return CellStatus.Usual;
        if (_schema.Inputs[input].Role == SchemaRole.Text)
            return CellStatus.NewCategory;
        return RangeCheck.IsFar(_model, _schema.FirstFeatureOf(input), value)
            ? CellStatus.OutsideRange
            : CellStatus.Usual;
    }
}
