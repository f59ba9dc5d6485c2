namespace FastKernelCore;

/// <summary>The task of some training data, why it is that one, and the classes if there are any.</summary>
/// <param name="Classify">Null if there is no target to read.</param>
/// <param name="Reason">A sentence for the user.</param>
/// <param name="Classes">Indexed by label.</param>
internal sealed record TaskGuess(bool? Classify, string Reason, string[]? Classes = null)
{
    private const int FewClasses = 20;
    private const int MaxNumberedClasses = 100;
    private const string Options = "DataOptions.Targets and DataOptions.Task";

    public static TaskGuess Make(
        Heading heading, ColumnPlan plan, TableScan scan, ColumnOptions options, List<string> warnings)
    {
        if (plan.Targets.Length == 0)
            return new TaskGuess(null, "There is no target.");
        if (plan.Targets.Length > 1 && options.Classify == true)
            throw heading.Error("DataOptions.Task = Classify takes one DataOptions.Targets column.");
        if (plan.Targets.Length > 1 || options.Classify == false)
        {
            foreach (int column in plan.Targets)
                RequireNumbers(heading, scan, column, $" Regression needs numeric targets; see {Options}.");
            string why = options.Classify is null ? "Regression: several targets." : "Regression, as asked.";
            return new TaskGuess(false, why);
        }
        return OfOneTarget(heading, plan, scan, options, warnings);
    }

    private static TaskGuess OfOneTarget(
        Heading heading, ColumnPlan plan, TableScan scan, ColumnOptions options, List<string> warnings)
    {
        int target = plan.Targets[0];
        string name = heading.Describe(target);
        ColumnProfile profile = scan[target];
        bool asked = options.Classify is not null || plan.Categorical.Contains(target);
        bool guessed = !asked && !plan.Nominal.Contains(target);
        bool seemsNumeric = scan.Filter.Notations[target].HoldsNumbers || !RoleInference.HasCategories(scan, target);
        if (guessed && plan.NeedsTarget && seemsNumeric)
            RequireNumbers(heading, scan, target, " Mend it, or give DataOptions.Task = Classify if it is a class.");
        if (guessed && profile.Words.Count == 0 && WhyNotClasses(heading, scan, target) is string why)
            return new TaskGuess(false, $"Regression: {name} {why}. DataOptions.Task = Classify overrides this.");
        int? distinct = profile.Values is null ? null : ClassList.ByValue(profile.Values.Keys).Length;
        bool areIds = distinct > FewClasses && distinct > 0.9 * scan.Present(target);
        if (distinct is null || (guessed && areIds))
        {
            if (!plan.NeedsTarget)
                return new TaskGuess(null, $"There are no classes in {name}.");
            throw heading.Error($"{name} has too many different values to be a label (new ones in most rows, "
                + $"or more than the limit of {ColumnLimits.Categories}); see {Options}.");
        }
        string[] classes = ClassList.Of(heading, target, profile, options.KeepSpellings, warnings);
        string labels = Wording.Count(classes.Length, "different label");
        string reason = (asked, guessed, profile.Words.Count) switch
        {
            (true, _, _) => "Classification, as asked.",
            (_, false, _) => $"Classification: {name} is nominal, with {labels}.",
            (_, _, > 0) => $"Classification: {name} holds text, {labels}.",
            _ => $"Classification: {name} holds only {Wording.Count(classes.Length, "different whole number")}. "
                + "DataOptions.Task = Regress overrides this.",
        };
        return new TaskGuess(true, reason, profile.Missing > 0 ? [.. classes, LabelMap.Unlabelled] : classes);
    }

    private static void RequireNumbers(Heading heading, TableScan scan, int column, string advice)
    {
        if (scan[column].Words.Count > 0)
            throw new NotationLearner(heading, scan, []).NotNumbers(column, advice);
    }

    /// <summary>
    /// Whole numbers are classes if they are few and recur, number a modest range without gaps, or are named so.
    /// </summary>
    private static string? WhyNotClasses(Heading heading, TableScan scan, int target)
    {
        Notation notation = scan.Filter.Notations[target];
        if (notation.Unit != "")
            return $"holds numbers in {Wording.Quote(notation.Unit)}";
        if (notation.Time != TimeNotation.None)
            return "holds durations, in seconds";
        if (scan.HasFractions(target))
            return "holds numbers that are not whole";
        if (scan[target].Values is not { } counts)
            return $"holds over {ColumnLimits.Categories} different numbers";
        double[] values = Array.ConvertAll(ClassList.ByValue(counts.Keys), labels => LabelMap.ValueOf(labels[0]));
        if (!Array.TrueForAll(values, double.IsInteger))
            return "holds numbers that are not whole";
        long rows = scan.Present(target);

        // Many ARFF files call a numeric target class.
        string name = heading.Declarations?[target] is { IsNumeric: true } ? "" : heading.Names[target];
        if (AreLabels(values, rows, name))
            return null;
        return $"holds {Wording.Count(values.Length, "different number")} in {Wording.Count(rows, "row")}";
    }

    /// <param name="values">The distinct whole numbers of a target, ascending.</param>
    /// <param name="rows">The rows that have one.</param>
    /// <param name="name">The target's name.</param>
    private static bool AreLabels(double[] values, long rows, string name)
    {
        int count = values.Length;
        bool recur = 2 * count <= rows;
        if (recur && name.ToUpperInvariant() is "LABEL" or "CLASS")
            return true;
        bool areConsecutive = count > 0 && values[0] is -1 or 0 or 1 && values[^1] - values[0] == count - 1;
        return count switch
        {
            1 => areConsecutive,
            2 => true,
            <= FewClasses => recur || (areConsecutive && count < rows),
            _ => areConsecutive && count <= MaxNumberedClasses && 5 * count <= rows,
        };
    }
}
