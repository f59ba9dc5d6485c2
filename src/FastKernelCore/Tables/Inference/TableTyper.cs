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
        var withoutTarget = new ColumnOptions { Unsupervised = true, Categorical = options.Categorical };
        var plan = new ColumnPlan(heading, withoutTarget, []);

        // The scan passes over a column that is left out, but a table has them all.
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
            bool isLibSvmLabel = heading.IndexBase is not null && column == heading.Width - 1;
            string name = isLibSvmLabel ? "target" : heading.Names[column];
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
        (Notation? times, string? obstacle) = learner.OfTimes(column, options.DayOrder);
        if (times is not null)
            return times;
        if (obstacle is not null)
            warnings.Add($"Read {heading.Describe(column)} as text: it holds dates or times, but {obstacle}.");
        (Notation? numbers, Exception? fault) = learner.OfNumbers(column, isTarget: false);
        if (numbers is not null)
            return numbers;
        if (fault is null && !RoleInference.HasCategories(scan, column))
            fault = learner.NotNumbers(column, "");
        if (fault is not null)
            warnings.Add($"Read {heading.Describe(column)} as text. {fault.Message}");
        return null;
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
        int nextDense = Array.FindIndex(block.Columns, start, column => column is not null);
        int end = nextDense < 0 ? heading.Width : nextDense;
        var cells = new SparseBuilder();
        for (int row = 0; row < block.Count; row++)
        {
            cells.AddRange(block.Sparse!, row, start, end, shift: -start);
            cells.EndRow();
        }
        string[] names = heading.Names[start..end];
        return cells.Build(names[0], names.Length, names, heading.Declarations?[start..end]);
    }
}
