using System.Text;

namespace FastKernelCore.Data;

/// <summary>
/// A sheet's typed cells in a temporary file, so that its slow XML is parsed once for any number of passes.
/// </summary>
internal sealed class SheetCopy
{
    private const int BufferBytes = 1 << 16;
    private readonly Dictionary<int, ColumnCensus> _columns = [];
    private int _rows;

    /// <summary>The copy takes the place of <paramref name="workbook"/>, and is closed with it.</summary>
    public SheetCopy(Input workbook, Sheet sheet)
    {
        string name = $"{workbook.Name}, sheet {Wording.Quote(sheet.Name)}";
        Input = workbook.ConvertTo(name, stream => Write(workbook, sheet, stream));
        Input.LineName = "row";
        int[] filled = [.. _columns.Keys.Where(column => _columns[column].LastRowWithValue > 0)];
        if (filled.Length == 0)
            throw Input.Error("there are no rows.");
        Left = filled.Min();
        Width = filled.Max() + 1 - Left;
        if ((long)_rows * Width > Limits.Cells)
        {
            throw Input.Error(
                $"it spans {_rows} rows and {Width} columns, more than the limit of {Limits.Cells} cells.");
        }
    }

    public Input Input { get; }

    public SheetView View { get; } = new();

    /// <summary>The sheet's first column that holds a value.</summary>
    public int Left { get; }

    public int Width { get; }

    /// <summary>The number of the last row that is not blank.</summary>
    public int LastRow { get; private set; }

    /// <summary>The rows that are hidden and not blank.</summary>
    public int HiddenRows { get; private set; }

    /// <summary>Of a column counted from <see cref="Left"/>.</summary>
    public ColumnCensus CensusOf(int column) => _columns.GetValueOrDefault(Left + column) ?? new();

    /// <summary>The rows that are not blank. The list of cells is used again for the next row.</summary>
    public IEnumerable<(int Number, List<Cell> Cells)> Rows()
    {
        using var reader = new BinaryReader(new BufferedStream(new InputStream(Input), BufferBytes));
        List<Cell> cells = [];
        for (int i = 0; i < _rows; i++)
        {
            int number = reader.ReadInt32();
            cells.Clear();
            for (int count = reader.ReadInt32(); count > 0; count--)
                cells.Add(Cell.Read(reader));
            yield return (number, cells);
        }
    }

    private void Write(Input workbook, Sheet sheet, Stream stream)
    {
        // This encoding replaces half a surrogate pair, where the writer's own would throw.
        using var writer = new BinaryWriter(new BufferedStream(stream, BufferBytes), Encoding.UTF8, leaveOpen: true);
        long characters = 0;
        foreach ((int number, List<Cell> cells) in sheet.Rows(View))
        {
            workbook.Cancellation.ThrowIfCancellationRequested();
            cells.RemoveAll(cell => cell.Kind == CellKind.Blank);
            if (cells.Count == 0)
                continue;
            _rows++;
            LastRow = number;
            if (View.HiddenRows.Contains(number))
                HiddenRows++;
            writer.Write(number);
            writer.Write(cells.Count);
            foreach (Cell cell in cells)
            {
                // Many cells can share one long string.
                characters += cell.Text.Length;
                workbook.RequireUnpackedSize(characters);
                cell.Write(writer);
                if (!_columns.TryGetValue(cell.Column, out ColumnCensus? census))
                {
                    census = new ColumnCensus();
                    _columns.Add(cell.Column, census);
                }
                census.Add(cell, number);
            }
        }
    }

    /// <summary>The kinds of cell in one column, with those of any title and header.</summary>
    public sealed class ColumnCensus
    {
        private int _percentages, _plainNumbers;

        /// <summary>0 if there is none.</summary>
        public int LastRowWithValue { get; private set; }

        public int Uncomputed { get; private set; }

        /// <summary>Whether most of its numbers are shown in percent.</summary>
        public bool ShowsPercent => _percentages > _plainNumbers;

        public void Add(Cell cell, int row)
        {
            if (cell.Kind == CellKind.Uncomputed)
                Uncomputed++;
            else if (cell.Kind == CellKind.Percent)
                _percentages++;
            else if (cell.Kind == CellKind.Number)
                _plainNumbers++;
            if (cell.HasValue)
                LastRowWithValue = row;
        }
    }
}
