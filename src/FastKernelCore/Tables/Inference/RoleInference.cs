namespace FastKernelCore;

/// <summary>Decides from a scan whether a column is numbers, 0/1 columns of categories, or to be left out.</summary>
internal sealed class RoleInference(Heading heading, ColumnPlan plan, TableScan scan, ViewWarnings warnings)
{
    /// <summary>Up to this many distinct values may well be categories.</summary>
    public const int FewValues = 20;

    /// <summary>In fewer rows, values may all differ or count up by chance.</summary>
    private const int MinRowsForIds = 8;

    private const int ManyCategories = 100, MaxIdWarnings = 5;

    /// <summary>
    /// The columns of text that were left out, each with its warning. The typed view may still use them.
    /// </summary>
    public Dictionary<int, string> LeftOutText { get; } = [];

    /// <summary>Whether words among a column's numbers are too common for typos, and its values few enough.</summary>
    public static bool HasCategories(TableScan scan, int column) =>
        IsMostlyWords(scan, column) || (HasManyWords(scan, column) && scan[column].Values?.Count <= FewValues);

    /// <summary>Whether the column may turn out to be text, so that the texts of its numbers matter.</summary>
    public static bool MayBeText(TableScan scan, int column) =>
        scan[column].Words.Count > scan[column].Kinds?.Marks.Count
        && (IsMostlyWords(scan, column) || HasManyWords(scan, column) || HasCodes(scan, column));

    /// <summary>Whether a column of text has a new value in so many rows that it is ids or free text.</summary>
    public static bool AreIds(int distinct, long present) =>
        (distinct > FewValues && 2 * distinct > present) || (distinct >= MinRowsForIds && distinct == present);

    public SchemaRole RoleOf(int column)
    {
        ColumnProfile profile = scan[column];
        long present = scan.Present(column);
        if (present == 0)
            return LeaveOut(column, "it holds no value.");
        if (plan.Categorical.Contains(column))
            return SchemaRole.Text;
        bool nominal = plan.Nominal.Contains(column);
        if (profile.Words.Count == 0 && !nominal)
            return SchemaRole.Numeric;
        bool ids = profile.Values is null || AreIds(profile.Values.Count, present);
        if (!nominal && !IsText(column, ids))
        {
            const string Advice = " Mend it, or name the column in DataOptions.Categorical or DataOptions.Ignore.";
            throw new NotationLearner(heading, scan, []).NotNumbers(column, Advice);
        }
        if (!nominal && IsMostlyDates(profile))
            return LeaveOutText(column, "it holds dates");
        if (profile.Values?.Count is not int distinct)
        {
            int limit = ColumnLimits.InferredCategories;
            return LeaveOutText(column, $"it has over {limit} different values, like ids or free text");
        }
        if (ids)
            return LeaveOutText(column, $"it has {distinct} different values in {present} rows, like ids or free text");
        WarnOfCategories(column, distinct, mixesNumbers: scan.Numbers(column) > 0 && !nominal);
        return SchemaRole.Text;
    }

    /// <summary>
    /// Leaves out the numeric columns that count the rows, if another feature remains, and warns of likely ids.
    /// </summary>
    public void LeaveOutRowNumbers()
    {
        int[] features = plan.Features();
        (List<int> counters, List<int> likelyIds) = FindIds(features);
        if (counters.Count < features.Length)
        {
            const string Reason =
                "it counts the rows. DataOptions.Keep makes it a feature; DataOptions.Ignore ends this warning.";
            foreach (int column in counters)
                plan.Roles[column] = LeaveOut(column, Reason);
        }
        else
        {
            likelyIds = counters;
        }
        foreach (int column in likelyIds.Take(MaxIdWarnings))
        {
            warnings.Add($"Kept {heading.Describe(column)} as a feature; if it is an id or numbers the rows, "
                + "DataOptions.Ignore leaves it out. DataOptions.Keep ends this warning.");
        }
    }

    private static bool IsMostlyWords(TableScan scan, int column) => scan[column].Words.Count > scan.Numbers(column);

    /// <summary>At least three words, and a tenth of the values.</summary>
    private static bool HasManyWords(TableScan scan, int column) =>
        scan[column].Words.Count >= 3 && 9 * scan[column].Words.Count >= scan.Numbers(column);

