using System.Globalization;

namespace FastKernelCore;

/// <summary>Scans the cells of a file or a table, and decides what each column is.</summary>
/// <remarks>A scan is repeated when it shows that it should have read a column in another way.</remarks>
internal sealed class SchemaLearner
{
    private const double MaxSpreadRatio = 100;
    private readonly ICellSource _source;
    private readonly Heading _heading;
    private readonly ColumnOptions _options;
    private readonly Func<TableScan, TableScan>? _agree;
    private readonly ViewWarnings _warnings = new();
    private readonly ColumnPlan _plan;
    private readonly HashSet<int> _asText;

    private SchemaLearner(
        ICellSource source, ColumnOptions options, IEnumerable<string> earlier, Func<TableScan, TableScan>? agree)
    {
        _source = source;
        _heading = source.Heading;
        _options = options;
        _agree = agree;
        List<string> warnings = [.. earlier];
        _plan = new ColumnPlan(_heading, options, warnings);
        _warnings.AddRange(warnings);
        _asText = [.. Enumerable.Range(0, _heading.Width).Where(IsKnownText)];
    }

    private bool MayClassify => _plan.Targets.Length == 1 && _options.Classify != false;

    /// <param name="source">The cells.</param>
    /// <param name="options">What the user says of the columns.</param>
    /// <param name="earlier">The warnings so far.</param>
    /// <param name="agree">Where ranks share the rows: turns this rank's scan into that of all.</param>
    public static LearnedColumns Learn(
        ICellSource source, ColumnOptions options, IEnumerable<string> earlier,
        Func<TableScan, TableScan>? agree = null) =>
        new SchemaLearner(source, options, earlier, agree).Learn();

    /// <summary>Whether strings that a file declares as such, like 01 and 1, would become one number.</summary>
    public static bool HasCodesOfOneValue(Heading heading, TableScan scan, int column) =>
        heading.Declarations?[column] is { IsText: true, Categories: null }
        && scan[column] is { Words.Count: 0, Levels: { } levels }
        && !RoleInference.AreIds(levels.Count, scan.Present(column))
        && levels.Keys.DistinctBy(LabelMap.ValueOf).Count() < levels.Count;

    private LearnedColumns Learn()
    {
        Notation[] notations = ColumnPlan.NotationsOf(_heading, _options.Marks);
        int[] requiredTargets = _plan.NeedsTarget ? _plan.Targets : [];
        TableScan scan = Scan(new RowFilter(notations, requiredTargets, []));
        int[] lackingTexts = [.. Enumerable.Range(0, _heading.Width).Where(column => LacksTexts(scan, column))];
        if (lackingTexts.Length > 0)
        {
            _asText.UnionWith(lackingTexts);
            scan = Scan(scan.Filter);
        }
        KeepCodesApart(scan);
        if (LearnNotations(scan) is Notation[] learned)
            scan = Scan(scan.Filter with { Notations = learned });
        var roles = new RoleInference(_heading, _plan, scan, _warnings);
        foreach (int column in _plan.Features())
            _plan.Roles[column] = roles.RoleOf(column);
        roles.LeaveOutRowNumbers();
        scan = SettleGaps(scan);
        List<string> warnings = [.. scan.Warnings];
        TaskGuess guess = TaskGuess.Make(_heading, _plan, scan, _options, warnings);
        _warnings.AddRange(warnings);
        var builder = new SchemaBuilder(_heading, _plan, scan, _options, _warnings);
        return builder.Build(guess, roles.LeftOutText) with { SpreadWarning = SpreadWarning(scan) };
    }

    private bool IsKnownText(int column) => _plan.Roles[column] switch
    {
        SchemaRole.Ignored => column == _plan.Groups,
        SchemaRole.Target when !MayClassify => false,
        SchemaRole.Target when _options.Classify == true => true,
        _ => IsNamedText(column) || _heading.Declarations?[column] is { IsText: true },
    };

    /// <summary>Whether the user or the file calls the column categorical.</summary>
    private bool IsNamedText(int column) => _plan.Categorical.Contains(column) || _plan.Nominal.Contains(column);

    private bool LacksTexts(TableScan scan, int column) => !scan.IsCounted(column) && _plan.Roles[column] switch
    {
        SchemaRole.Ignored => false,
        SchemaRole.Target => MayClassify && (scan[column].Words.Count > 0 || !scan.HasFractions(column)),
        _ => RoleInference.MayBeText(scan, column),
    };

    private TableScan Scan(RowFilter filter)
    {
        var scan = new TableScan(_heading, _plan, filter);
        foreach (CellBlock block in _source.Read(_asText, scan.Warnings))
            scan.Add(block);
        scan = _agree?.Invoke(scan) ?? scan;
        if (scan.Rows > 0)
            return scan;
        throw _heading.Error(scan.Dropped switch
        {
            { Incomplete: > 0 } => "every row lacks a value, so DataOptions.Missing = Drop leaves none.",
            { WithoutTarget: > 0 } =>
                $"no row has a target in {_heading.Describe(_plan.Targets[0])}; see DataOptions.Targets.",
            _ => _heading.NoRows,
        });
    }

