using System.Text;

namespace FastKernelCore.Data;

/// <summary>Steps through the rows of one column, with one page in memory.</summary>
/// <param name="column">The column.</param>
/// <param name="trained">The model's column that it is scored as, if any.</param>
internal sealed class ParquetColumn(ParquetField column, SchemaColumn? trained)
{
    private readonly List<ArraySegment<byte>> _dictionary = [];
    private IEnumerator<ParquetPages.Page>? _pages;
    private ParquetPages.Page? _page;
    private RunLengths? _levels;
    private NextValue? _values;
    private long _leftInChunk;
    private int _leftInPage;
    private ArraySegment<byte>? _value;
    private char[] _characters = [];

    public string Name => column.Name;

    /// <summary>The current value, trimmed and valid until the next call; empty for null.</summary>
    public ReadOnlySpan<char> Text()
    {
        if (_value is not ArraySegment<byte> value)
            return [];
        if (column.Type.IsTime)
            return TimeCells.AsTrained(column.Type.Text(value), trained);
        if (column.Type.Kind != ParquetType.Meaning.Text)
            return column.Type.Text(value);
        if (_characters.Length < value.Count)
            _characters = new char[value.Count];
        return _characters.AsSpan(0, Encoding.UTF8.GetChars(value.AsSpan(), _characters)).Trim();
    }

    public void StartChunk(IEnumerable<ParquetPages.Page> pages, long rows)
    {
        _pages = pages.GetEnumerator();
        _leftInChunk = rows;
        _dictionary.Clear();
    }

    /// <summary>Steps to the next row, and returns its number or NaN.</summary>
    /// <param name="reader">Parses a number that is stored as text.</param>
    public double Next(RecordReader reader)
    {
        while (_leftInPage == 0)
            TurnPage();
        _leftInPage--;
        int level = _levels?.Next() ?? 0;
        _value = null;
        if (level < column.MaxLevel)
            return double.NaN;

        // Only now, since a page of nulls may lack even its encoding's header.
        _values ??= PageValues.Open(_page!.Encoding, _page.Values, column, _dictionary);
        ArraySegment<byte> value = _values();
        if (level > column.MaxLevel || (column.Width > 0 && value.Count != column.Width))
            throw new InvalidDataException("A value does not fit its column.");
        _value = value;
        if (column.Type.Kind != ParquetType.Meaning.Text)
            return column.Type.Number(value);
        return value is [] or [>= (byte)'A' and <= (byte)'z', ..] ? double.NaN : reader.Parse(Text());
    }

    private void TurnPage()
    {
        _pages!.MoveNext();
        _page = _pages.Current;
        if (_page.IsDictionary)
        {
            NextValue entries = PageValues.Open(_page.Encoding, _page.Values, column, []);
            _dictionary.Clear();
            for (int i = 0; i < _page.Count; i++)
                _dictionary.Add(entries());
            return;
        }
        if (_page.Count < 0 || _page.Count > _leftInChunk)
            throw new InvalidDataException("A page does not fit its column.");
        _leftInChunk -= _page.Count;
        _leftInPage = _page.Count;
        _levels = column.MaxLevel > 0 ? new RunLengths(_page.Levels, int.Log2(column.MaxLevel) + 1) : null;
        _values = null;
    }
}
