using System.Buffers;
using System.Text;
using System.Text.Json;

namespace FastKernelCore;

/// <summary>A schema as it stands in a model file.</summary>
internal static class SchemaJson
{
    private static readonly string[] Roles = ["numeric", "text", "target", "ignored"];
    private static readonly string[] Times = ["", "date", "dayFirst", "monthFirst", "duration"];

    public static string Write(Schema schema)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteBoolean("header", schema.HasHeader);
            if (schema.IndexBase is int indexBase)
                json.WriteNumber("indexBase", indexBase);
            if (schema.TidiesFiles)
                json.WriteBoolean("tidy", true);
            if (schema.KeepsGaps)
                json.WriteBoolean("keepsGaps", true);
            json.WriteStartArray("columns");
            foreach (SchemaColumn column in schema.Columns)
                Write(json, column);
            json.WriteEndArray();
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static Schema Read(string json)
    {
        try
        {
            var strict = new JsonDocumentOptions { AllowDuplicateProperties = false };
            using var document = JsonDocument.Parse(json, strict);
            JsonElement root = document.RootElement;
            return new Schema(
                Required(root, "columns").EnumerateArray().Select(ReadColumn),
                Required(root, "header").GetBoolean(),
                root.TryGetProperty("indexBase", out JsonElement indexBase) ? indexBase.GetInt32() : null)
            {
                TidiesFiles = Flag(root, "tidy"),
                KeepsGaps = Flag(root, "keepsGaps"),
            };
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            string message = $"The model's description of its columns is damaged: {error.Message}";
            throw new InvalidDataException(message, error);
        }
    }

    private static void Write(Utf8JsonWriter json, SchemaColumn column)
    {
        json.WriteStartObject();
        json.WriteString("name", column.Name);
        json.WriteString("role", Roles[(int)column.Role]);
        if (column.Role == SchemaRole.Text)
            Write(json, "categories", column.Categories);
        Write(json, column.Notation);
        if (column.IsOptional)
            json.WriteBoolean("optional", true);
        if (column.Features > 0)
        {
            json.WriteStartArray("means");
            foreach (double mean in column.Means.Span)
                json.WriteNumberValue(mean);
            json.WriteEndArray();
        }
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, Notation notation)
    {
        if (notation.Marks is string[] marks)
            Write(json, "missingMarks", marks);
        if (notation.Unit.Length > 0)
            json.WriteString("unit", notation.Unit);
        if (notation.AnySpelling)
            json.WriteString("spellings", notation.Merged ? "merged" : "any");
        if (notation.FoundMarks.Length > 0)
            Write(json, "foundMarks", notation.FoundMarks);
        if (notation.HasMagnitudes)
            json.WriteBoolean("magnitudes", true);
        if (notation.HoldsFractions)
            json.WriteBoolean("fractions", true);
        if (notation.Time != TimeNotation.None)
            json.WriteString("time", Times[(int)notation.Time]);
    }

    private static void Write(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }

    private static SchemaColumn ReadColumn(JsonElement column)
    {
        string? roleName = Required(column, "role").GetString();
        if (!Roles.Contains(roleName))
            throw new FormatException($"No role is '{roleName}'.");
        var role = (SchemaRole)Array.IndexOf(Roles, roleName);
        string name = Required(column, "name").GetString()!;
        string[] categories = Items(column, "categories", item => item.GetString()!);
        double[] means = Items(column, "means", item => item.GetDouble());
        return new SchemaColumn(name, role, categories, means, ReadNotation(column, role))
        {
            IsOptional = Flag(column, "optional"),
        };
    }

    /// <summary>Null if the column states nothing of how it is written.</summary>
    private static Notation? ReadNotation(JsonElement column, SchemaRole role)
    {
        string[]? marks = column.TryGetProperty("missingMarks", out _) ? Items(column, "missingMarks", Text) : null;
        string? unit = OptionalText(column, "unit");
        string? spellings = OptionalText(column, "spellings");
        if (spellings is not (null or "any" or "merged"))
            throw new FormatException($"No rule for spellings is '{spellings}'.");
        string time = OptionalText(column, "time") ?? "";
        if (!Times.Contains(time) || (time != "" && role == SchemaRole.Text))
            throw new FormatException($"The column cannot hold the time '{time}'.");
        var notation = new Notation
        {
            FoundMarks = Items(column, "foundMarks", Text),
            HasMagnitudes = Flag(column, "magnitudes"),
            HoldsFractions = Flag(column, "fractions"),
            Time = (TimeNotation)Array.IndexOf(Times, time),
            Marks = marks,
            Unit = unit ?? "",
            HoldsNumbers = role == SchemaRole.Numeric,
            AnySpelling = spellings is not null,
            Merged = spellings == "merged",
        };
        bool isPlain = marks is null && unit is null && spellings is null && time == ""
            && notation is { FoundMarks: [], HasMagnitudes: false, HoldsFractions: false };
        return isPlain ? null : notation;
    }

    private static string? OptionalText(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? Text(value) : null;

    private static bool Flag(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement flag) && flag.GetBoolean();

    private static string Text(JsonElement value) => value.GetString() ?? throw new FormatException("A text is null.");

    private static T[] Items<T>(JsonElement parent, string name, Func<JsonElement, T> read) =>
        parent.TryGetProperty(name, out JsonElement items) ? [.. items.EnumerateArray().Select(read)] : [];

    private static JsonElement Required(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? value : throw new FormatException($"'{name}' is absent.");
}
