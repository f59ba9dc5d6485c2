using System.Text.RegularExpressions;

namespace FastKernelCore.Data;

/// <summary>Decides from a scan whether a column is numbers, categories, or to be left out.</summary>
internal sealed partial class ColumnJudge(Table table, ColumnPlan plan, TableScan scan, List<string> warnings)
{
    private const int FewValues = 20, FewestCounted = 8;
    private const string Remedy = "DataOptions.Categorical makes features of them, and DataOptions.Ignore ends this warning.";
    private readonly Layout _layout = table.Layout;

    /// <summary>The columns that only the typed view keeps, each with the warning that the other view gives.</summary>
    public Dictionary<int, (SchemaRole Role, string Warning)> Optional { get; } = [];

    /// <summary>
    /// Whether words among a column's numbers are too common for typos, and its values few enough for categories.
    /// </summary>
    public static bool HasCategories(TableScan scan, int column)
    {
        ColumnProfile profile = scan[column];
        long numbers = scan.Numbers(column);
        return profile.Words > numbers
            || (profile.Words >= 3 && 9 * profile.Words >= numbers && profile.Values?.Count <= FewValues);
    }

    /// <summary>Whether the words among a column's whole numbers are codes such as PC 17599, which seldom recur.</summary>
    public static bool HasCodes(TableScan scan, int column)
    {
        ColumnProfile profile = scan[column];
        if (profile.HasFractions || profile.Words < 3 || 50 * profile.Words < scan.Numbers(column))
            return false;
        return 2 * profile.FirstWords.Distinct().Count(word => word.Any(char.IsAsciiDigit) && word.Any(char.IsLetter))
            > profile.FirstWords.Count;
    }

    public SchemaRole Judge(int column)
    {
        ColumnProfile profile = scan[column];
        long present = scan.Rows - profile.Missing;
        if (present == 0)
            return LeaveOut(column, "it holds no value.");
        if (plan.Categorical.Contains(column))
        {
            return profile.Values is not null ? SchemaRole.Text
                : throw _layout.Input.Error(
                    $"{_layout.Describe(column)} has more categories than the limit of {Limits.Categories}.");
        }
        bool nominal = plan.Nominal.Contains(column);
        if (profile.Words == 0 && !nominal)
            return SchemaRole.Numeric;
        (long line, string word) = profile.FirstWord;
        bool ids = profile.Values?.Count is not int count || (count > FewValues && 2 * count > present)
            || (count >= FewestCounted && count == present);
        if (!nominal && (table.Notations[column].HoldsNumbers || !(HasCategories(scan, column) || (ids && HasCodes(scan, column)))
            || (scan.Numbers(column) > 0 && !double.IsNaN(WrittenNumber.Parse(word)))))
        {
            (line, word) = profile.Kinds is { Others: > 0, Units: [] } kinds ? kinds.FirstOther : (line, word);
            throw _layout.NotANumber(line, column, word, " Mend it, or name the column in DataOptions.Categorical or DataOptions.Ignore.",
                table.Notations[column] is { HoldsNumbers: true } known ? known.Unit : null);
        }
        if (!nominal && (profile.Values?.Keys ?? (IReadOnlyCollection<string>)profile.FirstWords) is var values
            && 5 * values.Count(Date().IsMatch) >= 4 * values.Count)
        {
            LeaveOut(column, $"it holds dates. {Remedy}");
            if ((profile.Levels?.Keys ?? values).All(text => TimeText.Seconds(text, TimeNotation.Date) is not null))
                Optional[column] = (SchemaRole.Numeric, warnings[^1]);
            return SchemaRole.Ignored;
        }
        if (profile.Values?.Count is not int distinct)
        {
            LeaveOut(column, $"it has over {Limits.InferredCategories} different values, like ids or free text. {Remedy}");
            if (2 * profile.Levels?.Count <= present)
                Optional[column] = (SchemaRole.Text, warnings[^1]);
            return SchemaRole.Ignored;
        }
        if (ids)
            return LeaveOut(column, $"it has {distinct} different values in {present} rows, like ids or free text. {Remedy}");
        if (scan.Numbers(column) > 0 && !nominal)
            warnings.Add($"Read {_layout.Describe(column)} as categories: it mixes numbers with text ({Wording.Quote(word)}).");
        else if (distinct > 100)
            warnings.Add($"Made {distinct} features of the categories in {_layout.Describe(column)}; DataOptions.Ignore leaves it out.");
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

        // A table's only numbers, under a name of their own, are as likely a quantity in even steps: a dose, a year, a width.
        bool oneQuantity = _layout.HasHeader && features.Count(column => plan.Roles[column] == SchemaRole.Numeric) == 1;
        foreach (int column in features)
        {
            if (plan.Roles[column] != SchemaRole.Numeric || plan.Kept.Contains(column))
                continue;
            bool named = _layout.HasHeader && IdName().IsMatch(_layout.Names[column]);
            bool rises = rising.TryGetValue(column, out bool counts), shuffled = IsShuffledCount(column);
            if (named ? counts || shuffled : counts && !oneQuantity)
                counters.Add(column);
            else if (named || rises || shuffled)
                doubtful.Add(column);
        }
        foreach (int column in counters.Count < features.Length ? counters : [])
            plan.Roles[column] = LeaveOut(column, "it counts the rows. DataOptions.Keep makes it a feature; DataOptions.Ignore ends this warning.");
        foreach (int column in (counters.Count < features.Length ? doubtful : counters).Take(5))
        {
            warnings.Add($"Kept {_layout.Describe(column)} as a feature; if it is an id or numbers the rows, DataOptions.Ignore leaves it "
                + "out. DataOptions.Keep ends this warning.");
        }
    }

    [GeneratedRegex(@"^([0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|([0-2]?[0-9]|3[01])[-/. ]([0-2]?[0-9]|3[01]|[A-Za-z]{3})[-/. ]"
        + @"[0-9]{2,4})\b|^[0-9-]{10}T")]
    private static partial Regex Date();

    [GeneratedRegex(@"[a-z0-9](Id|ID)$|(^|[ _.-])(id|Id|ID)($|[ _.-])|^(?i:index|idx|no\.?|nr\.?|rownames|"
        + @"(row|record|serial|case|sample|customer|user|patient|subject|order)[ _.]?(id|no\.?|nr|num|number)|row)$",
        RegexOptions.CultureInvariant)]
    private static partial Regex IdName();

    /// <summary>The numbers from 0 or 1 up have a known mean and variance, in any order.</summary>
    private bool IsShuffledCount(int column)
    {
        double n = scan.Rows, first = scan.Mean(column) - (n - 1) / 2;
        return n >= FewValues && scan.Numbers(column) == n && Math.Min(Math.Abs(first), Math.Abs(first - 1)) < 1e-6
            && Math.Abs(scan.Deviation(column) / Math.Sqrt((n * n - 1) / 12) - 1) < 1e-9;
    }

    private SchemaRole LeaveOut(int column, string reason)
    {
        warnings.Add($"Left out {_layout.Describe(column)}: {reason}");
        return SchemaRole.Ignored;
    }
}
