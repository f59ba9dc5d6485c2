using System.Globalization;

namespace FastKernelCore.Data;

/// <summary>Scans a training file and decides what each column is.</summary>
internal sealed class SchemaLearner
{
    private const double WidestSpread = 100;
    private readonly Layout _layout;
    private readonly List<string> _flags = [];
    private readonly bool _mergesSpellings;

    public SchemaLearner(Layout layout, DataOptions options)
    {
        (_layout, _mergesSpellings) = (layout, !options.KeepSpellings);
        Warnings = layout.Warnings;
        Plan = new ColumnPlan(layout, options, Warnings);
        Table = Table.ToLearn(layout, options);
        Scan = NewScan(dropIncomplete: false);
        if (NotationLearner.Refine(Table, Plan, Scan, options.Task, Warnings) is var refined && !ReferenceEquals(refined, Table))
        {
            Table = refined;
            Scan = NewScan(dropIncomplete: false);
        }
        if (Array.FindAll(Plan.Features(), IsText) is var text && Array.Exists(text, i => Scan[i].CountedLate))
        {
            Array.ForEach(text, i => Plan.Roles[i] = SchemaRole.Text);
            Scan = NewScan(dropIncomplete: false);
        }
        var judge = new ColumnJudge(Table, Plan, Scan, Warnings);
        foreach (int column in Plan.Features())
            Plan.Roles[column] = judge.Judge(column);
        judge.JudgeIds();
        SettleMissing(options.Missing);
        Warnings.AddRange(Scan.Warnings);
        Guess = TaskGuess.Make(Table, Plan, Scan, options, Warnings);
        Schema = Build();
        TypedWarnings = [.. Warnings.Except(judge.Optional.Values.Select(column => column.Warning))
            .Where(warning => options.FillsGaps || !warning.StartsWith("Filled ", StringComparison.Ordinal))
            .Where(warning => !warning.StartsWith("Made ", StringComparison.Ordinal))];
        Schema typed = judge.Optional.Count == 0
            ? Schema
            : new Schema(Schema.Columns.Select(Typed), Schema.HasHeader, Schema.IndexBase) { TidiesFiles = true };
        TypedSchema = typed.WithGaps(!options.FillsGaps);
        if (_flags.Count > 0)
            Warnings.Add($"The gaps in {Wording.List(_flags)} took 0, not the mean, since only one value is declared.");

        SchemaColumn Typed(SchemaColumn column, int i)
        {
            if (!judge.Optional.TryGetValue(i, out var optional))
                return column;
            if (optional.Role == SchemaRole.Text)
                return Categories(i, TypedWarnings, isOptional: true);
            Notation notation = ForNumbers(i) with { Time = TimeNotation.Date };
            Table.Notations[i] = notation;
            IEnumerable<string> dates = Scan[i].Levels?.Keys ?? (IEnumerable<string>)Scan[i].FirstWords;
            double mean = dates.Average(text => TimeText.Seconds(text, TimeNotation.Date)!.Value);
            return new SchemaColumn(column.Name, SchemaRole.Numeric, [], [mean], notation) { IsOptional = true };
        }
    }

    public Schema TypedSchema { get; }

    public List<string> TypedWarnings { get; }

    /// <summary>The file, with the notations that were learned.</summary>
    public Table Table { get; }

    public TaskGuess Guess { get; }

    public ColumnPlan Plan { get; }

    public TableScan Scan { get; private set; }

    public Schema Schema { get; }

    public List<string> Warnings { get; }

    public string? SpreadWarning()
    {
        (int Column, double Deviation) least = (-1, double.PositiveInfinity), most = (-1, 0);
        foreach (int column in Plan.Features())
        {
            double deviation = Plan.Roles[column] == SchemaRole.Numeric ? Scan.Deviation(column) : 0;
            least = deviation > 0 && deviation < least.Deviation ? (column, deviation) : least;
            most = deviation > most.Deviation ? (column, deviation) : most;
        }
        double ratio = most.Deviation / least.Deviation;
        return ratio > WidestSpread
            ? $"The spread of {_layout.Describe(most.Column)} is {ratio.ToString("0", CultureInfo.InvariantCulture)} times "
                + $"that of {_layout.Describe(least.Column)}, so it will rule the distances; FitOptions.Scaling = Standard evens them out."
            : null;
    }

    private TableScan NewScan(bool dropIncomplete)
    {
        var scan = new TableScan(Table, Plan, dropIncomplete);
        scan = (_layout.Input as ShardSet)?.Agree(scan) ?? scan;
        return scan.Rows > 0 ? scan : throw _layout.Input.Error(
            scan.Incomplete > 0 ? "every row lacks a value, so DataOptions.Missing = Drop leaves none."
            : scan.WithoutTarget > 0 ? $"no row has a target in {_layout.Describe(Plan.Targets[0])}; see DataOptions.Targets."
            : "there are no rows" + (_layout is { HasHeader: true, Format: DataFormat.Csv or DataFormat.Excel }
                ? " below the header; DataOptions.Header = false makes it a row." : "."));
    }