    /// <summary>Whether four in five of the distinct values, or else of the first words, start like dates.</summary>
    private static bool IsMostlyDates(ColumnProfile profile)
    {
        IReadOnlyCollection<string> values = profile.Values?.Keys ?? (IReadOnlyCollection<string>)profile.FirstWords;
        return 5 * values.Count(DateShape.Matches) >= 4 * values.Count;
    }

    /// <summary>
    /// Whether the words among a column's whole numbers are codes such as PC 17599, which seldom recur.
    /// </summary>
    private static bool HasCodes(TableScan scan, int column)
    {
        ColumnProfile profile = scan[column];
        if (profile.Words.Count < 3 || 50 * profile.Words.Count < scan.Numbers(column) || scan.HasFractions(column))
            return false;
        int codes = profile.FirstWords.Distinct().Count(word => word.Any(char.IsAsciiDigit) && word.Any(char.IsLetter));
        return 2 * codes > profile.FirstWords.Count;
    }

    private (List<int> Counters, List<int> LikelyIds) FindIds(int[] features)
    {
        Dictionary<int, bool> stepsByOne = scan.Counters.Survivors(MinRowsForIds);
        bool IsNumeric(int column) => plan.Roles[column] == SchemaRole.Numeric;

        // A table's only numbers, under a name of their own, are as likely a quantity in even steps: a dose or a year.
        bool mayBeQuantity = heading.HasHeader && features.Count(IsNumeric) == 1;
        List<int> counters = [];
        List<int> likelyIds = [];
        foreach (int column in features.Where(column => IsNumeric(column) && !plan.Kept.Contains(column)))
        {
            bool hasIdName = heading.HasHeader && IdNames.Matches(heading.Names[column]);
            bool isMonotonic = stepsByOne.TryGetValue(column, out bool counts);
            bool isShuffledCount = IsShuffledCount(column);
            bool isCounter = hasIdName ? counts || isShuffledCount : counts && !mayBeQuantity;
            if (isCounter)
                counters.Add(column);
            else if (hasIdName || isMonotonic || isShuffledCount)
                likelyIds.Add(column);
        }
        return (counters, likelyIds);
    }

    private bool IsText(int column, bool ids)
    {
        if (scan.Filter.Notations[column].HoldsNumbers)
            return false;

        // A word that is a number with another decimal mark is a fault, however common it is.
        bool hasOtherMark = scan.Numbers(column) > 0 && !double.IsNaN(WrittenNumber.Parse(scan[column].Words.Text));
        return !hasOtherMark && (HasCategories(scan, column) || (ids && HasCodes(scan, column)));
    }

    /// <summary>The numbers from 0 or 1 up have a known mean and variance, in any order.</summary>
    private bool IsShuffledCount(int column)
    {
        double n = scan.Rows;
        if (n < FewValues || scan.Numbers(column) != n)
            return false;
        double first = scan.Mean(column) - (n - 1) / 2;
        double countDeviation = Math.Sqrt((n * n - 1) / 12);
        bool startsAtZeroOrOne = Math.Min(Math.Abs(first), Math.Abs(first - 1)) < 1e-6;
        return startsAtZeroOrOne && Math.Abs(scan.Deviation(column) / countDeviation - 1) < 1e-9;
    }

    private void WarnOfCategories(int column, int distinct, bool mixesNumbers)
    {
        string name = heading.Describe(column);
        if (mixesNumbers)
        {
            string word = Wording.Quote(scan[column].Words.Text);
            warnings.Add($"Read {name} as categories: it mixes numbers with text ({word}).");
        }
        else if (distinct > ManyCategories)
        {
            warnings.OfRows.Add(
                $"Made {distinct} features of the categories in {name}; DataOptions.Ignore leaves it out.");
        }
    }

    private SchemaRole LeaveOutText(int column, string reason)
    {
        const string Remedy =
            "DataOptions.Categorical makes features of them, and DataOptions.Ignore ends this warning.";
        LeaveOut(column, $"{reason}. {Remedy}");
        LeftOutText[column] = warnings.OfRows[^1];
        return SchemaRole.Ignored;
    }

    private SchemaRole LeaveOut(int column, string reason)
    {
        warnings.Add($"Left out {heading.Describe(column)}: {reason}");
        return SchemaRole.Ignored;
    }
}
