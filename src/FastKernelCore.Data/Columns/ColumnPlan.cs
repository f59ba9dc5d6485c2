namespace FastKernelCore.Data;

/// <summary>The role of each column of a training file: first as the options give it, then as a scan corrects it.</summary>
internal sealed class ColumnPlan
{
    public ColumnPlan(Layout layout, DataOptions options, List<string> warnings)
    {
        Roles = new SchemaRole[layout.Width];
        NeedsTarget = !options.Unsupervised;
        foreach (int column in layout.FindAll(options.Ignore, "DataOptions.Ignore"))
            Roles[column] = SchemaRole.Ignored;
        Weights = options.Weights is null ? -1 : layout.Find(options.Weights, "DataOptions.Weights");
        if (Weights >= 0)
            Roles[Weights] = SchemaRole.Ignored;
        Groups = options.Groups is null ? -1 : layout.Find(options.Groups, "DataOptions.Groups");
        if (Groups >= 0)
            Roles[Groups] = SchemaRole.Ignored;
        Kept = [.. layout.FindAll(options.Keep, "DataOptions.Keep")];
        Categorical = [.. layout.FindAll(options.Categorical, "DataOptions.Categorical")];
        Targets = FindTargets(layout, options);
        foreach (int target in Targets)
        {
            if (Roles[target] == SchemaRole.Ignored)
            {
                throw layout.Input.Error($"{layout.Describe(target)} is the target, so "
                    + $"{(target == Groups ? "DataOptions.Groups" : "DataOptions.Ignore and DataOptions.Weights")} cannot name it.");
            }
            Roles[target] = SchemaRole.Target;
        }
        foreach (int column in Categorical.Where(column => Roles[column] == SchemaRole.Numeric))
            Roles[column] = SchemaRole.Text;
        if (layout.IsRowIndex(0) && Roles[0] == SchemaRole.Numeric && !Kept.Contains(0))
        {
            Roles[0] = SchemaRole.Ignored;
            warnings.Add("Left out column 1: it has no name, like the row index that pandas and R write. DataOptions.Keep = 1 keeps it.");
        }
        for (int i = 0; i < layout.Declarations?.Length; i++)
            Apply(layout, i, warnings);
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

    private string? WhyLeftOut(Layout layout, int column) =>
        Kept.Contains(column) || Categorical.Contains(column) ? null : layout.Declarations?[column]?.LeftOutBecause;

    private void Apply(Layout layout, int column, List<string> warnings)
    {
        bool feature = Roles[column] == SchemaRole.Numeric;
        if (feature && WhyLeftOut(layout, column) is string reason)
        {
            Roles[column] = SchemaRole.Ignored;
            warnings.Add($"Left out {layout.Describe(column)}: {reason}. DataOptions.Categorical makes features of it.");
        }
        else if (layout.Declarations![column]?.Categories is string[] values)
        {
            // One number says all that two categories do, and keeps sparse 0/1 data at its width.
            if (feature && values.Length <= 2 && Array.TrueForAll(values, value => Notation.Finite(value) is not null))
                return;
            Nominal.Add(column);
            Roles[column] = feature ? SchemaRole.Text : Roles[column];
        }
    }

    private int[] FindTargets(Layout layout, DataOptions options)
    {
        if (layout.Format == DataFormat.LibSvm)
        {
            return options.Targets is [] or ["1" or "label" or "target"]
                ? [layout.Width - 1]
                : throw layout.Input.Error("the target of a LIBSVM file is its label; leave DataOptions.Targets out.");
        }
        if (options.Targets.Count > 0)
            return layout.FindAll(options.Targets, "DataOptions.Targets");
        int last = Roles.Length - 1;
        while (last >= 0 && (Roles[last] != SchemaRole.Numeric || WhyLeftOut(layout, last) is not null))
            last--;
        return NeedsTarget && last >= 0 ? [last] : [];
    }
}
