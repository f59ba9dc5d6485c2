using System.Text.Json;

namespace FastKernelCore.Data;

/// <summary>
/// Walks a record, and names each plain value by its path: <c>size</c>, <c>leaf.width</c>, <c>spectrum[0]</c>.
/// </summary>
internal sealed class JsonFlattener(Input input, JsonFlattener.Visitor visit)
{
    private const int MaxPathLength = 1000;
    private char[] _path = new char[2 * MaxPathLength];
    private byte[] _unescaped = [];
    private long _place;

    public delegate void Visitor(ReadOnlySpan<char> path, JsonTokenType type, ReadOnlySpan<byte> value);

    /// <summary>The most levels that a record has had.</summary>
    public int Depth { get; private set; }

    public void Walk(ReadOnlySpan<byte> record, long place)
    {
        _place = place;
        var json = new Utf8JsonReader(record, new JsonReaderOptions { AllowTrailingCommas = true });
        try
        {
            json.Read();
            Walk(ref json, 0);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string rest = RecordReader.TextOf(record[(int)json.BytesConsumed..]);
            throw input.Error(place, $"the record is not valid JSON from {Wording.Quote(rest)} on.");
        }
    }

    /// <summary>Walks the current value, whose path is the first <paramref name="length"/> characters.</summary>
    private void Walk(ref Utf8JsonReader json, int length)
    {
        Depth = Math.Max(Depth, json.CurrentDepth);
        if (length > MaxPathLength)
            throw input.Error(_place, $"a key is longer than the limit of {MaxPathLength} characters.");
        if (json.TokenType == JsonTokenType.StartArray)
        {
            for (int i = 0; json.Read() && json.TokenType != JsonTokenType.EndArray; i++)
            {
                _path.AsSpan(length).TryWrite($"[{i}]", out int added);
                Walk(ref json, length + added);
            }
        }
        else if (json.TokenType == JsonTokenType.StartObject)
        {
            while (json.Read() && json.TokenType != JsonTokenType.EndObject)
            {
                int start = length == 0 ? 0 : length + 1;
                ReadOnlySpan<byte> key = Unescaped(ref json).Trim((byte)' ');
                if (_path.Length < start + key.Length + MaxPathLength)
                    Array.Resize(ref _path, start + key.Length + MaxPathLength);
                _path[length] = '.';
                int end = start + RecordReader.Decode(key, _path.AsSpan(start), out _);
                json.Read();
                Walk(ref json, end);
            }
        }
        else
        {
            visit(_path.AsSpan(0, length), json.TokenType, Unescaped(ref json));
        }
    }

    private ReadOnlySpan<byte> Unescaped(scoped ref Utf8JsonReader json)
    {
        if (_unescaped.Length < json.ValueSpan.Length)
            _unescaped = new byte[2 * json.ValueSpan.Length];
        if (json.ValueIsEscaped)
            return _unescaped.AsSpan(0, json.CopyString(_unescaped));
        json.ValueSpan.CopyTo(_unescaped);
        return _unescaped.AsSpan(0, json.ValueSpan.Length);
    }
}
