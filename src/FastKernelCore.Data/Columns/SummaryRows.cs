using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>
/// Finds the records that are no rows: totals, notes below the table, and the header of a second file that was
/// appended. A label alone proves little, so the first suspect starts a pass of its own, which looks at the sums and
/// at what follows.
/// </summary>
internal sealed class SummaryRows(Layout layout, Schema? schema)
{
    private const int MaxFound = 100_000, MaxTrailing = 20;

    private static readonly HashSet<string> Labels = new(StringComparer.OrdinalIgnoreCase)
    {
        "total", "totals", "grand total", "subtotal", "sum", "average", "avg", "mean",
        "summe", "gesamt", "gesamtsumme", "gesamtergebnis", "insgesamt", "mittelwert",
        "totaal", "totale", "totalt", "total général", "total general", "moyenne", "suma", "razem",
        "итого", "всего", "合计", "合計", "总计", "總計", "総計", "합계",
    };

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> LabelLookup =
        Labels.GetAlternateLookup<ReadOnlySpan<char>>();

    private HashSet<long>? _found;

    /// <summary>What a record looks like, by itself.</summary>
    public enum Sign
    {
        /// <summary>An ordinary row.</summary>
        None,

        /// <summary>The names of the columns, again.</summary>
        Header,

        /// <summary>It starts with a label such as Total.</summary>
        Label,

        /// <summary>A text that starts or ends with Total, as in Europe Total.</summary>
        PartOfLabel,

        /// <summary>Empty cells and then numbers, as sums without a label have.</summary>
        NoLabel,

        /// <summary>One sentence and nothing else.</summary>
        Note,

        /// <summary>A few words and no number: a note, or a row that is mostly gaps.</summary>
        FewWords,
    }

    /// <summary>The numbers, from 1, of the records that are totals or notes.</summary>
    private HashSet<long> Found => _found ??= Find();

    /// <summary>Null if every record is to count as a row.</summary>
    public static SummaryRows? Of(Layout layout, DataOptions options, Schema? schema)
    {
        bool keepsAll = options.KeepTotals || schema is { TidiesFiles: false };
        return layout.HoldsText && layout.Width > 1 && !keepsAll ? new SummaryRows(layout, schema) : null;
    }

    /// <summary>The label of the current record if it is no row, which may be empty; otherwise null.</summary>
    /// <param name="reader">Stands on the record.</param>
    /// <param name="record">Its number, from 1.</param>
    public string? LabelOf(RecordReader reader, long record)
    {
        (Sign sign, int column) = Classify(reader);
        if (sign == Sign.None || (sign != Sign.Header && !Found.Contains(record)))
            return null;
        return sign == Sign.NoLabel ? "" : reader.Text(column).ToString();
    }

    public Sign SignOf(RecordReader reader) => Classify(reader).Sign;

    /// <summary>Whether the file has any totals or notes.</summary>
    public bool Any() => Found.Count > 0;

    private static bool MentionsTotal(ReadOnlySpan<char> text) =>
        text.StartsWith("total", StringComparison.OrdinalIgnoreCase)
        || text.EndsWith("total", StringComparison.OrdinalIgnoreCase);

    /// <summary>Looks at the first cell that is filled, and at the last. The column is that of the label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Sign Sign, int Column) Classify(RecordReader reader)
    {
        ReadOnlySpan<double> numbers = reader.Numbers;
        int last = numbers.Length - 1;
        if (!double.IsNaN(numbers[0]) && !double.IsNaN(numbers[last]))
            return (Sign.None, 0);
        int first = 0;
        ReadOnlySpan<char> firstText = [];
        for (; first <= last && double.IsNaN(numbers[first]); first++)
        {
            firstText = reader.Text(first);
            if (!firstText.IsEmpty)
                break;
        }
        Sign sign = firstText.IsEmpty ? Sign.None : SignOfFirstText(reader, first, firstText);
        if (sign != Sign.None)
            return (sign, first);

        bool endsInNumber = !double.IsNaN(numbers[last]);
        ReadOnlySpan<char> lastText = endsInNumber ? [] : reader.Text(last);
        if (MentionsTotal(lastText) && !IsCategory(lastText))
            return (Sign.PartOfLabel, last);
        bool hasEmptyEnd = first > 0 || (!endsInNumber && lastText.IsEmpty);
        if (hasEmptyEnd && HasFewWords(reader))
            return (Sign.FewWords, first);
        bool isIndentedNumber = first > 0 && first <= last && !double.IsNaN(numbers[first]);
        return (isIndentedNumber ? Sign.NoLabel : Sign.None, first);
    }

