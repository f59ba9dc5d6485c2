using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>
/// Finds the records that are no rows: totals, notes below the table, and the header of a second file that was appended.
/// A label alone proves little, so the first suspect starts a pass of its own that looks at the sums and at what follows.
/// </summary>
internal sealed class SummaryRows
{
    private const int MostFound = 100_000, MostTrailing = 20;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Labels = new HashSet<string>(
    [
        "total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "gesamtergebnis", "insgesamt",
        "totaal", "totale", "totalt", "total général", "total general", "suma", "razem", "итого", "всего", "合计", "合計", "总计",
        "總計", "総計", "합계", "average", "avg", "mean", "mittelwert", "moyenne",
    ], StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Layout _layout;
    private readonly Schema? _schema;
    private HashSet<long>? _found;

    private SummaryRows(Layout layout, Schema? schema) => (_layout, _schema) = (layout, schema);

    public enum Sign
    {
        None,
        Header,
        Label,
        PartOfLabel,
        NoLabel,
        Note,

        /// <summary>A few words and no number: a note, or a row that is mostly gaps.</summary>
        FewWords,
    }

    public static SummaryRows? Of(Layout layout, DataOptions options, Schema? schema) =>
        layout.HoldsText && layout.Width > 1 && !options.KeepTotals && schema?.TidiesFiles != false ? new(layout, schema) : null;

    /// <summary>What the current record, the <paramref name="record"/>th, is labelled if it is no row; otherwise null.</summary>
    public string? LabelOf(RecordReader reader, long record) => SignOf(reader, out int column) is var sign && sign != Sign.None
        && (sign == Sign.Header || (_found ??= Find()).Contains(record))
            ? column < 0 ? "" : reader.Text(column).ToString()
            : null;

    /// <summary>What the current record looks like, by itself.</summary>
    public Sign SignOf(RecordReader reader) => SignOf(reader, out _);

    /// <summary>Whether the file has any totals or notes.</summary>
    public bool Any() => (_found ??= Find()).Count > 0;

    private static bool Mentions(ReadOnlySpan<char> text) =>
        text.StartsWith("total", StringComparison.OrdinalIgnoreCase)
            || text.EndsWith("total", StringComparison.OrdinalIgnoreCase);

    /// <summary>Looks at the first cell that is filled, and at the last cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sign SignOf(RecordReader reader, out int column)
    {
        ReadOnlySpan<double> numbers = reader.Numbers;
        ReadOnlySpan<char> text = [];
        column = -1;
        if (!double.IsNaN(numbers[0]) && !double.IsNaN(numbers[^1]))
            return Sign.None;
        for (column = 0; column < numbers.Length && double.IsNaN(numbers[column]) && (text = reader.Text(column)).IsEmpty;)
            column++;
        int first = column;
        if (!text.IsEmpty)
        {
            bool named = _layout.HasHeader && text.SequenceEqual(_layout.Names[first]);
            Sign sign = Labels.Contains(text.TrimEnd(":.* ")) ? Sign.Label
                : Mentions(text) ? Sign.PartOfLabel
                : numbers.Length > 2 && text.ContainsAny(' ', ':') && IsRest(reader, first, names: false) ? Sign.Note
                : Sign.None;
            if (named && IsRest(reader, first, names: true))
                return Sign.Header;
            if (sign != Sign.None && !IsCategory(reader.Text(first)))
                return sign;
        }
        column = numbers.Length - 1;
        if (double.IsNaN(numbers[column]) && Mentions(text = reader.Text(column)) && !IsCategory(text))
            return Sign.PartOfLabel;
        bool hasEmptyEnd = first > 0 || (double.IsNaN(numbers[column]) && text.IsEmpty);
        column = first;
        if (hasEmptyEnd && HasFewWords(reader))
            return Sign.FewWords;
        column = -1;
        return first > 0 && first < numbers.Length && !double.IsNaN(numbers[first]) ? Sign.NoLabel : Sign.None;
    }

    /// <summary>Whether the cells after <paramref name="first"/> are all their columns' names, or all empty.</summary>
    private bool IsRest(RecordReader reader, int first, bool names)
    {
        for (int i = first + 1; i < _layout.Width; i++)
        {
            if (!reader.Text(i).SequenceEqual(names ? _layout.Names[i] : ""))
                return false;
        }
        return true;
    }

    private bool HasFewWords(RecordReader reader)
    {
        foreach (double number in reader.Numbers)
        {
            if (!double.IsNaN(number))
                return false;
        }
        int words = 0;
        for (int i = 0; i < _layout.Width && 2 * words <= _layout.Width; i++)
            words += reader.Text(i).IsEmpty ? 0 : 1;
        return words > 0 && 2 * words <= _layout.Width;
    }

    /// <summary>Whether words stand where nearly all rows above have a number, which no row of data can have.</summary>
    private bool HasWordsBelowNumbers(RecordReader reader, ColumnSums above)
    {
        for (int i = 0; i < _layout.Width; i++)
        {
            if (above.HoldsNumbers(i) && reader.Text(i) is var text && text.Contains(' ')
                && !Notation.PlainNumbers.IsGap(text) && WrittenCell.AmountIn(text) is null)
            {
                return true;
            }
        }
        return false;
    }

    private bool IsCategory(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < _schema?.Columns.Count; i++)
        {
            if (_schema.Columns[i].IndexOf(text) >= 0)
                return true;
        }
        return false;
    }

    private HashSet<long> Find()
    {
        HashSet<long> found = [];
        Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase);
        List<(long Record, string? Label, Sign Sign)> trailing = [];
        bool endsInNotes = false;
        ColumnSums all = new(_layout.Width), section = new(_layout.Width);
        using RecordReader reader = _layout.Open();
        for (long record = 1; reader.Read(); record++)
        {
            Sign sign = SignOf(reader, out int column);
            ReadOnlySpan<double> numbers = reader.Numbers;
            bool labelled = sign is Sign.Label or Sign.PartOfLabel;
            if (sign == Sign.Header || (labelled && found.Count < MostFound
                && (section.AreIn(numbers, terms: 2) || all.AreIn(numbers, terms: 2)) && found.Add(record)))
            {
                section.Clear();
                continue;
            }
            string? label = labelled ? reader.Text(column).ToString() : null;
            if (label is not null && (uses.Count < MostFound || uses.ContainsKey(label)))
                uses[label] = uses.GetValueOrDefault(label) + 1;
            bool mayEndTable = sign switch
            {
                Sign.PartOfLabel => all.AreExceededBy(numbers),
                Sign.NoLabel => all.AreIn(numbers, terms: 4),
                _ => sign != Sign.None,
            };
            if (mayEndTable && all.Rows >= 2 && trailing.Count < MostTrailing)
            {
                trailing.Add((record, label, sign));
                endsInNotes |= sign == Sign.FewWords && HasWordsBelowNumbers(reader, all);
                continue;
            }
            trailing.Clear();
            endsInNotes = false;
            all.Add(numbers);
            section.Add(numbers);
        }

        if (!endsInNotes)
            trailing.RemoveRange(0, trailing.FindLastIndex(row => row.Sign == Sign.FewWords) + 1);

        // A label that recurs is a category.
        found.UnionWith(
            trailing.Where(row => row.Label is null || uses.GetValueOrDefault(row.Label) <= 1).Select(row => row.Record));
        return found;
    }
}
