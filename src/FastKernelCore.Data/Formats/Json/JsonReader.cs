using System.Text.Json;

namespace FastKernelCore.Data;

/// <summary>Reads JSON records as rows. Null and an absent key are missing values.</summary>
internal sealed class JsonReader : CellReader
{
    private readonly Input _input;
    private readonly JsonFramer _framer;
    private readonly JsonFlattener _flattener;
    private readonly string[] _paths;
    private readonly Dictionary<string, int> _columns;
    private readonly bool[] _isSet;
    private bool _skipsFirst;
    private int _expected;

    public JsonReader(Input input, bool inArray, string[] paths, bool skipsFirst, bool? decimalComma)
        : base(paths.Length, decimalComma)
    {
        _input = input;
        _paths = paths;
        _skipsFirst = skipsFirst;
        _columns = paths.Index().ToDictionary(path => path.Item, path => path.Index, StringComparer.Ordinal);
        _isSet = new bool[paths.Length];
        _flattener = new JsonFlattener(input, Set);
        _framer = new JsonFramer(input, inArray);
    }

    public override long Line => _framer.Place;

    public override bool Read()
    {
        if (_skipsFirst)
            _framer.Read();
        _skipsFirst = false;
        _expected = 0;
        if (!_framer.Read())
            return false;
        StartRow();
        Array.Clear(_isSet);
        _flattener.Walk(_framer.Current, Line);
        return true;
    }

    public override void Dispose()
    {
        _framer.Dispose();
        base.Dispose();
    }

    private void Set(ReadOnlySpan<char> path, JsonTokenType type, ReadOnlySpan<byte> value)
    {
        // Most records keep one order, which spares the lookup.
        int column = _expected;
        bool isExpected = column < _paths.Length && path.SequenceEqual(_paths[column]);
        if (!isExpected && !_columns.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(path, out column))
            throw _input.Error("the file changed while it was being read.");
        if (_isSet[column])
            throw _input.Error(Line, $"the record has the key {Wording.Quote(path)} twice.");
        _isSet[column] = true;
        _expected = column + 1;
        if (type == JsonTokenType.Number)
            SetLiteral(column, value);
        else if (type != JsonTokenType.Null)
            SetText(column, value);
    }
}
