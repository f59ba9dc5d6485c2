using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace FastKernelCore;

/// <summary>Fills compact rows from JSON objects in UTF-8.</summary>
/// <remarks>
/// Nested values have the names that the file reader gives them: <c>leaf.width</c>, <c>spectrum[0]</c>.
/// </remarks>
internal sealed class JsonEncoder : CompactEncoder<ReadOnlySpan<byte>>
{
    /// <summary>No cell encodes as infinity, so it marks the columns that have not been given yet.</summary>
    private const double NotGiven = double.PositiveInfinity;

    private const int StackChars = 256, NoInput = -1;

    private readonly Schema _schema;
    private readonly JsonBindingOptions _options;
    private readonly KeyIndex<int> _inputs;
    private readonly JsonCell[] _cells;
    private readonly int _maxNameLength;
    private readonly bool _nests;

    public JsonEncoder(Schema schema, JsonBindingOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxBytes);
        _schema = schema;
        _options = options;
        _cells = [.. schema.Inputs.Select(column => new JsonCell(column))];
        _maxNameLength = schema.Inputs.Max(column => column.Name.Length);
        _nests = schema.Inputs.Any(column => column.Name.AsSpan().ContainsAny('.', '['));
        IEnumerable<string> names = schema.Columns.Select(column => column.Name);
        _inputs = new KeyIndex<int>(
        [
            .. from name in names.Union(names.Select(JsonNamingPolicy.CamelCase.ConvertName))
               select (Encoding.UTF8.GetBytes(name), schema.InputOf(name)),
        ]);
    }

    [MethodImpl(Jit.Hot)]
    public override void Encode(in ReadOnlySpan<byte> json, Span<double> row)
    {
        if (json.Length > _options.MaxBytes)
        {
            throw new ArgumentException(
                $"The JSON has {json.Length} bytes, more than the limit of {_options.MaxBytes}.");
        }
        row.Fill(NotGiven);
        var reader = new Utf8JsonReader(json.StartsWith("\uFEFF"u8) ? json[3..] : json);
        try
        {
            ReadRecord(ref reader, row);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new ArgumentException(
                $"The JSON is malformed after byte {reader.BytesConsumed}: {error.Message}", error);
        }
        if (row.Contains(NotGiven))
            FillAbsent(row);
    }

    [MethodImpl(Jit.Loop)]
    private void ReadRecord(ref Utf8JsonReader json, Span<double> row)
    {
        if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            throw new ArgumentException("The JSON must be one object, with a field for each column.");
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (!json.ValueIsEscaped && _inputs.TryFind(json.ValueSpan, out int input) && input != NoInput)
            {
                json.Read();
                Put(input, ref json, row);
            }
            else
            {
                ReadOtherField(ref json, row);
            }
        }

        // The reader throws if anything but white space follows.
        json.Read();
    }

    /// <summary>A field that is spelled in another way, holds nested columns, or is no column.</summary>
    private void ReadOtherField(ref Utf8JsonReader json, Span<double> row)
    {
        // An escape takes six bytes for a character, and an index up to twelve characters.
        int length = 7 * _maxNameLength + 16;
        char[]? rented = length > StackChars ? ArrayPool<char>.Shared.Rent(length) : null;
        ReadField(ref json, rented ?? stackalloc char[StackChars], 0, row);
        if (rented is not null)
            ArrayPool<char>.Shared.Return(rented);
    }

    /// <summary>
    /// Reads from a field's name to the end of its value. Its path is written after the first characters.
    /// </summary>
    private void ReadField(ref Utf8JsonReader json, scoped Span<char> path, int start, Span<double> row)
    {
        if (json.ValueSpan.Length > 6 * _maxNameLength)
        {
            json.Skip();
            return;
        }
        int end = start + json.CopyString(path[start..]);
        json.Read();
        ReadValue(ref json, path, end, row);
    }

    private void ReadValue(ref Utf8JsonReader json, scoped Span<char> path, int length, Span<double> row)
    {
        bool mayNest = _nests && length < _maxNameLength;
        if (_schema.InputOf(path[..length]) is not NoInput and int input)
        {
            Put(input, ref json, row);
        }
        else if (mayNest && json.TokenType == JsonTokenType.StartObject)
        {
            path[length] = '.';
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
                ReadField(ref json, path, length + 1, row);
        }
        else if (mayNest && json.TokenType == JsonTokenType.StartArray)
        {
            for (int i = 0; json.Read() && json.TokenType != JsonTokenType.EndArray; i++)
            {
                path[length] = '[';
                i.TryFormat(path[(length + 1)..], out int digits, provider: CultureInfo.InvariantCulture);
                path[length + 1 + digits] = ']';
                ReadValue(ref json, path, length + digits + 2, row);
            }
        }
        else
        {
            json.Skip();
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Put(int input, ref Utf8JsonReader json, Span<double> row)
    {
        if (row[input] != NotGiven)
            throw Repeated(input);
        row[input] = _cells[input].Read(ref json);
    }

    private ArgumentException Repeated(int input) =>
        new($"The record has the column '{_schema.Inputs[input].Name}' twice.");

    private void FillAbsent(Span<double> row)
    {
        List<string>? lacking = null;
        for (int input = 0; input < row.Length; input++)
        {
            if (row[input] != NotGiven)
                continue;
            row[input] = double.NaN;
            if (!_options.AllowAbsentFields && !_schema.Inputs[input].IsOptional)
                (lacking ??= []).Add(_schema.Inputs[input].Name);
        }
        if (lacking is not null)
            throw new ArgumentException($"The record lacks '{string.Join("', '", lacking)}'.");
    }
}
