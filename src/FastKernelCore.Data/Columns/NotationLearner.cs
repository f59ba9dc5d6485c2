namespace FastKernelCore.Data;

/// <summary>Finds the columns that hold numbers after all, once their unit, signs and marks for a gap are understood.</summary>
internal static class NotationLearner
{
    private const int FewValues = 20;

    /// <summary>The table with what a first scan has shown; the same instance if that is nothing.</summary>
    public static Table Refine(Table table, ColumnPlan plan, TableScan scan, DataTask? task, List<string> warnings)
    {
        Notation[]? notations = null;
        for (int column = 0; column < plan.Roles.Length; column++)
        {
            bool target = plan.Roles[column] == SchemaRole.Target;
            bool labels =
                plan.Categorical.Contains(column) || plan.Nominal.Contains(column) || (target && task == DataTask.Classify);
            if (scan[column].Kinds is not WordKinds kinds || (labels && !(target && task == DataTask.Regress))
                || (target && task is null && AreLabels(scan, column, kinds))
                || UnitOf(table.Layout, scan, column, kinds) is not string unit)
            {
                continue;
            }
            (notations ??= [.. table.Notations])[column] = table.Notations[column] with { HoldsNumbers = true, Unit = unit };
            string name = table.Layout.Describe(column), undo = target ? "DataOptions.Task = Classify" : "DataOptions.Categorical";
            if (unit != "")
                warnings.Add($"Read {name} as numbers in {Wording.Quote(unit)}; {undo} keeps them as text.");
            if (kinds.FirstMark is string mark && table.Notations[column].Marks is null)
                warnings.Add($"Read {Wording.Quote(mark)} in {name} as a missing value; see DataOptions.MissingMarks and {undo}.");
        }
        return notations is null ? table : table with { Notations = notations };
    }

    /// <summary>Targets such as 36 months and 60 months, (1) to (5), or 1, 2 and none.</summary>
    private static bool AreLabels(TableScan scan, int column, WordKinds kinds) => scan[column].Values?.Count switch
    {
        <= FewValues when kinds.FirstMark is [>= 'A' and <= 'z', ..] mark && !SchemaColumn.IsMissing(mark) => true,
        <= FewValues when kinds.Units is [{ Unit: "" }] && scan.Numbers(column) == 0 => true,
        <= 2 => kinds.Units is [{ Unit: not "" }, ..],
        _ => false,
    };

    /// <summary>The one unit of a column of numbers, empty for none; null if the column holds something else.</summary>
    /// <exception cref="BadDataException">The numbers are in several units, or have a stray word among them.</exception>
    private static string? UnitOf(Layout layout, TableScan scan, int column, WordKinds kinds)
    {
        long numbers = scan.Numbers(column), amounts = kinds.Amounts;
        bool bare = numbers > 0 && (scan.Mean(column) != 0 || scan.Deviation(column) != 0);
        bool sure = kinds.Units.TrueForAll(use => use.IsSure);
        bool oneUnit =
            kinds.Units is [] or [{ Unit: "" }] || (kinds.Units is [var only] && !bare && (sure || only.LooksMeasured));
        bool mostlyMeasures = kinds.Units.Exists(use => Amount.IsKnown(use.Unit) && 2 * use.Count > amounts);
        if (numbers + amounts == 0 || !(sure || oneUnit || mostlyMeasures))
            return null;
        const string Remedy = "or name the column in DataOptions.Categorical or DataOptions.Ignore.";
        if (kinds.Others > 0)
        {
            // Many words make categories or ids of the column; a few are faults, and the first is the one to name.
            bool stray = kinds.Others < 3 || 9 * kinds.Others < numbers + amounts
                || (sure && kinds.Others < amounts && !(scan[column].Values?.Count <= FewValues));
            return stray && amounts > kinds.Others
                ? throw layout.NotANumber(kinds.FirstOther.Line, column, kinds.FirstOther.Text, $" Mend it, {Remedy}")
                : null;
        }
        if (oneUnit)
            return kinds.Units is [var use] ? use.Unit : "";
        WordKinds.UnitUse[] units = [.. kinds.Units.Where(use => use.Unit != "").OrderBy(use => use.Count)];
        throw layout.Error(units[0].Line, column, $"{Wording.Quote(units[0].Text)} is in {Wording.Quote(units[0].Unit)}, but "
            + (units is [_, .., var other] ? $"others are in {Wording.Quote(other.Unit)}" : "other numbers have no unit")
            + $". Give them all one unit, {Remedy}");
    }
}