    private void KeepCodesApart(TableScan scan)
    {
        foreach (int column in _asText.Order())
        {
            bool wouldBeNumbers = _plan.Roles[column] is SchemaRole.Numeric or SchemaRole.Target;
            if (!wouldBeNumbers || !HasCodesOfOneValue(_heading, scan, column))
                continue;
            _plan.Nominal.Add(column);
            if (_plan.Roles[column] == SchemaRole.Target)
                continue;
            _plan.Roles[column] = SchemaRole.Text;
            _warnings.Add(
                $"Read {_heading.Describe(column)} as categories: it is stored as text, and as numbers some of "
                + "its values would become one.");
        }
    }

    /// <summary>The notations with what a scan has shown; null if that is nothing.</summary>
    private Notation[]? LearnNotations(TableScan scan)
    {
        List<string> warnings = [];
        var learner = new NotationLearner(_heading, scan, warnings);
        Notation[]? notations = null;
        for (int column = 0; column < _heading.Width; column++)
        {
            if (scan[column].Kinds is null || _plan.Roles[column] == SchemaRole.Ignored || HoldsLabels(learner, column))
                continue;
            bool isTarget = _plan.Roles[column] == SchemaRole.Target;
            (Notation? notation, Exception? fault) = learner.OfNumbers(column, isTarget);
            if (fault is not null)
                throw fault;
            bool mayBeClasses = MayClassify && scan[column].Values?.Count <= RoleInference.FewValues;
            if (isTarget && !mayBeClasses && scan[column].Kinds!.Times.Dates.Count == 0)
                notation ??= learner.OfTimes(column, null).Notation;
            if (notation is null)
                continue;
            notations ??= [.. scan.Filter.Notations];
            notations[column] = notation;
        }
        _warnings.AddRange(warnings);
        return notations;
    }

    private bool HoldsLabels(NotationLearner learner, int column)
    {
        if (_plan.Roles[column] != SchemaRole.Target)
            return IsNamedText(column);
        return _options.Classify ?? (IsNamedText(column) || learner.AreLabels(column));
    }

    private TableScan SettleGaps(TableScan scan)
    {
        int[] features = _plan.Features();
        int[] gappy = Array.FindAll(features, column => scan[column].Missing > 0);
        foreach (int column in gappy.Where(column => _plan.Roles[column] == SchemaRole.Text))
            WarnOfMark(scan, column, scan[column].LetterMark);
        if (_plan.Targets is [int target] && (scan[target].Words.Count > 0 || _plan.Nominal.Contains(target)))
            WarnOfMark(scan, target, scan.Dropped.TargetMark ?? scan[target].LetterMark);
        if (gappy.Length > 0 && _options.Gaps == GapRule.Refuse)
        {
            int first = gappy.MinBy(column => scan[column].FirstMissingLine);
            throw InputEncoder.Refused(_heading, scan[first].FirstMissingLine, first);
        }
        bool drops = gappy.Length > 0 && _options.Gaps == GapRule.Drop;
        TableScan final = drops ? Scan(scan.Filter with { Features = features }) : scan;
        List<string> warnings = [];
        final.Dropped.Report(warnings, _heading);
        if (final.WithoutGroup > 0)
        {
            warnings.Add(
                $"The group is missing in {Wording.Count(final.WithoutGroup, "row")}; each is a group of its own.");
        }
        _warnings.AddRange(warnings);
        return final;
    }

    private void WarnOfMark(TableScan scan, int column, string? mark)
    {
        if (mark is not null && scan.Filter.Notations[column].Marks is null)
        {
            _warnings.Add($"Read {Wording.Quote(mark)} in {_heading.Describe(column)} as a missing value. If it is a "
                + "value, name the marks for a gap, as in DataOptions.MissingMarks = '?'.");
        }
    }

    private string? SpreadWarning(TableScan scan)
    {
        bool Varies(int column) => _plan.Roles[column] == SchemaRole.Numeric && scan.Deviation(column) > 0;
        IEnumerable<int> varying = Enumerable.Range(0, _heading.Width).Where(Varies);
        if (!varying.Any())
            return null;
        int widest = varying.MaxBy(scan.Deviation);
        int narrowest = varying.MinBy(scan.Deviation);
        double ratio = scan.Deviation(widest) / scan.Deviation(narrowest);
        if (ratio is not > MaxSpreadRatio)
            return null;
        string times = ratio.ToString("0", CultureInfo.InvariantCulture);
        return $"The spread of {_heading.Describe(widest)} is {times} times that of {_heading.Describe(narrowest)}, "
            + "so it will rule the distances; FitOptions.Scaling = Standard evens them out.";
    }
}
