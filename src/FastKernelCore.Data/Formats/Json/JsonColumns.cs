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
        bool arrays = Array.TrueForAll(paths, path => path is ['[', >= '0' and <= '9', ..]);
        bool header = arrays && (options.Header
            ?? (Array.TrueForAll(columns, column => column.FirstText is { } text && double.IsNaN(WrittenNumber.Parse(text)))
                && Array.Exists(columns, column => column.HasNumbers)));
        string[]? names = header ? Array.ConvertAll(columns, column => column.FirstText?.Trim() ?? "") : arrays ? null : paths;
        RecordReader Open(int _) => new JsonReader(input, inArray, paths, header, options.DecimalComma);
        return new Layout(input, DataFormat.Json, paths.Length, names, Open)
        {
            Warnings = depth > 1 && !arrays ? ["Nested values became columns, named as in a.b and c[0]."] : [],
        };
    }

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

        // One record, which may have plain values beside lists and objects, is a row. Or it wraps the table, or its columns.
        bool wraps = _records == 1 && !inArray && flattener.Depth > 1
            && (_order.Any(column => column.Path.Contains("].", StringComparison.Ordinal)
                    || column.Path.Contains("][", StringComparison.Ordinal))
                || (_order.All(column => column.Path.AsSpan().ContainsAny('.', '['))
                    && _order.Any(column => column.Path is [.., '.', >= '0' and <= '9'] or [.., ']'])));
        return wraps ? throw _input.Error($"this is one JSON object that holds others. {JsonSniffer.Advice}") : flattener.Depth;
    }

    private void Add(ReadOnlySpan<char> path, JsonTokenType type, ReadOnlySpan<byte> value)
    {
        if (!_byPath.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(path, out LinkedListNode<Column>? node))
        {
            if (_order.Count == Limits.Columns)
                throw _input.Error($"there are more keys than the limit of {Limits.Columns} columns. {JsonSniffer.Advice}");
            var column = new Column(path.ToString())
            {
                FirstText = _records == 0 && type != JsonTokenType.Null ? RecordReader.TextOf(value) : null,
            };
            _byPath[column.Path] = node = _previous is null ? _order.AddFirst(column) : _order.AddAfter(_previous, column);
        }
        node.Value.HasNumbers |= type == JsonTokenType.Number;
        _previous = node;
    }

    /// <summary>The key that ends the most records comes last, so that a stray key does not become the target.</summary>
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
