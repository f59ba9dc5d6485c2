namespace FastKernelCore;

/// <summary>
/// What a column makes of text, as two tables, since an export cannot run the rules for spellings. Likely spellings are
/// tried here, and the column's answers are kept.
/// </summary>
internal sealed class Vocabulary
{
    /// <summary>More levels get only their letter cases, unless training found several spellings.</summary>
    private const int MaxRespelledLevels = 1000;

    private static readonly string[] Common = ["Na", "Nan", "TRUE", "FALSE", "1", "0", "1.0", "0.0"];

    public Vocabulary(SchemaColumn column)
    {
        Unknown = column.Role == SchemaRole.Text ? SchemaColumn.NewLevel : double.PositiveInfinity;
        bool respells = column.Notation.Merged || column.Categories.Count <= MaxRespelledLevels;
        IEnumerable<string> levels = respells ? column.Categories.SelectMany(Respelled) : column.Categories;
        string[] texts = [.. levels.Concat(column.Notation.GapMarks).Concat(Common).SelectMany(Recased).Distinct()];
        foreach (string text in texts)
        {
            double value = column.Encode(Capitals(text), column.Name);
            if (!value.Equals(Unknown) && value.Equals(column.Encode(text.ToLowerInvariant(), column.Name)))
                InCapitals[Capitals(text)] = value;
        }
        foreach (string text in texts)
        {
            double value = column.Encode(text, column.Name);
            if (!value.Equals(InCapitals.GetValueOrDefault(Capitals(text), Unknown)))
                AsWritten[text] = value;
        }
    }

    /// <summary>Texts in which letter case matters, and their values in a compact row. It is looked at first.</summary>
    public Dictionary<string, double> AsWritten { get; } = [];

    /// <summary>The others, with a to z in capitals.</summary>
    public Dictionary<string, double> InCapitals { get; } = [];

    /// <summary>The value of any other text.</summary>
    public double Unknown { get; }

    private static string Capitals(string text) =>
        string.Concat(text.Select(letter => char.IsAsciiLetterLower(letter) ? char.ToUpperInvariant(letter) : letter));

    private static string[] Recased(string text) => [text, text.ToUpperInvariant(), text.ToLowerInvariant()];

    private static string[] Respelled(string level)
    {
        string plain = Spelling.Plain(level);
        return
        [
            level, plain, plain.Replace('\'', '’'), Spelling.Loose(level),
            $"{plain}.", $"{plain}.0", $"'{plain}'", $" {level}", $"{level} ",
        ];
    }
}
