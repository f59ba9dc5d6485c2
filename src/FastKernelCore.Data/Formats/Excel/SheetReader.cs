using System.Globalization;

namespace FastKernelCore.Data;

/// <summary>One pass over the rows of a sheet, in which a merged value fills its cells.</summary>
/// <param name="sheet">The cells.</param>
/// <param name="decimalComma">The decimal mark of numbers that are stored as text, if the user has given it.</param>
/// <param name="firstRow">The first below the header; null for a look at all rows, to find that.</param>
/// <param name="trained">For each column, the model's column that it is scored as.</param>
internal sealed class SheetReader(SheetCopy sheet, bool? decimalComma, long? firstRow, SchemaColumn?[] trained)
    : RecordReader(decimalComma)
{
    private readonly IEnumerator<(int Number, List<Cell> Cells)> _rows = sheet.Rows().GetEnumerator();
    private readonly bool _writesComma = decimalComma == true;
    private readonly Cell[] _cells = new Cell[sheet.Width];
    private readonly double[] _numbers = new double[sheet.Width];
    private readonly string?[] _texts = new string?[sheet.Width];

    /// <summary>For each column, the last merged range that began in it.</summary>
    private readonly Merge[] _merges = new Merge[sheet.Width];

    public override ReadOnlySpan<double> Numbers => _numbers;

    public override long Line => _rows.Current.Number;

    public override bool Read()
    {
        while (_rows.MoveNext())
        {
            int filled = Place(_rows.Current.Cells);
            if (sheet.View.Merges.Count > 0)
                FillMerged(_rows.Current.Number, filled);
            if (filled == 0 || Line < firstRow)
                continue;
            for (int i = 0; i < _cells.Length; i++)
                (_numbers[i], _texts[i]) = ValueOf(_cells[i], i < trained.Length ? trained[i] : null);
            return true;
        }
        return false;
    }

    public override ReadOnlySpan<char> Text(int column) =>
        _texts[column] ?? (_writesComma ? Written(_numbers[column], "R") : base.Text(column));

    public override void Dispose()
    {
        _rows.Dispose();
        base.Dispose();
    }

    /// <summary>
    /// Returns how many cells make this a row. Formulas without values alone, as of totals, make none.
    /// </summary>
    private int Place(List<Cell> cells)
    {
        Array.Clear(_cells);
        int filled = 0;
        foreach (Cell cell in cells)
        {
            int column = cell.Column - sheet.Left;
            if (column < 0 || column >= _cells.Length || cell.Kind == CellKind.Uncomputed)
                continue;
            _cells[column] = cell;
            filled++;
        }
        return filled;
    }

    /// <summary>
    /// A title, a note and a header over several columns stay in their first, where they are looked for.
    /// </summary>
    private void FillMerged(int row, int filled)
    {
        for (int column = 0; column < _cells.Length; column++)
        {
            Cell own = _cells[column];
            if (own.HasValue && sheet.View.Merges.TryGetValue((row, own.Column), out (int Row, int Column) last))
                _merges[column] = new Merge(own, last.Row, Math.Min(last.Column - sheet.Left, _cells.Length - 1));
            Merge merge = _merges[column];
            bool standsAlone = filled == (own.Kind == CellKind.Blank ? 0 : 1);
            if (row > merge.LastRow || standsAlone)
                continue;
            int end = row >= firstRow ? Math.Max(column, merge.LastColumn) : column;
            for (int i = column; i <= end; i++)
            {
                if (!_cells[i].HasValue)
                    _cells[i] = merge.Value;
            }
            column = end;
        }
    }

    /// <summary>The text is null for a number, whose text is seldom needed.</summary>
    private (double Number, string? Text) ValueOf(Cell cell, SchemaColumn? column) => cell.Kind switch
    {
        // A cell that shows 12% holds 0.12, but a model that was trained on the text 12% knows it as 12.
        CellKind.Percent when KnowsAsShown(column, cell) => (double.NaN, Shown(cell)),
        CellKind.Number or CellKind.Percent => (cell.Number, null),
        CellKind.Time when !double.IsNaN(cell.Number) && TimeCells.TakesCount(column) => (cell.Number, null),
        CellKind.Time => (double.NaN, TimeCells.AsTrained(cell.Text, column)),
        CellKind.Text => (IsWord(cell.Text) ? double.NaN : Parse(cell.Text), cell.Text),
        _ => (double.NaN, ""),
    };

    private static bool IsWord(string text) => char.IsAsciiLetter(text[0]) && text[0] is not ('i' or 'I');

    private bool KnowsAsShown(SchemaColumn? column, Cell cell) =>
        column?.Notation.Unit == "%" || (column?.Role == SchemaRole.Text && column.IndexOf(Shown(cell)) >= 0);

    private string Shown(Cell cell) => Written(100 * cell.Number, "G15") + "%";

    private string Written(double number, string format) =>
        number.ToString(format, CultureInfo.InvariantCulture).Replace('.', _writesComma ? ',' : '.');

    private readonly record struct Merge(Cell Value, int LastRow, int LastColumn);
}
