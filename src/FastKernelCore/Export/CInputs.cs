using System.Text;

namespace FastKernelCore;

/// <summary>Writes the tables with which C reads a row and its text, as the schema does.</summary>
internal static class CInputs
{
    private static readonly Comparer<byte[]> ByteOrder =
        Comparer<byte[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    public static void WriteMarks(CText text, IReadOnlyList<SchemaColumn> columns)
    {
        (int Input, double Value)[] marks = [.. columns.SelectMany(
            (column, input) => ExportedColumn.NumericMarks(column).Select(mark => (input, mark)))];
        text.Define("MARKS", marks.Length);
        if (marks.Length == 0)
            return;
        text.Integers("mark_inputs", marks.Select(mark => mark.Input));
        text.Doubles("marks", marks.Select(mark => mark.Value));
    }

    public static void WriteWidening(CText text, Model model)
    {
        var features = new WideFeatures(model.Schema!);
        text.Integers("feature_inputs", features.Inputs);
        text.Integers("feature_levels", features.Levels);
        text.Doubles("feature_gaps", features.Means.Select(mean => model.Pipeline.KnowsGaps ? double.NaN : mean));
    }

    public static void WriteSpellings(CText text, IReadOnlyList<SchemaColumn> columns)
    {
        // Columns of numbers mostly share one vocabulary, which holds the marks for a gap.
        Dictionary<string, int> known = [];
        List<int> places = [];
        List<int> bounds = [0];
        List<double> unknown = [];
        List<string> entries = [];
        foreach (SchemaColumn column in columns)
        {
            string key = column.Role == SchemaRole.Text
                ? $"text {column.Name}"
                : $"{column.Notation.Time} {string.Join('\0', column.Notation.GapMarks)}";
            if (known.TryAdd(key, known.Count))
            {
                var vocabulary = new Vocabulary(column);
                entries.AddRange(Entries(vocabulary.AsWritten));
                bounds.Add(entries.Count);
                entries.AddRange(Entries(vocabulary.InCapitals));
                bounds.Add(entries.Count);
                unknown.Add(vocabulary.Unknown);
            }
            places.Add(known[key]);
        }
        text.Table("spelling", "spellings", entries);
        text.Integers("spelling_bounds", bounds);
        text.Integers("vocabularies", places);
        text.Doubles("unknown_values", unknown);
        text.Part("levels");
    }

    /// <summary>In the order of their bytes. C trims a text itself, and cannot be given one that holds a 0.</summary>
    private static IEnumerable<string> Entries(Dictionary<string, double> values) => values
        .Where(entry => !entry.Key.Contains('\0') && entry.Key.Trim(' ') == entry.Key)
        .OrderBy(entry => Encoding.UTF8.GetBytes(entry.Key), ByteOrder)
        .Select(entry => $"{{{CText.Quoted(entry.Key)}, {CText.Literal(entry.Value)}}}");
}
