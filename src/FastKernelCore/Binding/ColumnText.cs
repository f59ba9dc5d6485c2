namespace FastKernelCore;

/// <summary>
/// A column's cells from text that is no string: the way for all that an encoder has not looked up ahead.
/// </summary>
internal static class ColumnText
{
    private const int MaxQuotedLength = 60;

    /// <summary>The value in a compact row; infinity if the text does not suit the column.</summary>
    /// <remarks>Only an amount with a unit, or text that is refused, becomes a string.</remarks>
    public static double EncodeText(this SchemaColumn column, ReadOnlySpan<char> text)
    {
        Notation notation = column.Notation;
        text = text.Trim();
        double? number = Notation.Finite(text);
        if (notation.IsGap(text) || (number is double mark && notation.IsGap(mark)))
            return double.NaN;
        if (column.Role == SchemaRole.Text)
            return column.IndexOf(text);
        if (notation.Time != TimeNotation.None)
            number ??= TimeText.Seconds(text, notation.Time);
        return number ?? column.Encode(text.ToString(), column.Name);
    }

    /// <exception cref="ArgumentException">The column needs a number or a time, and the text is none.</exception>
    public static double CellOf(this SchemaColumn column, ReadOnlySpan<char> text)
    {
        double cell = column.EncodeText(text);
        if (double.IsInfinity(cell))
            throw new ArgumentException(column.Refusal(text[..Math.Min(text.Length, MaxQuotedLength)].ToString()));
        return cell;
    }

    /// <summary>What a column holds, for messages.</summary>
    public static string Contents(this SchemaColumn column) => column switch
    {
        { Role: SchemaRole.Text } => "categories",
        { IsTime: true } => "dates",
        _ => "numbers",
    };
}
