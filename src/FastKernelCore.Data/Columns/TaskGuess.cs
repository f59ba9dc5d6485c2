namespace FastKernelCore.Data;

/// <summary>The task of a training file, why it is that one, and the classes if there are any.</summary>
internal sealed record TaskGuess(DataTask? Task, string Reason, string[]? Classes = null)
{
    private const int FewClasses = 20;
    private const int MostNumberedClasses = 100;

    public static TaskGuess Make(Table table, ColumnPlan plan, TableScan scan, DataOptions options, List<string> warnings)
    {
        (Layout layout, DataTask? given) = (table.Layout, options.Task);
        if (plan.Targets.Length == 0)
            return new TaskGuess(null, "There is no target.");
        if (plan.Targets.Length > 1 && given == DataTask.Classify)
            throw layout.Input.Error("DataOptions.Task = Classify takes one DataOptions.Targets column.");
        if (plan.Targets.Length > 1 || given == DataTask.Regress)
        {
            foreach (int column in plan.Targets)
                RequireNumbers(table, scan, column, " Regression needs numeric targets; see DataOptions.Targets and DataOptions.Task.");
            return new TaskGuess(DataTask.Regress, given is null ? "Regression: several targets." : "Regression, as asked.");
        }

        int target = plan.Targets[0];
        string name = layout.Describe(target);
        ColumnProfile profile = scan[target];
        bool asked = given is not null || plan.Categorical.Contains(target), nominal = plan.Nominal.Contains(target);
        Notation notation = table.Notations[target];
        if ((notation.HoldsNumbers || !ColumnJudge.HasCategories(scan, target)) && !asked && !nominal && plan.NeedsTarget)
            RequireNumbers(table, scan, target, " Mend it, or give DataOptions.Task = Classify if it is a class.");
        string[]? classes = profile.Values is null ? null : LabelMap.Sorted(profile.Values.Keys);
        long rows = scan.Rows - profile.Missing;

        // Many ARFF files call a numeric target class.
        string? doubt = asked || nominal || profile.Words > 0 ? null
            : notation.Unit != "" ? $"holds numbers in {Wording.Quote(notation.Unit)}"
            : WhyNotClasses(classes, rows, layout.Declarations?[target] is { IsNumeric: true } ? "" : layout.Names[target]);
        if (doubt is not null)
            return new TaskGuess(DataTask.Regress, $"Regression: {name} {doubt}. DataOptions.Task = Classify overrides this.");
        bool ids = !asked && !nominal && classes?.Length > FewClasses && classes.Length > 0.9 * rows;
        if (classes is null || ids)
        {
            return plan.NeedsTarget
                ? throw NoClasses(layout, target)
                : new TaskGuess(null, $"There are no classes in {name}.");
        }
        if (profile.Words > 0 && !options.KeepSpellings)
        {
            Dictionary<string, long> counts = classes.ToDictionary(label => label, label => profile.Values![label]);
            classes = Array.FindAll(classes, SpellingMerger.Merge(layout, target, counts, warnings).ContainsKey);
        }
        string reason = asked ? "Classification, as asked."
            : nominal ? $"Classification: {name} is nominal, with {Wording.Count(classes.Length, "different label")}."
            : profile.Words > 0 ? $"Classification: {name} holds text, {Wording.Count(classes.Length, "different label")}."
            : $"Classification: {name} holds only {Wording.Count(classes.Length, "different whole number")}. "
                + "DataOptions.Task = Regress overrides this.";
        return new TaskGuess(DataTask.Classify, reason, profile.Missing > 0 ? [.. classes, LabelMap.Unlabelled] : classes);
    }

    private static BadDataException NoClasses(Layout layout, int target) =>
        layout.Input.Error($"{layout.Describe(target)} has too many different values to be a label "
            + $"(new ones in most rows, or more than the limit of {Limits.Categories}); see DataOptions.Targets and DataOptions.Task.");

    private static void RequireNumbers(Table table, TableScan scan, int column, string advice)
    {
        if (scan[column].FirstWord is (long line, string word))
        {
            throw table.Layout.NotANumber(
                line, column, word, advice, table.Notations[column] is { HoldsNumbers: true } known ? known.Unit : null);
        }
    }

    /// <summary>
    /// Whole numbers are classes if they are few and recur, number a modest range without gaps, or are named so.
    /// </summary>
    private static string? WhyNotClasses(string[]? classes, long rows, string name)
    {
        if (classes is null)
            return $"holds over {Limits.Categories} different numbers";
        double[] values = Array.ConvertAll(classes, LabelMap.ValueOf);
        if (!Array.TrueForAll(values, double.IsInteger))
            return "holds numbers that are not whole";
        int count = values.Length;
        bool numbered = count > 0 && values[0] is -1 or 0 or 1 && values[^1] - values[0] == count - 1;
        bool labels = count switch
        {
            _ when name.ToUpperInvariant() is "LABEL" or "CLASS" && 2 * count <= rows => true,
            1 => numbered,
            2 => true,
            <= FewClasses => 2 * count <= rows || (numbered && count < rows),
            _ => numbered && count <= MostNumberedClasses && 5 * count <= rows,
        };
        return labels ? null : $"holds {Wording.Count(count, "different number")} in {Wording.Count(rows, "row")}";
    }
}
