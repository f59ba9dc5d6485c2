namespace FastKernelCore.Data;

/// <summary>Finds the decimal mark of delimited text, from the numbers in its first rows that prove one.</summary>
internal sealed class DecimalMark
{
    private int _commas, _points;
    private bool _hasGroups;

    /// <summary>The first plain number such as 1,234.</summary>
    private (long Line, string Text)? _ambiguous;

    /// <param name="input">The file.</param>
    /// <param name="top">Its first rows, and its dialect so far.</param>
    /// <param name="givenComma">The user's choice, if any.</param>
    /// <param name="readsAmounts">Whether the digits of an amount, such as 1,5 kg, count too.</param>
    public static Dialect Find(Input input, HeaderDetector top, bool? givenComma, bool readsAmounts)
    {
        if (givenComma is not null)
            return top.Dialect with { DecimalComma = givenComma, Grouped = true };
        var evidence = new DecimalMark();
        foreach (SampleLine row in top.Rows)
        {
            for (int column = 0; column < row.Used; column++)
                evidence.Add(row, column, readsAmounts);
        }
        return evidence.Decide(input, top.Dialect, top.Warnings);
    }

    private static string? DigitsOfAmount(SampleLine row, int column) =>
        Amount.Split(row.Fields[column]) is Amount amount && (row.IsNumber(column) || Amount.IsKnown(amount.Unit))
            ? amount.Digits
            : null;

    private void Add(SampleLine row, int column, bool readsAmounts)
    {
        string field = row.Fields[column];
        if (!field.AsSpan().ContainsAny('.', ','))
            return;
        bool isPlain = row.IsNumber(column) && field[^1] is not ('-' or ')');
        if (isPlain)
            Add(field, row.Line, isPlain);
        else if (readsAmounts && DigitsOfAmount(row, column) is string digits)
            Add(digits, row.Line, isPlain);
    }

    private void Add(string number, long line, bool isPlain)
    {
        // Once a point is proved, any number without a comma speaks for it.
        if (_points > 0 && !number.Contains(','))
        {
            _points++;
            return;
        }
        _hasGroups |= number.AsSpan().CountAny('.', ',') > 1;
        bool? provesComma = WrittenNumber.ProvesComma(number);
        if (provesComma == true)
            _commas++;
        else if (provesComma == false)
            _points++;
        else if (isPlain && number.Contains(','))
            _ambiguous ??= (line, number);
    }

    private Dialect Decide(Input input, Dialect dialect, List<string> warnings)
    {
        if (_commas + _points > 0)
        {
            bool isUnanimous = _commas == 0 || _points == 0;
            return dialect with { DecimalComma = _commas > _points, Grouped = _hasGroups, MarkIsProved = isUnanimous };
        }
        if (_ambiguous is not (long line, string text))
            return dialect with { DecimalComma = dialect.Delimiter == ',' ? false : null };
        if (dialect.Delimiter != ';')
        {
            throw input.Error(line, $"the comma in {Wording.Quote(text)} may be decimal or group thousands; "
                + "give DataOptions.DecimalComma = false|true.");
        }
        warnings.Add($"The comma in {Wording.Quote(text)} was read as a decimal mark; "
            + "DataOptions.DecimalComma = false makes it group thousands.");
        return dialect with { DecimalComma = true };
    }
}
