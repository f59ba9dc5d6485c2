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
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { AllowDuplicateProperties = false });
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
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InvalidDataException($"The model's description of its columns is damaged: {error.Message}", error);
        }
    }

    private static void Write(Utf8JsonWriter json, SchemaColumn column)
    {
        json.WriteStartObject();
        json.WriteString("name", column.Name);
        json.WriteString("role", Roles[(int)column.Role]);
        if (column.Role == SchemaRole.Text)
            Write(json, "categories", column.Categories);
        if (column.Notation.Marks is string[] marks)
            Write(json, "missingMarks", marks);
        if (column.Notation.Unit.Length > 0)
            json.WriteString("unit", column.Notation.Unit);
        if (column.Notation.AnySpelling)
            json.WriteString("spellings", column.Notation.Merged ? "merged" : "any");
        if (column.Notation.FoundMarks.Length > 0)
            Write(json, "foundMarks", column.Notation.FoundMarks);
        if (column.Notation.HasMagnitudes)
            json.WriteBoolean("magnitudes", true);
        if (column.Notation.HoldsFractions)
            json.WriteBoolean("fractions", true);
        if (column.Notation.Time != TimeNotation.None)
            json.WriteString("time", Times[(int)column.Notation.Time]);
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

    private static void Write(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }

    private static SchemaColumn ReadColumn(JsonElement column)
    {
        string? role = Required(column, "role").GetString();
        int known = Array.IndexOf(Roles, role);
        return new SchemaColumn(
            Required(column, "name").GetString()!,
            known >= 0 ? (SchemaRole)known : throw new FormatException($"No role is '{role}'."),
            Items(column, "categories", item => item.GetString()!),
            Items(column, "means", item => item.GetDouble()),
            ReadNotation(column, (SchemaRole)known))
        {
            IsOptional = Flag(column, "optional"),
        };
    }

    private static Notation? ReadNotation(JsonElement column, SchemaRole role)
    {
        string[]? marks = column.TryGetProperty("missingMarks", out _) ? Items(column, "missingMarks", Text) : null;
        string? unit = column.TryGetProperty("unit", out JsonElement value) ? Text(value) : null;
        string? spellings = column.TryGetProperty("spellings", out value) ? Text(value) : null;
        if (spellings is not (null or "any" or "merged"))
            throw new FormatException($"No rule for spellings is '{spellings}'.");
        string time = column.TryGetProperty("time", out value) ? Text(value) : "";
        if (!Times.Contains(time) || (time != "" && role == SchemaRole.Text))
            throw new FormatException($"The column cannot hold the time '{time}'.");
        string[] found = Items(column, "foundMarks", Text);
        bool magnitudes = Flag(column, "magnitudes"), fractions = Flag(column, "fractions");
        bool hasMore = time != "" || found.Length > 0 || magnitudes || fractions;
        if (marks is null && unit is null && spellings is null && !hasMore)
            return null;
        return new Notation
        {
            FoundMarks = found,
            HasMagnitudes = magnitudes,
            HoldsFractions = fractions,
            Time = (TimeNotation)Array.IndexOf(Times, time),
            Marks = marks,
            Unit = unit ?? "",
            HoldsNumbers = role == SchemaRole.Numeric,
            AnySpelling = spellings is not null,
            Merged = spellings == "merged",
        };
    }

    private static bool Flag(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement flag) && flag.GetBoolean();

    private static string Text(JsonElement value) => value.GetString() ?? throw new FormatException("A text is null.");

    private static T[] Items<T>(JsonElement parent, string name, Func<JsonElement, T> read) =>
        parent.TryGetProperty(name, out JsonElement items) ? [.. items.EnumerateArray().Select(read)] : [];

    private static JsonElement Required(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? value : throw new FormatException($"'{name}' is absent.");
}
