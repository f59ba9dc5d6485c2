namespace FastKernelCore;

/// <summary>Describes the columns in two views: as rows with 0/1 columns and means, and as typed columns.</summary>
internal sealed class SchemaBuilder(
    Heading heading, ColumnPlan plan, TableScan scan, ColumnOptions options, ViewWarnings warnings)
{
    private readonly List<string> _tickBoxes = [];

    /// <param name="guess">The task.</param>
    /// <param name="leftOutText">The columns of text that the rows leave out, each with its warning.</param>
    public LearnedColumns Build(TaskGuess guess, Dictionary<int, string> leftOutText)
    {
        List<string> ofBothViews = [];
        SchemaColumn[] rows = [.. Enumerable.Range(0, heading.Width).Select(column => Describe(column, ofBothViews))];
        warnings.AddRange(ofBothViews);
        SchemaColumn[] typed = TypedView(rows, leftOutText);
        WarnOfMeans(rows, warnings.OfRows);
        if (options.Gaps == GapRule.Fill)
            WarnOfMeans(typed, warnings.OfTyped);
        if (!Array.Exists(typed, column => column.Features > 0))
            throw heading.Error(NoFeatures(warnings.OfTyped));
        Schema schema = SchemaOf(typed);
        Binding binding = Bind(schema.WithGaps(options.Gaps != GapRule.Fill), guess);
        var learned = new LearnedColumns(binding, guess, scan.Rows, warnings) { RowsRefusal = Refusal(rows) };
        if (learned.RowsRefusal is not null)
            return learned;
        bool viewsAgree = ReferenceEquals(typed, rows);
        return learned with { Rows = viewsAgree ? binding with { Schema = schema } : Bind(SchemaOf(rows), guess) };
    }

    /// <summary>
    /// Levels are of use, however many, if most rows share theirs with another row. Ids and free text do not.
    /// </summary>
    private static bool LevelsRecur(Dictionary<string, long>? levels, long present) =>
        levels is { Count: > 0 } && 2 * levels.Values.Count(count => count == 1) <= present;

    private SchemaColumn[] TypedView(SchemaColumn[] rows, Dictionary<int, string> leftOutText)
    {
        // A file may have very many columns, so they are copied only if one differs.
        SchemaColumn[]? typed = null;
        for (int column = 0; column < rows.Length; column++)
        {
            string? leftOut = leftOutText.GetValueOrDefault(column) ?? plan.Dates.GetValueOrDefault(column);
            if (Retype(column, leftOut) is not SchemaColumn retyped)
                continue;
            typed ??= [.. rows];
            typed[column] = retyped;
            if (leftOut is not null)
                warnings.OfTyped.Remove(leftOut);
        }
        return typed ?? rows;
    }

    private SchemaColumn Describe(int column, List<string> said)
    {
        string name = heading.Names[column];
        Notation notation = scan.Filter.Notations[column];
        switch (plan.Roles[column])
        {
            case SchemaRole.Numeric:
                // Plain columns share one notation, since a file may have very many.
                bool isPlain = ReferenceEquals(notation, Notation.Plain);
                notation = isPlain ? Notation.PlainNumbers : notation with { HoldsNumbers = true };
                return new SchemaColumn(name, SchemaRole.Numeric, [], [scan.Mean(column)], notation);
            case SchemaRole.Text:
                return Categories(column, said, isOptional: false);
            case SchemaRole.Target:
                name = heading.HasHeader || plan.Targets.Length > 1 ? name : "target";
                return new SchemaColumn(name, SchemaRole.Target, [], [], notation);
            default:
                return SchemaColumn.Ignored(name);
        }
    }

    private SchemaColumn Categories(int column, List<string> said, bool isOptional)
    {
        Dictionary<string, long> seen = scan[column].Levels ?? throw heading.Error(
            $"{heading.Describe(column)} has more categories than the limit of {ColumnLimits.Levels}.");
        bool staysApart = options.KeepSpellings || SchemaLearner.HasCodesOfOneValue(heading, scan, column);
        Dictionary<string, long> counts = staysApart ? seen : SpellingMerger.Merge(heading, column, seen, said);
        string[] categories = [.. counts.Keys];
        Array.Sort(categories, StringComparer.Ordinal);
        double present = scan.Present(column);
        double[] shares = Array.ConvertAll(categories, category => counts[category] / present);
        if (heading.Declarations?[column]?.Categories is [_] && categories.Length == 1 && scan[column].Missing > 0)
        {
            // Baskets list an item as {t} and its absence as a gap, for which the mean would be 1 too.
            shares[0] = 0;
            _tickBoxes.Add(heading.Names[column]);
        }
        Notation notation = scan.Filter.Notations[column] with
        {
            AnySpelling = true,
            Merged = counts.Count < seen.Count,
            Time = TimeNotation.None,
        };
        return new SchemaColumn(heading.Names[column], SchemaRole.Text, categories, shares, notation)
        {
            IsOptional = isOptional,
        };
    }

    /// <summary>
    /// What the typed view makes of a column of text or dates; null if it is the same as in the rows.
    /// </summary>
    /// <param name="column">The column's place.</param>
    /// <param name="leftOut">The warning with which the rows leave it out, if they do.</param>
    private SchemaColumn? Retype(int column, string? leftOut)
    {
        bool isUnixTime = heading.Declarations?[column] is { IsUnixTime: true };
        bool isKeptTime = isUnixTime && plan.Roles[column] == SchemaRole.Numeric;
        if ((leftOut is null && !isKeptTime && !MayBeTimes(column)) || scan.Present(column) == 0)
            return null;
        string name = heading.Names[column];
        if (isUnixTime)
        {
            Notation dates = Notation.PlainNumbers with { Time = TimeNotation.Date };
            return new(name, SchemaRole.Numeric, [], [scan.Mean(column)], dates) { IsOptional = !isKeptTime };
        }
        var learner = new NotationLearner(heading, scan, warnings.OfTyped);
        (Notation? notation, string? obstacle) = learner.OfTimes(column, options.DayOrder);
        if (notation is not null)
        {
            double mean = scan[column].Kinds!.Times.Mean(notation.Time);
            return new SchemaColumn(name, SchemaRole.Numeric, [], [mean], notation) { IsOptional = leftOut != null };
        }
        if (leftOut is null)
            return null;
        if (obstacle is not null)
        {
            warnings.OfTyped[warnings.OfTyped.IndexOf(leftOut)] =
                $"Left out {heading.Describe(column)}: it holds dates or times, but {obstacle}.";
            return null;
        }
        bool hasLevels = !plan.Dates.ContainsKey(column) && LevelsRecur(scan[column].Levels, scan.Present(column));
        return hasLevels ? Categories(column, warnings.OfTyped, isOptional: true) : null;
    }

    /// <summary>
    /// Whether categories are better taken as times. A few such as 08:00 and 16:10 serve well as they are.
    /// </summary>
    private bool MayBeTimes(int column)
    {
        bool isNominal = heading.Declarations?[column] is { Categories: not null, IsText: false };
        if (plan.Roles[column] != SchemaRole.Text || plan.Categorical.Contains(column) || isNominal)
            return false;
        return options.Gaps is GapRule.Keep or GapRule.Fill
            && scan[column] is { Kinds: WordKinds kinds, Levels.Count: int levels }
            && (kinds.Times.Dates.Count > 0 || levels > RoleInference.FewValues);
    }

    private void WarnOfMeans(SchemaColumn[] columns, List<string> said)
    {
        var tally = new Tally();
        for (int i = 0; i < columns.Length; i++)
        {
            bool isTime = columns[i].Notation.Time != TimeNotation.None && scan[i].Kinds is not null;
            long gaps = isTime ? scan.Rows - scan[i].Kinds!.Times.All.Count : scan[i].Missing;
            if (columns[i].Features > 0 && gaps > 0)
                tally.AddMissing(columns[i].Name, gaps);
        }
        tally.Report(said, heading);
        if (_tickBoxes.Count > 0)
            said.Add($"The gaps in {Wording.List(_tickBoxes)} took 0, not the mean, since only one value is declared.");
    }

    /// <summary>Why these columns make no rows; null if they do.</summary>
    private string? Refusal(SchemaColumn[] columns)
    {
        if (Array.FindIndex(columns, column => column.Features > ColumnLimits.Categories) is >= 0 and int wide)
            return $"{heading.Describe(wide)} has more categories than the limit of {ColumnLimits.Categories}.";
        return columns.Sum(column => (long)column.Features) switch
        {
            0 => NoFeatures(warnings.OfRows),
            > ColumnLimits.Features => $"the columns make more features than the limit of {ColumnLimits.Features}; "
                + "DataOptions.Ignore leaves some out.",
            _ => null,
        };
    }

    private string NoFeatures(List<string> said)
    {
        if (heading.Width == 1 && plan.Targets.Length == 1)
        {
            return "there is only one column, so no feature is left beside the target. "
                + "If there should be more, give DataOptions.Delimiter.";
        }
        return $"no column is left as a feature. {string.Join(' ', said.Take(3))}".TrimEnd();
    }

    private Schema SchemaOf(SchemaColumn[] columns)
    {
        try
        {
            return new Schema(columns, heading.HasHeader, heading.IndexBase) { TidiesFiles = true };
        }
        catch (ArgumentException error)
        {
            throw heading.Error($"the columns cannot be described. {error.Message}");
        }
    }

    private Binding Bind(Schema schema, TaskGuess guess)
    {
        Notation NotationOf(SchemaColumn column, int i) =>
            column.Features > 0 ? column.Notation : scan.Filter.Notations[i];
        int[] places = [.. Enumerable.Range(0, heading.Width)];
        return new Binding(schema, places, [.. schema.Columns.Select(NotationOf)], scan.Filter)
        {
            Gaps = options.Gaps,
            Targets = guess.Classify is null ? [] : plan.Targets,
            Labels = guess.Classes is null ? null : new LabelMap(guess.Classes),
            Weights = plan.Weights,
            Groups = plan.Groups,
        };
    }
}