    private bool IsText(int column) =>
        Plan.Roles[column] == SchemaRole.Text || ColumnJudge.HasCategories(Scan, column) || ColumnJudge.HasCodes(Scan, column);

    private void SettleMissing(MissingValues policy)
    {
        int[] gappy = Array.FindAll(Plan.Features(), column => Scan[column].Missing > 0);
        foreach (int column in gappy.Where(column => Plan.Roles[column] == SchemaRole.Text))
            WarnOfMark(column, Scan[column].LetterMark);
        if (Plan.Targets is [int target] && (Scan[target].Words > 0 || Plan.Nominal.Contains(target)))
            WarnOfMark(target, Scan.TargetMark ?? Scan[target].LetterMark);
        if (gappy.Length > 0 && policy == MissingValues.Refuse)
        {
            int first = gappy.MinBy(column => Scan[column].FirstMissingLine);
            throw RowEncoder.Refused(_layout, Scan[first].FirstMissingLine, first);
        }
        if (gappy.Length > 0 && policy == MissingValues.Drop)
            Scan = NewScan(dropIncomplete: true);
        var tally = new Tally { WithoutTarget = Scan.WithoutTarget, Incomplete = Scan.Incomplete };
        foreach (int column in gappy.Where(column => Scan[column].Missing > 0))
            tally.AddMissing(_layout.Names[column], Scan[column].Missing);
        tally.Report(Warnings, _layout.Input.LineName);
        if (Scan.WithoutGroup > 0)
            Warnings.Add($"The group is missing in {Wording.Count(Scan.WithoutGroup, "row")}; each is a group of its own.");
    }

    private void WarnOfMark(int column, string? mark)
    {
        if (mark is not null && Table.Notations[column].Marks is null)
        {
            Warnings.Add($"Read {Wording.Quote(mark)} in {_layout.Describe(column)} as a missing value. If it is a value, "
                + "name the marks for a gap, as in DataOptions.MissingMarks = '?'.");
        }
    }

    private Schema Build()
    {
        var columns = new SchemaColumn[_layout.Width];
        long features = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            string name = _layout.Names[i];
            columns[i] = Plan.Roles[i] switch
            {
                SchemaRole.Numeric => new SchemaColumn(name, SchemaRole.Numeric, [], [Scan.Mean(i)], ForNumbers(i)),
                SchemaRole.Text => Categories(i, Warnings, isOptional: false),
                SchemaRole.Target => new SchemaColumn(_layout.HasHeader || Plan.Targets.Length > 1 ? name : "target",
                    SchemaRole.Target, [], [], Table.Notations[i]),
                _ => SchemaColumn.Ignored(name),
            };
            if ((features += columns[i].Features) > Limits.Columns)
            {
                throw _layout.Input.Error(
                    $"the columns make more features than the limit of {Limits.Columns}; DataOptions.Ignore leaves some out.");
            }
        }
        try
        {
            if (features > 0)
                return new Schema(columns, _layout.HasHeader, _layout.IndexBase) { TidiesFiles = true };
        }
        catch (ArgumentException error)
        {
            throw _layout.Input.Error($"the columns cannot be described. {error.Message}");
        }
        throw _layout.Input.Error(_layout.Width == 1 && Plan.Targets.Length == 1
            ? "there is only one column, so no feature is left beside the target. If there should be more, give DataOptions.Delimiter."
            : $"no column is left as a feature. {string.Join(' ', Warnings.Take(3))}".TrimEnd());
    }

    private Notation ForNumbers(int column) => ReferenceEquals(Table.Notations[column], Notation.Plain)
        ? Notation.PlainNumbers
        : Table.Notations[column] with { HoldsNumbers = true };

    private SchemaColumn Categories(int column, List<string> warnings, bool isOptional)
    {
        Dictionary<string, long> seen = Scan[column].Levels!;
        Dictionary<string, long> counts = _mergesSpellings ? SpellingMerger.Merge(_layout, column, seen, warnings) : seen;
        string[] categories = [.. counts.Keys];
        Array.Sort(categories, StringComparer.Ordinal);
        double present = Scan.Rows - Scan[column].Missing;
        double[] shares = Array.ConvertAll(categories, category => counts[category] / present);
        if (_layout.Declarations?[column]?.Categories is [_] && categories.Length == 1 && Scan[column].Missing > 0)
        {
            // Baskets list an item as {t} and its absence as a gap, for which the mean would be 1 too.
            shares[0] = 0;
            _flags.Add(_layout.Names[column]);
        }
        return new SchemaColumn(_layout.Names[column], SchemaRole.Text, categories, shares,
            Table.Notations[column] with { AnySpelling = true, Merged = counts.Count < seen.Count })
        {
            IsOptional = isOptional,
        };
    }
}
