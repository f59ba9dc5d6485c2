namespace FastKernelCore;

/// <summary>
/// Gives every column of a file its type, without a target. A column that nothing else explains is text.
/// </summary>
internal static class TableTyper
{
    /// <param name="heading">The columns.</param>
    /// <param name="block">All rows.</param>
    /// <param name="file">The options, and the warnings so far.</param>
    public static Table Type(Heading heading, CellBlock block, FileFacts file)
    {
        ColumnOptions options = file.Options;
        var plan =
            new ColumnPlan(heading, new ColumnOptions { Unsupervised = true, Categorical = options.Categorical }, []);
        Array.Fill(plan.Roles, SchemaRole.Numeric);
        var scan = new TableScan(heading, plan, new RowFilter(ColumnPlan.NotationsOf(heading, options.Marks), [], []));
        scan.Add(block);
        List<string> warnings = [.. file.Warnings];
        List<TableColumn> columns = [];
        for (int column = 0; column < heading.Width; column += columns[^1].Width)
        {
            if (block.Columns[column] is not CellColumn cells)
            {
                columns.Add(Sparse(heading, block, column));
                continue;
            }
            var written = new WrittenColumn(cells, heading.Declarations?[column]);
            string name = heading.IndexBase is not null && column == heading.Width - 1
                ? "target"
                : heading.Names[column];
            bool isText = plan.Categorical.Contains(column) || plan.Nominal.Contains(column)
                || SchemaLearner.HasCodesOfOneValue(heading, scan, column);
            Notation? notation = isText ? null : NotationOf(heading, scan, column, options, warnings);
            TableColumn? numbers = Numbers(name, written, notation);
            columns.Add(numbers ?? Categories(name, written, scan.Filter.Notations[column]));
        }
        return new Table(columns) { File = file, Warnings = warnings.AsReadOnly() };
    }

    /// <summary>Null for text.</summary>
    private static Notation? NotationOf(
        Heading heading, TableScan scan, int column, ColumnOptions options, List<string> warnings)
    {
        if (scan[column].Words.Count == 0)
            return scan.Filter.Notations[column];
        var learner = new NotationLearner(heading, scan, warnings);
        (Notation? notation, string? doubt) = learner.OfTimes(column, options.DayOrder);
        if (doubt is not null)
            warnings.Add($"Read {heading.Describe(column)} as text: it holds dates or times, but {doubt}.");
        (Notation? numbers, Exception? fault) = notation is null ? learner.OfNumbers(column, isTarget: false) : default;
        if (fault is not null || (numbers is null && notation is null && !ColumnJudge.HasCategories(scan, column)))
        {
            warnings.Add(
                $"Read {heading.Describe(column)} as text. {(fault ?? learner.NotNumbers(column, "")).Message}");
        }
        return notation ?? numbers;
    }

    /// <summary>Null unless every cell is a number or a gap in the notation.</summary>
    private static NumberColumn? Numbers(string name, WrittenColumn written, Notation? notation)
    {
        if (notation is null)
            return null;
        double[] ofTexts = Array.ConvertAll(written.Cells.Texts, text => SchemaColumn.NumberOf(text, notation, name));
        if (ofTexts.Contains(double.PositiveInfinity))
            return null;
        return new NumberColumn(name, written.Cells.Values(ofTexts, notation))
        {
            IsTime = notation.Time is not (TimeNotation.None or TimeNotation.Duration),
            Written = written,
        };
    }

    private static CategoryColumn Categories(string name, WrittenColumn written, Notation notation)
    {
        CellColumn cells = written.Cells.WithAllTexts();
        IEnumerable<string> used = cells.Uses().Select(use => cells.Texts[use.Code])
            .Where(cell => !notation.IsGap(cell)).Select(cell => cell.Text);
        string[] levels = [.. used.Distinct().Order(StringComparer.Ordinal)];
        int PlaceOf(WrittenCell cell) => Array.BinarySearch(levels, cell.Text, StringComparer.Ordinal);
        int[] ofTexts = Array.ConvertAll(cells.Texts, cell => Math.Max(CategoryColumn.Gap, PlaceOf(cell)));
        return new CategoryColumn(name, cells.Recode(ofTexts), levels) { Written = written };
    }

    /// <summary>Takes the sparse columns that stand side by side from <paramref name="start"/> on.</summary>
    private static SparseBlock Sparse(Heading heading, CellBlock block, int start)
    {
        int end = Array.FindIndex(block.Columns, start, column => column is not null) is >= 0 and int dense
            ? dense
            : heading.Width;
        var cells = new SparseBuilder();
        for (int row = 0; row < block.Count; row++)
        {
            cells.AddRange(block.Sparse!, row, start, end, shift: -start);
            cells.EndRow();
        }
        return cells.Build(
            heading.Names[start], end - start, heading.Names[start..end], heading.Declarations?[start..end]);
    }
}
