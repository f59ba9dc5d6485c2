namespace FastKernelCore;

/// <summary>
/// The role of each column of a training file: first as the options give it, then as a scan corrects it.
/// </summary>
internal sealed class ColumnPlan
{
    public ColumnPlan(Heading heading, ColumnOptions options, List<string> warnings)
    {
        Roles = new SchemaRole[heading.Width];
        NeedsTarget = !options.Unsupervised;
        foreach (int column in heading.FindAll(options.Ignore, "DataOptions.Ignore"))
            Roles[column] = SchemaRole.Ignored;
        Weights = SetAside(heading, options.Weights, "DataOptions.Weights");
        Groups = SetAside(heading, options.Groups, "DataOptions.Groups");
        Kept = [.. heading.FindAll(options.Keep, "DataOptions.Keep")];
        Categorical = [.. heading.FindAll(options.Categorical, "DataOptions.Categorical")];
        Targets = FindTargets(heading, options);
        foreach (int target in Targets)
        {
            if (Roles[target] == SchemaRole.Ignored)
            {
                string option = target == Groups ? "DataOptions.Groups" : "DataOptions.Ignore and DataOptions.Weights";
                throw heading.Error($"{heading.Describe(target)} is the target, so {option} cannot name it.");
            }
            Roles[target] = SchemaRole.Target;
        }
        foreach (int column in Categorical.Where(column => Roles[column] == SchemaRole.Numeric))
            Roles[column] = SchemaRole.Text;
        if (heading.IsRowIndex(0) && Roles[0] == SchemaRole.Numeric && !Kept.Contains(0))
        {
            Roles[0] = SchemaRole.Ignored;
            warnings.Add("Left out column 1: it has no name, like the row index that pandas and R write. "
                + "DataOptions.Keep = 1 keeps it.");
        }
        for (int i = 0; i < heading.Declarations?.Length; i++)
            ApplyDeclaration(heading, i, warnings);
    }

    public SchemaRole[] Roles { get; }

    /// <summary>In the order of the file.</summary>
    public int[] Targets { get; }

    public bool NeedsTarget { get; }

    /// <summary>The column of row weights, or −1.</summary>
    public int Weights { get; }

    /// <summary>The column of groups, or −1.</summary>
    public int Groups { get; }

    /// <summary>The columns that the user wants even if they look like ids.</summary>
    public HashSet<int> Kept { get; }

    /// <summary>The columns whose categories the file declares.</summary>
    public HashSet<int> Nominal { get; } = [];

    /// <summary>The columns that the user calls categorical.</summary>
    public HashSet<int> Categorical { get; }

    /// <summary>The columns that are declared to hold dates, each with the warning that it was left out.</summary>
    public Dictionary<int, string> Dates { get; } = [];

    /// <summary>How each column is written, as far as that is known before a scan.</summary>
    public static Notation[] NotationsOf(Heading heading, string[]? marks)
    {
        var notations = new Notation[heading.Width];
        Array.Fill(notations, marks is null ? Notation.Plain : new Notation { Marks = marks });
        for (int i = 0; i < heading.Declarations?.Length; i++)
        {
            // A file that lists NA, or a quoted ?, among a column's values means it.
            string[] declared = marks is null ? heading.Declarations[i]?.Categories ?? [] : [];
            if (declared.Any(value => value != "" && SchemaColumn.IsMissing(value)))
                notations[i] = new Notation { Marks = declared.Contains("?") ? [] : ["?"] };
            if (heading.Declarations[i] is { ShowsPercent: true })
                notations[i] = notations[i] with { HoldsFractions = true };
            if (heading.Declarations[i] is { IsDuration: true })
                notations[i] = notations[i] with { Time = TimeNotation.Duration };
        }
        return notations;
    }

    public int[] Features()
    {
        List<int> features = [];
        for (int i = 0; i < Roles.Length; i++)
        {
            if (Roles[i] is SchemaRole.Numeric or SchemaRole.Text)
                features.Add(i);
        }
        return [.. features];
    }

    /// <summary>Makes no feature of the column that an option names, and returns its place; −1 for none.</summary>
    private int SetAside(Heading heading, string? name, string option)
    {
        if (name is null)
            return -1;
        int column = heading.Find(name, option);
        Roles[column] = SchemaRole.Ignored;
        return column;
    }

    private string? WhyLeftOut(Heading heading, int column) =>
        Kept.Contains(column) || Categorical.Contains(column) ? null : heading.Declarations?[column]?.LeftOutBecause;

    private void ApplyDeclaration(Heading heading, int column, List<string> warnings)
    {
        if (heading.Declarations![column] is not Declaration declared)
            return;
        bool isNumericFeature = Roles[column] == SchemaRole.Numeric;
        if (isNumericFeature && WhyLeftOut(heading, column) is string reason)
        {
            Roles[column] = SchemaRole.Ignored;
            string name = heading.Describe(column);
            warnings.Add($"Left out {name}: {reason}. DataOptions.Categorical makes features of it.");
            if (declared.HoldsDates)
                Dates[column] = warnings[^1];
        }
        else if (declared.Categories is not null && !(isNumericFeature && declared.IsTwoNumbers))
        {
            Nominal.Add(column);
            if (isNumericFeature)
                Roles[column] = SchemaRole.Text;
        }
    }

    private int[] FindTargets(Heading heading, ColumnOptions options)
    {
        if (heading.IndexBase is not null)
        {
            return options.Targets is [] or ["1" or "label" or "target"]
                ? [heading.Width - 1]
                : throw heading.Error("the target of a LIBSVM file is its label; leave DataOptions.Targets out.");
        }
        if (options.Targets.Count > 0)
            return heading.FindAll(options.Targets, "DataOptions.Targets");
        int last = Roles.Length - 1;
        while (last >= 0 && (Roles[last] != SchemaRole.Numeric || WhyLeftOut(heading, last) is not null))
            last--;
        return NeedsTarget && last >= 0 ? [last] : [];
    }
}