    /// <summary>Reading another cell overwrites <paramref name="text"/>, so it is looked at first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sign SignOfFirstText(RecordReader reader, int column, ReadOnlySpan<char> text)
    {
        bool isColumnName = layout.HasHeader && text.SequenceEqual(layout.Names[column]);
        Sign sign = Sign.None;
        if (LabelLookup.Contains(text.TrimEnd(":.* ")))
            sign = Sign.Label;
        else if (MentionsTotal(text))
            sign = Sign.PartOfLabel;
        else if (reader.Numbers.Length > 2 && text.ContainsAny(' ', ':') && IsRest(reader, column, names: false))
            sign = Sign.Note;
        if (isColumnName && IsRest(reader, column, names: true))
            return Sign.Header;
        return sign == Sign.None || IsCategory(reader.Text(column)) ? Sign.None : sign;
    }

    /// <summary>Whether the cells after <paramref name="first"/> are all their columns' names, or all empty.</summary>
    private bool IsRest(RecordReader reader, int first, bool names)
    {
        for (int i = first + 1; i < layout.Width; i++)
        {
            if (!reader.Text(i).SequenceEqual(names ? layout.Names[i] : ""))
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
        for (int i = 0; i < layout.Width && 2 * words <= layout.Width; i++)
            words += reader.Text(i).IsEmpty ? 0 : 1;
        return words > 0 && 2 * words <= layout.Width;
    }

    /// <summary>Whether words stand where nearly all rows above have a number, which no row of data can have.</summary>
    private bool HasWordsBelowNumbers(RecordReader reader, ColumnSums above)
    {
        for (int i = 0; i < layout.Width; i++)
        {
            if (!above.HoldsNumbers(i))
                continue;
            ReadOnlySpan<char> text = reader.Text(i);
            if (text.Contains(' ') && !Notation.PlainNumbers.IsGap(text) && WrittenCell.AmountIn(text) is null)
                return true;
        }
        return false;
    }

    private bool IsCategory(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < schema?.Columns.Count; i++)
        {
            if (schema.Columns[i].IndexOf(text) >= 0)
                return true;
        }
        return false;
    }

    /// <summary>Totals are found by their sums, anywhere. Other suspects count only if no row follows them.</summary>
    private HashSet<long> Find()
    {
        HashSet<long> found = [];
        Dictionary<string, int> labelUses = new(StringComparer.OrdinalIgnoreCase);
        List<(long Record, string? Label, Sign Sign)> trailing = [];
        bool endsInNotes = false;
        var all = new ColumnSums(layout.Width);
        var section = new ColumnSums(layout.Width);
        using RecordReader reader = layout.Open();
        for (long record = 1; reader.Read(); record++)
        {
            (Sign sign, int column) = Classify(reader);
            ReadOnlySpan<double> numbers = reader.Numbers;
            bool labelled = sign is Sign.Label or Sign.PartOfLabel;
            bool isTotal = labelled && found.Count < MaxFound
                && (section.AreIn(numbers, minTerms: 2) || all.AreIn(numbers, minTerms: 2));
            if (isTotal)
                found.Add(record);
            if (isTotal || sign == Sign.Header)
            {
                section.Clear();
                continue;
            }
            string? label = labelled ? reader.Text(column).ToString() : null;
            if (label is not null && (labelUses.Count < MaxFound || labelUses.ContainsKey(label)))
                labelUses[label] = labelUses.GetValueOrDefault(label) + 1;
            bool mayEndTable = sign switch
            {
                Sign.PartOfLabel => all.AreExceededBy(numbers),
                Sign.NoLabel => all.AreIn(numbers, minTerms: 4),
                _ => sign != Sign.None,
            };
            if (mayEndTable && all.Rows >= 2 && trailing.Count < MaxTrailing)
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

        // Unless they prove to be notes, records of few words are rows with gaps, and so is all above them.
        if (!endsInNotes)
            trailing.RemoveRange(0, trailing.FindLastIndex(row => row.Sign == Sign.FewWords) + 1);

        // A label that recurs is a category.
        trailing.RemoveAll(row => row.Label is not null && labelUses.GetValueOrDefault(row.Label) > 1);
        found.UnionWith(trailing.Select(row => row.Record));
        return found;
    }
}
