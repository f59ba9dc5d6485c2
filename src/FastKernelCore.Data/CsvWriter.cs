using System.Buffers;
using System.Globalization;

namespace FastKernelCore.Data;

/// <summary>Writes comma-separated rows that read back exactly, and that no spreadsheet runs as formulas.</summary>
/// <param name="writer">Receives the text, with LF line ends. The caller flushes and closes it.</param>
public sealed class CsvWriter(TextWriter writer)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@＝＋－＠");
    private readonly TextWriter _writer = writer ?? throw new ArgumentNullException(nameof(writer));
    private bool _inRow;

    /// <summary>Adds a number, in the shortest form that reads back to the same bits. Allocates nothing.</summary>
    public void Write(double value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        StartField();
        _writer.Write(text[..length]);
    }

    /// <summary>Adds each of <paramref name="values"/> to the row. Allocates nothing.</summary>
    public void Write(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
            Write(value);
    }

    /// <summary>Adds text to the row, quoted if need be. Allocates only for text that it has to change.</summary>
    /// <remarks>
    /// Text that starts with =, +, - or @ gets an apostrophe before it, unless it is a number or that sign alone.
    /// </remarks>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    public void Write(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (CouldRun(text))
            text = "'" + text;

        // Without quotes, such a first field would make the line blank or a comment.
        bool hidesLine = !_inRow && text is "" or ['#', ..];
        bool quoted = hidesLine || text.AsSpan().ContainsAny(NeedQuotes);
        StartField();
        _writer.Write(quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>Writes a whole row of text, such as a header, by the rules of <see cref="Write(string)"/>.</summary>
    /// <exception cref="ArgumentNullException">The row or one of its fields is null.</exception>
    public void WriteRow(params IEnumerable<string> fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        foreach (string field in fields)
            Write(field);
        EndRow();
    }

    /// <summary>Ends the row. Allocates nothing.</summary>
    public void EndRow()
    {
        _writer.Write('\n');
        _inRow = false;
    }

    private static bool CouldRun(string text)
    {
        ReadOnlySpan<char> start = text.AsSpan().TrimStart();
        return text is ['\t' or '\r', ..]
            || (start.Length > 1 && FormulaStarts.Contains(start[0]) && !double.IsFinite(WrittenNumber.Parse(start)));
    }

    private void StartField()
    {
        if (_inRow)
            _writer.Write(',');
        _inRow = true;
    }
}
