using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Gathers the rows of one reader into blocks of columns, each of bounded size.</summary>
internal sealed class BlockBuilder
{
    // The arrays of 8,192 numbers stay off the large object heap.
    private const int MaxRows = 8192, FirstRows = 256, MaxCells = 1 << 20, MaxCharacters = 8 << 20;

    // In a wider file, a look at the first rows' texts would cost more than it could save.
    private const int MaxProbedColumns = 1024;

    private readonly Layout _layout;
    private readonly IReadOnlySet<int> _asText;
    private readonly ColumnBuilder?[] _columns;
    private readonly int[] _dense;
    private readonly int _maxRows;
    private TextProbe? _probe;
    private SparseBuilder? _sparse;
    private long[] _lines = [];
    private int _capacity;
    private long _characters;

    /// <param name="layout">The file.</param>
    /// <param name="asText">The columns whose numbers come with their text.</param>
    /// <param name="probe">Picks more such columns from the first block; null for none.</param>
    public BlockBuilder(Layout layout, IReadOnlySet<int> asText, TextProbe? probe)
    {
        _layout = layout;
        _asText = asText;
        _dense = [.. Enumerable.Range(0, layout.Width).Where(column => !IsSparse(column))];
        _probe = _dense.Length <= MaxProbedColumns ? probe : null;
        _columns = new ColumnBuilder?[layout.Width];
        foreach (int column in _dense)
            _columns[column] = new ColumnBuilder { KeepsTexts = _probe is not null || asText.Contains(column) };
        _maxRows = Math.Clamp(MaxCells / _dense.Length, 8, MaxRows);
        _capacity = Math.Min(FirstRows, _maxRows);
    }

    public int Count { get; private set; }

    public bool IsFull => Count == _capacity || _characters > MaxCharacters || _sparse?.Cells > MaxCells;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RecordReader reader)
    {
        if (Count == 0)
            Start();
        int row = Count++;
        int characters = 0;
        _lines[row] = reader.Line;
        ReadOnlySpan<double> numbers = reader.Numbers;
        bool holdsText = _layout.HoldsText;
        foreach (int column in _dense)
        {
            if (holdsText || !double.IsNaN(numbers[column]))
                characters += _columns[column]!.Set(row, numbers[column], reader, column);
            else
                _columns[column]!.SetGap(row);
        }
        _characters += characters;
        if (_sparse is not null)
            AddSparse(reader, _sparse);
    }

    /// <summary>The rows since the last block. There must be at least one.</summary>
    public CellBlock Take()
    {
        CellColumn?[] columns = Array.ConvertAll(_columns, column => column?.Take(Count));
        if (_probe is not null && IsFull)
            DropUnneededTexts(columns, _probe);
        var block = new CellBlock(_lines[..Count], columns, _sparse?.Build("cells", _layout.Width));
        _probe = null;
        _capacity = Math.Min(8 * _capacity, _maxRows);
        _characters = 0;
        _sparse = null;
        Count = 0;
        return block;
    }

    /// <summary>In the first block all numbers keep their texts. From here on, only those that need them do.</summary>
    private void DropUnneededTexts(CellColumn?[] columns, TextProbe needsTexts)
    {
        foreach (int column in _dense)
        {
            CellColumn cells = columns[column]!;
            if (_asText.Contains(column) || needsTexts(column, cells))
                continue;
            _columns[column]!.KeepsTexts = false;
            columns[column] = cells.WithoutTextsOfNumbers();
        }
    }

    private bool IsSparse(int column)
    {
        // The last column is the usual target, and so stays dense.
        if (!_layout.IsSparse || column == _layout.Width - 1 || _asText.Contains(column))
            return false;
        return !_layout.HoldsText || _layout.Declarations?[column] is { IsNumeric: true } or { IsTwoNumbers: true };
    }

    private void Start()
    {
        if (_lines.Length < _capacity)
            _lines = new long[_capacity];
        foreach (int column in _dense)
            _columns[column]!.Start(_capacity);
        _sparse = _dense.Length < _layout.Width ? new SparseBuilder() : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSparse(RecordReader reader, SparseBuilder sparse)
    {
        ReadOnlySpan<double> numbers = reader.Numbers;
        List<int>? filled = reader.Filled;
        for (int i = 0; i < (filled?.Count ?? numbers.Length); i++)
        {
            int column = filled?[i] ?? i;
            if (_columns[column] is not null)
                continue;
            if (!double.IsFinite(numbers[column]) && !Notation.PlainNumbers.IsGap(reader.Text(column)))
                throw _layout.NotANumber(reader.Line, column, reader.Text(column).ToString(), "");
            sparse.Add(column, numbers[column]);
        }
        sparse.EndRow();
    }
}
