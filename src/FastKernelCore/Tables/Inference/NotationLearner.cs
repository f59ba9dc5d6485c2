namespace FastKernelCore;

/// <summary>
/// Finds the columns that hold numbers or times, once their unit, signs and marks for a gap are understood.
/// </summary>
/// <param name="heading">The columns.</param>
/// <param name="scan">What a pass has seen in them.</param>
/// <param name="warnings">Receives what was understood.</param>
internal sealed class NotationLearner(Heading heading, TableScan scan, List<string> warnings)
{
    private const int FewValues = RoleInference.FewValues;
    private const string Remedy = "or name the column in DataOptions.Categorical or DataOptions.Ignore.";

    /// <summary>These are no typos, even if they stand only once.</summary>
    private static readonly HashSet<string> KnownRemarks = new(StringComparer.OrdinalIgnoreCase)
    {
        "unknown", "withheld", "suppressed", "confidential", "not available", "not applicable", "no data", "tbd", "NaT",
    };

    /// <summary>The notation of a column of numbers among which words stand; null if it holds something else.</summary>
    /// <returns>
    /// With a fault if the numbers are in several units, or are amounts with a stray word among them.
    /// </returns>
    public (Notation? Notation, Exception? Fault) OfNumbers(int column, bool isTarget)
    {
        WordKinds kinds = scan[column].Kinds!;
        (Notation? notation, Exception? fault) = Numbers(column, kinds);
        if (notation is null)
            return (null, fault);
        string name = heading.Describe(column);
        string undo = isTarget ? "DataOptions.Task = Classify" : "DataOptions.Categorical";
        if (notation.Unit != "")
            warnings.Add($"Read {name} as numbers in {Wording.Quote(notation.Unit)}; {undo} keeps them as text.");
        if (notation.HasMagnitudes)
            warnings.Add($"Read K, M and B in {name} as thousands, millions and billions; {undo} keeps them as text.");
        if (kinds.OpenEndedValues.Count > 0)
        {
            warnings.Add($"Read {Wording.Count(kinds.OpenEndedValues.Count, "open-ended value")} in {name}, first "
                + $"{Wording.Quote(kinds.OpenEndedValues.Text)}, as numbers at the ends of the range; "
                + $"{undo} keeps them as text.");
        }
        WarnOfMarks(column, kinds, notation, undo);
        return (notation, null);
    }

    /// <summary>
    /// The notation of a column of dates or durations; null if it is none, with the reason if it nearly is.
    /// </summary>
    public (Notation? Notation, string? Obstacle) OfTimes(int column, TimeNotation? givenOrder)
    {
        if (scan[column].Kinds is not WordKinds kinds)
            return default;
        bool isMostlyTimes = 2 * kinds.Times.All.Count > scan.Present(column) - kinds.Marks.Count;
        if (!isMostlyTimes)
            return default;
        Sighting others = Sighting.Sum([kinds.Others, kinds.OpenEndedValues, .. kinds.Units.Select(use => use.Seen)]);
        if (others.Count > 0)
        {
            string cell = $"{Wording.Quote(others.Text)} on {heading.Mention(others.Line)}";
            return (null, $"{cell} is none; see DataOptions.MissingMarks");
        }
        if (scan.Numbers(column) > 0)
            return (null, "plain numbers too");
        (TimeNotation time, string? obstacle) = kinds.Times.Decide(givenOrder);
        if (obstacle is not null)
            return (null, obstacle);
        Notation notation = scan.Filter.Notations[column] with
        {
            HoldsNumbers = true,
            Time = time,
            FoundMarks = TextsOf(kinds.Remarks),
        };
        WarnOfMarks(column, kinds, notation, "DataOptions.Categorical");
        if (givenOrder is null && kinds.Times.ShortYears is { Count: > 0 } dates)
        {
            string order = time == TimeNotation.MonthFirst ? "month, day" : "day, month";
            warnings.Add($"Read {Wording.Quote(dates.Text)} in {heading.Describe(column)} as {order} and year.");
        }
        return (notation, null);
    }

    /// <summary>Targets such as 36 months and 60 months, (1) to (5), or 1, 2 and none.</summary>
    public bool AreLabels(int column)
    {
        if (scan[column] is not { Values.Count: <= FewValues and int values, Kinds: WordKinds kinds })
            return false;
        bool hasWordAsMark = kinds.Marks.Text is [>= 'A' and <= 'z', ..] && !SchemaColumn.IsMissing(kinds.Marks.Text);
        bool allHaveSigns = kinds.Units is [{ Unit: "" }] && scan.Numbers(column) == 0;
        bool areTwoAmounts = values <= 2 && kinds.Units is [{ Unit: not "" }, ..];
        return hasWordAsMark || allHaveSigns || areTwoAmounts;
    }

    /// <summary>The error for a column of numbers that holds a word which no notation explains.</summary>
    public Exception NotNumbers(int column, string advice)
    {
        Notation notation = scan.Filter.Notations[column];
        Sighting word = scan[column].Words;
        if (scan[column].Kinds is { Units: [] } kinds && !notation.HoldsNumbers)
        {
            Sighting fault = FirstFault(column, kinds);
            if (fault.Count > 0)
                word = fault;
        }
        return heading.NotANumber(word.Line, column, word.Text, advice, notation.HoldsNumbers ? notation.Unit : null);
    }

