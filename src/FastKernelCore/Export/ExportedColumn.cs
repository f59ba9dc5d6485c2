namespace FastKernelCore;

/// <summary>What the exports need to know of an input column.</summary>
internal static class ExportedColumn
{
    public static string Kind(SchemaColumn column) => column switch
    {
        { Role: SchemaRole.Text } => "category",
        { IsTime: true } => "time",
        _ => "number",
    };

    /// <summary>What a value of the column is, for people.</summary>
    public static string Describe(SchemaColumn column, Func<string, string> quote) => column switch
    {
        { Role: SchemaRole.Text } => "text",
        { IsTime: true } => "a time in Unix seconds",
        { Notation.Time: TimeNotation.Duration } => "a duration in seconds",
        { Notation.Unit: not "" } => $"a number of {quote(column.Notation.Unit)}",
        _ => "a number",
    };

    /// <summary>The numbers, such as −999, that stand for a gap in a column of numbers.</summary>
    public static IEnumerable<double> NumericMarks(SchemaColumn column) =>
        column is { Role: SchemaRole.Numeric, Notation.Marks: { } marks }
            ? marks.Select(mark => Notation.Finite(mark)).OfType<double>()
            : [];
}
