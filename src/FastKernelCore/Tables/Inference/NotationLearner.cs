namespace FastKernelCore;

/// <summary>
/// Finds the columns that hold numbers or times, once their unit, signs and marks for a gap are understood.
/// </summary>
/// <param name="heading">The columns.</param>
/// <param name="scan">What a pass has seen in them.</param>
/// <param name="warnings">Receives what was understood.</param>
internal sealed class NotationLearner(Heading heading, TableScan scan, List<string> warnings)
{
    private const int FewValues = ColumnJudge.FewValues;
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
        if (kinds.Bounds.Count > 0)
        {
            warnings.Add($"Read {Wording.Count(kinds.Bounds.Count, "open-ended value")} in {name}, first "
                + $"{Wording.Quote(kinds.Bounds.Text)}, as numbers at the ends of the range; "
                + $"{undo} keeps them as text.");
        }
        WarnOfMarks(column, kinds, notation, undo);
        return (notation, null);
    }

    /// <summary>
    /// The notation of a column of dates or durations; null if it is none, with the reason if it nearly is.
    /// </summary>
    public (Notation? Notation, string? Doubt) OfTimes(int column, TimeNotation? givenOrder)
    {
        if (scan[column].Kinds is not WordKinds kinds
            || 2 * kinds.Times.All.Count <= scan.Present(column) - kinds.Marks.Count)
        {
            return default;
        }
        Sighting odd = kinds.Units.Aggregate(kinds.Others.Plus(kinds.Bounds), (sum, unit) => sum.Plus(unit.Seen));
        if (odd.Count > 0)
        {
            return (null, $"{Wording.Quote(odd.Text)} on {heading.Mention(odd.Line)} is none; "
                + "see DataOptions.MissingMarks");
        }
        if (scan.Numbers(column) > 0)
            return (null, "plain numbers too");
        (TimeNotation time, string? doubt) = kinds.Times.Decide(givenOrder);
        if (doubt is not null)
            return (null, doubt);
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
    public bool AreLabels(int column) => (scan[column].Values?.Count, scan[column].Kinds) switch
    {
        ( <= FewValues, { Marks.Text: [>= 'A' and <= 'z', ..] mark }) when !SchemaColumn.IsMissing(mark) => true,
        ( <= FewValues, { Units: [{ Unit: "" }] }) when scan.Numbers(column) == 0 => true,
        ( <= 2, { Units: [{ Unit: not "" }, ..] }) => true,
        _ => false,
    };

    private static string[] TextsOf(List<Sighting> cells) => [.. cells.Select(cell => cell.Text)];

    private static bool IsNoTypo(Sighting remark) => remark.Count > 1 || KnownRemarks.Contains(remark.Text)
        || !remark.Text.Any(char.IsLetterOrDigit) || double.IsInfinity(WrittenNumber.Parse(remark.Text));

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

    private (Notation?, Exception?) Numbers(int column, WordKinds kinds)
    {
        Notation notation = scan.Filter.Notations[column] with { HoldsNumbers = true };
        long numbers = scan.Numbers(column), amounts = kinds.Amounts, strays = kinds.Strays.Count;
        bool bare = numbers > 0 && (scan.Mean(column) != 0 || scan.Deviation(column) != 0);
        bool sure = kinds.Units.TrueForAll(use => use.IsSure);
        bool oneUnit =
            kinds.Units is [] or [{ Unit: "" }] || (kinds.Units is [var only] && !bare && (sure || only.LooksMeasured));
        bool mostlyMeasures = kinds.Units.Exists(use => Amount.IsKnown(use.Unit) && 2 * use.Seen.Count > amounts);
        if (numbers + amounts == 0 || !(sure || oneUnit || mostlyMeasures))
            return default;
        if (strays > 0)
        {
            // Many words make categories or ids of the column. A few are marks, open-ended values or faults.
            bool few = strays < 3 || 9 * strays < numbers + amounts
                || (sure && strays < amounts && !(scan[column].Values?.Count <= FewValues));
            bool amongAmounts = few && amounts > strays && strays < WordKinds.PlainlyText;
            if (!amongAmounts && ColumnJudge.HasCategories(scan, column))
                return default;
            Sighting fault = FirstFault(column, kinds);
            if (fault.Count > 0 && amongAmounts)
                return (null, heading.NotANumber(fault.Line, column, fault.Text, $" Mend it, {Remedy}"));
            if (fault.Count > 0)
                return default;
            notation = notation with { FoundMarks = TextsOf(kinds.Remarks) };
        }
        if (notation.HoldsFractions && kinds.Units is [{ Unit: "%" }])
            return (notation, null);
        if (oneUnit)
            return (notation with { Unit = kinds.Units is [var use] ? use.Unit : "" }, null);
        return OfMagnitudes(kinds, notation, bare) is Notation scaled
            ? (scaled, null)
            : (null, MixedUnits(column, kinds));
    }

    /// <summary>
    /// The first word among numbers that is neither an open-ended value nor, like a few others, a mark.
    /// </summary>
    private Sighting FirstFault(int column, WordKinds kinds)
    {
        bool mayBeMarks = scan.Filter.Notations[column].Marks is null
            && 10 * kinds.AllRemarks.Count <= scan.Present(column);
        return kinds.Remarks.Where(remark => !mayBeMarks || !IsNoTypo(remark))
            .Aggregate(kinds.Others.Plus(kinds.Times.All), (sum, remark) => sum.Plus(remark));
    }

    /// <summary>Without a currency, m is a metre, and K alone may be a kelvin.</summary>
    private static Notation? OfMagnitudes(WordKinds kinds, Notation notation, bool bare)
    {
        string[] units = [.. kinds.Units.Select(use => use.Unit).Where(unit => unit != "")];
        if (units.Select(unit => Amount.Magnitude(unit).Unit).Distinct().ToArray() is not [string shared])
            return null;
        bool fits = shared is ""
            ? !units.Contains("m") && (units.Length > 1 || units is ["k"])
            : !bare && units.Length > 1;
        return fits ? notation with { Unit = shared, HasMagnitudes = true } : null;
    }

    private Exception MixedUnits(int column, WordKinds kinds)
    {
        WordKinds.UnitUse[] units = [.. kinds.Units.Where(use => use.Unit != "").OrderBy(use => use.Seen.Count)];
        string others = units is [_, .., var other]
            ? $"others are in {Wording.Quote(other.Unit)}"
            : "other numbers have no unit";
        return heading.Error(units[0].Seen.Line, column, $"{Wording.Quote(units[0].Seen.Text)} is in "
            + $"{Wording.Quote(units[0].Unit)}, but {others}. Give them all one unit, {Remedy}");
    }

    /// <summary>The error for a column of numbers that holds a word which no notation explains.</summary>
    public Exception NotNumbers(int column, string advice)
    {
        Notation notation = scan.Filter.Notations[column];
        Sighting word = scan[column].Words;
        if (scan[column].Kinds is { Units: [] } kinds && !notation.HoldsNumbers
            && FirstFault(column, kinds) is { Count: > 0 } fault)
        {
            word = fault;
        }
        return heading.NotANumber(word.Line, column, word.Text, advice, notation.HoldsNumbers ? notation.Unit : null);
    }
}
