using System.Text.Json;

namespace FastKernelCore.Data;

/// <summary>The columns in which pandas keeps its index. They come last, where one would pass for the target.</summary>
internal sealed class PandasIndex(string? notes)
{
    private readonly HashSet<string> _named = Listed(notes ?? "{}");

    public bool Holds(string column) =>
        _named.Contains(column) || column.StartsWith("__index_level_", StringComparison.Ordinal);

    /// <summary>An index that only counts the rows is listed as an object, and has no column.</summary>
    private static HashSet<string> Listed(string metadata)
    {
        try
        {
            using var json = JsonDocument.Parse(metadata);
            if (!json.RootElement.TryGetProperty("index_columns", out JsonElement columns))
                return [];
            var names = columns.EnumerateArray().Where(column => column.ValueKind == JsonValueKind.String);
            return [.. names.Select(name => name.GetString()!.Trim())];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The table itself is sound without these notes.
            return [];
        }
    }
}
