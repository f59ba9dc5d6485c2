namespace FastKernelCore;

/// <summary>Decides from a scan whether a column is numbers, 0/1 columns of categories, or to be left out.</summary>
internal sealed class ColumnJudge(Heading heading, ColumnPlan plan, TableScan scan, ViewWarnings warnings)
{
    public const int FewValues = 20;
    private const int FewestCounted = 8;
    private const string Remedy =
        "DataOptions.Categorical makes features of them, and DataOptions.Ignore ends this warning.";

    /// <summary>
    /// The columns of text that were left out, each with its warning. The typed view may still use them.
    /// </summary>
    public Dictionary<int, string> LeftOutText { get; } = [];

    /// <summary>Whether words among a column's numbers are too common for typos, and its values few enough.</summary>
    public static bool HasCategories(TableScan scan, int column) => scan[column].Words.Count > scan.Numbers(column)
        || (HasManyWords(scan, column) && scan[column].Values?.Count <= FewValues);

    /// <summary>Whether the column may turn out to be text, so that the texts of its numbers matter.</summary>
    public static bool MayBeText(TableScan scan, int column) =>
        scan[column].Words.Count > scan[column].Kinds?.Marks.Count
        && (scan[column].Words.Count > scan.Numbers(column) || HasManyWords(scan, column) || HasCodes(scan, column));

    /// <summary>Whether a column of text has a new value in so many rows that it is ids or free text.</summary>
    public static bool AreIds(int distinct, long present) =>
        (distinct > FewValues && 2 * distinct > present) || (distinct >= FewestCounted && distinct == present);

    public SchemaRole Judge(int column)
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
            throw new NotationLearner(heading, scan, []).NotNumbers(
                column, " Mend it, or name the column in DataOptions.Categorical or DataOptions.Ignore.");
        }
        IReadOnlyCollection<string> values = profile.Values?.Keys ?? (IReadOnlyCollection<string>)profile.FirstWords;
        if (!nominal && 5 * values.Count(DateShape.Matches) >= 4 * values.Count)
            return LeaveOutText(column, "it holds dates");
        if (profile.Values?.Count is not int distinct)
        {
            return LeaveOutText(
                column, $"it has over {ColumnLimits.InferredCategories} different values, like ids or free text");
        }
        if (ids)
            return LeaveOutText(column, $"it has {distinct} different values in {present} rows, like ids or free text");
        string name = heading.Describe(column);
        if (scan.Numbers(column) > 0 && !nominal)
        {
            warnings.Add(
                $"Read {name} as categories: it mixes numbers with text ({Wording.Quote(profile.Words.Text)}).");
        }
        else if (distinct > 100)
        {
            warnings.OfRows.Add(
                $"Made {distinct} features of the categories in {name}; DataOptions.Ignore leaves it out.");
        }
        return SchemaRole.Text;
    }

    /// <summary>
    /// Leaves out the numeric columns that count the rows, if another feature remains, and warns of likely ids.
    /// </summary>
    public void JudgeIds()
    {
        int[] features = plan.Features();
        Dictionary<int, bool> rising = scan.Counters.Survivors(FewestCounted);
        List<int> counters = [], doubtful = [];

        // A table's only numbers, under a name of their own, are as likely a quantity in even steps: a dose, a year, a
        // width.
        bool oneQuantity = heading.HasHeader && features.Count(column => plan.Roles[column] == SchemaRole.Numeric) == 1;
        foreach (int column in features)
        {
            if (plan.Roles[column] != SchemaRole.Numeric || plan.Kept.Contains(column))
                continue;
            bool named = heading.HasHeader && IdNames.Matches(heading.Names[column]);
            bool rises = rising.TryGetValue(column, out bool counts), shuffled = IsShuffledCount(column);
            if (named ? counts || shuffled : counts && !oneQuantity)
                counters.Add(column);
            else if (named || rises || shuffled)
                doubtful.Add(column);
        }
        foreach (int column in counters.Count < features.Length ? counters : [])
        {
            plan.Roles[column] = LeaveOut(column, "it counts the rows. DataOptions.Keep makes it a feature; "
                + "DataOptions.Ignore ends this warning.");
        }
        foreach (int column in (counters.Count < features.Length ? doubtful : counters).Take(5))
        {
            warnings.Add($"Kept {heading.Describe(column)} as a feature; "
                + "if it is an id or numbers the rows, DataOptions.Ignore leaves it "
                + "out. DataOptions.Keep ends this warning.");
        }
    }

    private static bool HasManyWords(TableScan scan, int column) =>
        scan[column].Words.Count >= 3 && 9 * scan[column].Words.Count >= scan.Numbers(column);

    /// <summary>
    /// Whether the words among a column's whole numbers are codes such as PC 17599, which seldom recur.
    /// </summary>
    private static bool HasCodes(TableScan scan, int column)
    {
        ColumnProfile profile = scan[column];
        long numbers = scan.Numbers(column);
        if (profile.Words.Count < 3 || 50 * profile.Words.Count < numbers || scan.HasFractions(column))
            return false;
        return 2 * profile.FirstWords.Distinct().Count(word => word.Any(char.IsAsciiDigit) && word.Any(char.IsLetter))
            > profile.FirstWords.Count;
    }

    /// <summary>A word that is a number with another decimal mark is a fault, however common it is.</summary>
    private bool IsText(int column, bool ids) => !scan.Filter.Notations[column].HoldsNumbers
        && (HasCategories(scan, column) || (ids && HasCodes(scan, column)))
        && (scan.Numbers(column) == 0 || double.IsNaN(WrittenNumber.Parse(scan[column].Words.Text)));

    private SchemaRole LeaveOutText(int column, string reason)
    {
        LeaveOut(column, $"{reason}. {Remedy}");
        LeftOutText[column] = warnings.OfRows[^1];
        return SchemaRole.Ignored;
    }

    /// <summary>The numbers from 0 or 1 up have a known mean and variance, in any order.</summary>
    private bool IsShuffledCount(int column)
    {
        double n = scan.Rows, first = scan.Mean(column) - (n - 1) / 2;
        return n >= FewValues && scan.Numbers(column) == n && Math.Min(Math.Abs(first), Math.Abs(first - 1)) < 1e-6
            && Math.Abs(scan.Deviation(column) / Math.Sqrt((n * n - 1) / 12) - 1) < 1e-9;
    }

    private SchemaRole LeaveOut(int column, string reason)
    {
        warnings.Add($"Left out {heading.Describe(column)}: {reason}");
        return SchemaRole.Ignored;
    }
}
