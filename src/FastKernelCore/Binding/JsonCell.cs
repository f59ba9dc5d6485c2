using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace FastKernelCore;

/// <summary>Reads the JSON values of one column.</summary>
internal sealed class JsonCell(SchemaColumn column)
{
    private const int StackChars = 256;

    /// <summary>What the schema makes of the texts that will mostly come.</summary>
    private readonly KeyIndex<double> _levels = new(
    [
        .. from text in column.Categories.Append("")
           select (Encoding.UTF8.GetBytes(text), column.EncodeText(text)),
    ]);

    private readonly double _true = column.EncodeText(bool.TrueString);
    private readonly double _false = column.EncodeText(bool.FalseString);
    private readonly bool _takesAnyNumber = column.Role == SchemaRole.Numeric && !column.Notation.HasNumericMarks;
    private readonly bool _takesAnyTime = column.IsTime && column.Notation.Marks is null;

    /// <summary>The value of the reader's current token in a compact row.</summary>
    /// <exception cref="ArgumentException">It does not suit the column.</exception>
    [MethodImpl(Jit.Hot)]
    public double Read(ref Utf8JsonReader json)
    {
        JsonTokenType type = json.TokenType;
        bool isNumber = type == JsonTokenType.Number;
        if (isNumber && _takesAnyNumber && json.TryGetDouble(out double cell) && double.IsFinite(cell))
            return cell;
        bool asWritten = isNumber || (type == JsonTokenType.String && !json.ValueIsEscaped);
        if (asWritten && _levels.TryFind(json.ValueSpan, out cell))
            return cell;
        return type switch
        {
            JsonTokenType.Null => double.NaN,
            JsonTokenType.True when !double.IsInfinity(_true) => _true,
            JsonTokenType.False when !double.IsInfinity(_false) => _false,
            JsonTokenType.StartObject or JsonTokenType.StartArray => throw Nested(),
            JsonTokenType.String when _takesAnyTime && IsUtc(ref json, out DateTime time) => CellValue.Of(time),
            _ => OfText(ref json),
        };
    }

    /// <summary>The reader would turn a time with an offset into a local one.</summary>
    private static bool IsUtc(ref Utf8JsonReader json, out DateTime time) =>
        json.TryGetDateTime(out time) && time.Kind != DateTimeKind.Local;

    private double OfText(ref Utf8JsonReader json)
    {
        char[]? rented = json.ValueSpan.Length > StackChars ? ArrayPool<char>.Shared.Rent(json.ValueSpan.Length) : null;
        Span<char> text = rented ?? stackalloc char[StackChars];
        int length = json.TokenType == JsonTokenType.String
            ? json.CopyString(text)
            : Encoding.UTF8.GetChars(json.ValueSpan, text);
        double cell = column.CellOf(text[..length]);
        if (rented is not null)
            ArrayPool<char>.Shared.Return(rented);
        return cell;
    }

    private ArgumentException Nested() => new($"Column '{column.Name}' needs one value, but is an object or an array.");
}