    private static string[] TextsOf(List<Sighting> cells) => [.. cells.Select(cell => cell.Text)];

    private static bool IsNoTypo(Sighting remark) =>
        remark.Count > 1
        || KnownRemarks.Contains(remark.Text)
        || !remark.Text.Any(char.IsLetterOrDigit)
        || double.IsInfinity(WrittenNumber.Parse(remark.Text));

    private void WarnOfMarks(int column, WordKinds kinds, Notation notation, string undo)
    {
        string[] marks = notation.FoundMarks;
        if (kinds.Marks.Count > 0 && notation.Marks is null)
            marks = [kinds.Marks.Text, .. marks];
        if (marks.Length > 0)
        {
            warnings.Add($"Read {Wording.List(marks)} in {heading.Describe(column)} as a missing value; "
                + $"see DataOptions.MissingMarks and {undo}.");
        }
    }

    private (Notation? Notation, Exception? Fault) Numbers(int column, WordKinds kinds)
    {
        Notation notation = scan.Filter.Notations[column] with { HoldsNumbers = true };

        // A 0 needs no unit, so zeros among amounts do not count as plain numbers.
        bool hasPlainNumbers = scan.Numbers(column) > 0 && (scan.Mean(column) != 0 || scan.Deviation(column) != 0);
        bool hasOneUnit = kinds.Units switch
        {
            [] or [{ Unit: "" }] => true,
            [var only] => !hasPlainNumbers && (only.IsKnown || only.LooksMeasured),
            _ => false,
        };
        bool hasMainUnit = kinds.Units.Exists(use => Amount.IsKnown(use.Unit) && 2 * use.Seen.Count > kinds.Amounts);
        if (scan.Numbers(column) + kinds.Amounts == 0 || !(kinds.AllUnitsAreKnown || hasOneUnit || hasMainUnit))
            return default;
        if (kinds.Strays.Count > 0)
        {
            // Many words make categories or ids of the column. A few are marks, open-ended values or faults.
            bool isAmounts = HasFewStraysAmongAmounts(column, kinds);
            if (!isAmounts && RoleInference.HasCategories(scan, column))
                return default;
            Sighting fault = FirstFault(column, kinds);
            if (fault.Count > 0 && isAmounts)
                return (null, heading.NotANumber(fault.Line, column, fault.Text, $" Mend it, {Remedy}"));
            if (fault.Count > 0)
                return default;
            notation = notation with { FoundMarks = TextsOf(kinds.Remarks) };
        }
        if (notation.HoldsFractions && kinds.Units is [{ Unit: "%" }])
            return (notation, null);
        if (hasOneUnit)
            return (notation with { Unit = kinds.Units is [var use] ? use.Unit : "" }, null);
        if (OfMagnitudes(kinds, notation, hasPlainNumbers) is Notation scaled)
            return (scaled, null);
        return (null, MixedUnits(column, kinds));
    }

    private bool HasFewStraysAmongAmounts(int column, WordKinds kinds)
    {
        long strays = kinds.Strays.Count;
        if (strays >= kinds.Amounts || strays >= WordKinds.MaxOthers)
            return false;
        bool areUnderATenth = 9 * strays < scan.Numbers(column) + kinds.Amounts;
        bool mayBeCategories = scan[column].Values?.Count <= FewValues;
        return strays < 3 || areUnderATenth || (kinds.AllUnitsAreKnown && !mayBeCategories);
    }

    /// <summary>
    /// The first word among numbers that is neither an open-ended value nor, like a few others, a mark.
    /// </summary>
    private Sighting FirstFault(int column, WordKinds kinds)
    {
        bool mayBeMarks = scan.Filter.Notations[column].Marks is null
            && 10 * kinds.AllRemarks.Count <= scan.Present(column);
        IEnumerable<Sighting> typos = kinds.Remarks.Where(remark => !mayBeMarks || !IsNoTypo(remark));
        return Sighting.Sum([kinds.Others, kinds.Times.All, .. typos]);
    }

    /// <summary>Without a currency, m is a metre, and K alone may be a kelvin.</summary>
    private static Notation? OfMagnitudes(WordKinds kinds, Notation notation, bool hasPlainNumbers)
    {
        string[] units = [.. kinds.Units.Select(use => use.Unit).Where(unit => unit != "")];
        if (units.Select(unit => Amount.Magnitude(unit).Unit).Distinct().ToArray() is not [string currency])
            return null;
        bool fits = currency is ""
            ? !units.Contains("m") && (units.Length > 1 || units is ["k"])
            : !hasPlainNumbers && units.Length > 1;
        return fits ? notation with { Unit = currency, HasMagnitudes = true } : null;
    }

    private Exception MixedUnits(int column, WordKinds kinds)
    {
        WordKinds.UnitUse[] units = [.. kinds.Units.Where(use => use.Unit != "").OrderBy(use => use.Seen.Count)];
        string others = units is [_, .., var other]
            ? $"others are in {Wording.Quote(other.Unit)}"
            : "other numbers have no unit";
        WordKinds.UnitUse rarest = units[0];
        string cell = $"{Wording.Quote(rarest.Seen.Text)} is in {Wording.Quote(rarest.Unit)}";
        return heading.Error(rarest.Seen.Line, column, $"{cell}, but {others}. Give them all one unit, {Remedy}");
    }
}
