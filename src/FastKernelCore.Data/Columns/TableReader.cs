using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>
/// One pass over a <see cref="Table"/>: the rows of any format without their totals, each cell by its notation.
/// </summary>
internal sealed class TableReader : IDisposable
{
    private const long ExactWholeNumbers = 1L << 53;
    private readonly Table _table;
    private readonly RecordReader _records;
    private readonly int[] _withNumericMarks;
    private readonly double[]? _marked;
    private long _record, _summaries;
    private (long Line, string Text) _firstSummary;

    public TableReader(Table table)
    {
        _table = table;
        List<int> columns = [];
        for (int i = 0; i < table.Notations.Length; i++)
        {
            if (table.Notations[i].HasNumericMarks)
                columns.Add(i);
        }
        _withNumericMarks = [.. columns];
        _marked = columns.Count > 0 ? new double[table.Layout.Width] : null;
        _records = table.Layout.Open();
    }

    /// <summary>The current row, with NaN for each cell that is not a plain number.</summary>
    public ReadOnlySpan<double> Numbers => _marked is null ? _records.Numbers : _marked;

    public long Line => _records.Line;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        while (_records.Read())
        {
            _record++;
            ReadOnlySpan<double> numbers = _records.Numbers;
            if ((double.IsNaN(numbers[0]) || double.IsNaN(numbers[^1])) && SkipsSummary())
                continue;
            if (_marked is not null)
                Unmark(numbers, _marked);
            return true;
        }
        return _records.DoubtfulNumber is not string text ? false : throw _table.Layout.Input.Error(
            $"the point in {Wording.Quote(text)} may group thousands, since other numbers have a decimal comma; "
            + "give DataOptions.DecimalComma = false|true.");
    }

    /// <summary>A cell of the current row, trimmed; valid until the next call.</summary>
    public ReadOnlySpan<char> Text(int column) => _records.Text(column);

    /// <inheritdoc cref="RecordReader.Parse"/>
    public double Parse(ReadOnlySpan<char> text) => _records.Parse(text);

    public bool IsGap(int column) => IsGap(column, Text(column));

    public bool IsGap(int column, ReadOnlySpan<char> text) =>
        _table.Notations[column].IsGap(text)
        || (_marked is not null && _table.Notations[column].IsGap(_records.Numbers[column]))
        || (!_table.Layout.HoldsText && double.IsNaN(_records.Numbers[column]));

    /// <summary>The value of a cell that is not a plain number, in a column that holds numbers; or NaN.</summary>
    public double Amount(int column, ReadOnlySpan<char> text) =>
        _table.Notations[column].Time != TimeNotation.None
            ? TimeText.Seconds(text, _table.Notations[column].Time) ?? double.NaN
        : _table.Notations[column] is { HoldsNumbers: true } notation
        && notation.AmountOf(text, _table.Layout.Names[column]) is Amount amount
            ? _records.Parse(amount.Digits) * (amount.Negative ? -1 : 1)
            : double.NaN;

    /// <summary>Whether the current row has a missing value in one of <paramref name="columns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool LacksAny(int[] columns)
    {
        ReadOnlySpan<double> numbers = Numbers;
        foreach (int column in columns)
        {
            if (double.IsNaN(numbers[column]) && IsGap(column))
                return true;
        }
        return false;
    }

    /// <summary>A key for the cell's value, the same in every run; 7 and 7.0 share one. A gap has one of its own.</summary>
    public long Key(int column)
    {
        double number = Numbers[column];
        if (Math.Abs(number) < ExactWholeNumbers)
            return BitConverter.DoubleToInt64Bits(number + 0.0);

        // These bits are those of a NaN, so no number has them.
        if (IsGap(column))
            return -_table.EarlierRecords - _record;

        // FNV-1a.
        ulong hash = 0xCBF29CE484222325;
        foreach (char c in Text(column))
            hash = (hash ^ c) * 0x100000001B3;
        return (long)hash;
    }

    public void Report(List<string> warnings)
    {
        _records.Report(warnings);
        if (_summaries > 0)
        {
            warnings.Add($"Left out {Wording.Count(_summaries, "row")} of totals, notes or repeated names, first "
                + $"{(_firstSummary.Text is "" ? "the sums" : Wording.Quote(_firstSummary.Text))} on "
                + $"{_table.Layout.Input.LineName} {_firstSummary.Line}; DataOptions.KeepTotals keeps them.");
        }
    }

    public void Dispose() => _records.Dispose();

    private bool SkipsSummary()
    {
        if (_table.Summaries?.LabelOf(_records, _record) is not string label)
            return false;
        if (_summaries++ == 0)
            _firstSummary = (Line, label);
        return true;
    }

    private void Unmark(ReadOnlySpan<double> numbers, double[] marked)
    {
        numbers.CopyTo(marked);
        foreach (int column in _withNumericMarks)
            marked[column] = _table.Notations[column].IsGap(marked[column]) ? double.NaN : marked[column];
    }
}
