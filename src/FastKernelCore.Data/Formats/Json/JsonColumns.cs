using System.Runtime.CompilerServices;
using System.Text.Json;

namespace FastKernelCore.Data;

/// <summary>One pass that gathers the keys of all records, since any record may lack some.</summary>
internal sealed class JsonColumns
{
    private readonly Input _input;
    private readonly Dictionary<string, LinkedListNode<Column>> _byPath = new(StringComparer.Ordinal);
    private readonly LinkedList<Column> _order = [];
    private LinkedListNode<Column>? _previous;
    private long _records;

    private JsonColumns(Input input) => _input = input;

    // Not inlined, so that other formats do not load the parser.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Layout Find(Input input, bool inArray, DataOptions options)
    {
        var found = new JsonColumns(input);
        int depth = found.Gather(inArray);
        Column[] columns = found.InOrder();
        string[] paths = Array.ConvertAll(columns, column => column.Path);

        // Records that are arrays have no keys, but the first may hold the names.
        bool areArrays = Array.TrueForAll(paths, path => path is ['[', >= '0' and <= '9', ..]);
        bool hasHeader = areArrays && (options.Header ?? StartsWithNames(columns));
        string[]? names = areArrays ? null : paths;
        if (hasHeader)
            names = Array.ConvertAll(columns, column => column.FirstText?.Trim() ?? "");
        RecordReader Open(int _) => new JsonReader(input, inArray, paths, hasHeader, options.DecimalComma);
        return new Layout(input, DataFormat.Json, paths.Length, names, Open)
        {
            Warnings = depth > 1 && !areArrays ? ["Nested values became columns, named as in a.b and c[0]."] : [],
        };
    }

    /// <summary>Whether the first record is all words, and some later value is a number.</summary>
    private static bool StartsWithNames(Column[] columns) =>
        Array.TrueForAll(columns, column => column.FirstText is { } text && double.IsNaN(WrittenNumber.Parse(text)))
        && Array.Exists(columns, column => column.HasNumbers);

    /// <summary>Returns the most levels that a record has.</summary>
    private int Gather(bool inArray)
    {
        using var framer = new JsonFramer(_input, inArray);
        var flattener = new JsonFlattener(_input, Add);
        for (; framer.Read(); _records++)
        {
            _previous = null;
            flattener.Walk(framer.Current, framer.Place);
            _previous?.Value.TimesLast += 1;
            Layout.RequireCells(_input, (_records + 1.0) * _order.Count);
        }
        if (_order.Count == 0)
            throw _input.Error("there are no rows.");

        if (_records == 1 && !inArray && flattener.Depth > 1 && WrapsTable())
            throw _input.Error($"this is one JSON object that holds others. {JsonSniffer.Advice}");
        return flattener.Depth;
    }

    /// <summary>Whether the only record holds a table's rows or its columns, rather than being one row.</summary>
    private bool WrapsTable()
    {
        string[] paths = [.. _order.Select(column => column.Path)];
        bool listsRows = paths.Any(path =>
            path.Contains("].", StringComparison.Ordinal) || path.Contains("][", StringComparison.Ordinal));
        bool hasPlainValue = paths.Any(path => !path.AsSpan().ContainsAny('.', '['));
        bool numbersValues = paths.Any(path => path is [.., '.', >= '0' and <= '9'] or [.., ']']);
        return listsRows || (numbersValues && !hasPlainValue);
    }

    private void Add(ReadOnlySpan<char> path, JsonTokenType type, ReadOnlySpan<byte> value)
    {
        if (!_byPath.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(path, out LinkedListNode<Column>? node))
        {
            string? firstText = _records == 0 && type != JsonTokenType.Null ? RecordReader.TextOf(value) : null;
            node = Insert(new Column(path.ToString()) { FirstText = firstText });
        }
        node.Value.HasNumbers |= type == JsonTokenType.Number;
        _previous = node;
    }

    /// <summary>A new key goes after the key that it follows in its record.</summary>
    private LinkedListNode<Column> Insert(Column column)
    {
        if (_order.Count == Limits.Columns)
            throw _input.Error($"there are more keys than the limit of {Limits.Columns} columns. {JsonSniffer.Advice}");
        LinkedListNode<Column> node = _previous is null ? _order.AddFirst(column) : _order.AddAfter(_previous, column);
        _byPath[column.Path] = node;
        return node;
    }

    /// <summary>The key that ends the most records comes last, so that a stray key is not the target.</summary>
    private Column[] InOrder()
    {
        Column last = _order.MaxBy(column => column.TimesLast)!;
        return last.Path is ['[', ..] ? [.. _order] : [.. _order.Where(column => column != last), last];
    }

    private sealed class Column(string path)
    {
        public string Path => path;

        public string? FirstText { get; init; }

        public bool HasNumbers { get; set; }

        public long TimesLast { get; set; }
    }
}
