namespace FastKernelCore;

/// <summary>A table as one block of cells. Columns from a file show what was written there.</summary>
internal sealed class TableCells : Heading, ICellSource
{
    private readonly Table _table;

    public TableCells(Table table)
    {
        _table = table;
        Names = [.. table.Columns.SelectMany(NamesOf)];
        if (Names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } duplicates)
            throw Error($"two columns are named {Wording.Quote(duplicates.Key)}.");
        Header = table.File is null ? Names : table.File.Header;
        IndexBase = table.File?.IndexBase;
        Declarations = [.. table.Columns.SelectMany(DeclarationsOf)];
    }

    public Heading Heading => this;

    public override string LineName => "row";

    public override ArgumentException Error(string cause) => new($"The table: {Reworded(cause)}");

    public override ArgumentException Error(long line, int column, string cause) =>
        new($"The table, row {line}, {Describe(column)}: {Reworded(cause)}");

    /// <summary>A message with a file's options replaced by those of a fit on a table, where it has them.</summary>
    public static string Reworded(string message)
    {
        foreach (string member in (string[])["Ignore", "Categorical", "Weights", "Groups"])
            message = message.Replace($"DataOptions.{member}", $"TableFitOptions.{member}", StringComparison.Ordinal);
        return message.Replace("DataOptions.Targets", "the target", StringComparison.Ordinal)
            .Replace("DataOptions.Task = ", "TableFit.", StringComparison.Ordinal)
            .Replace("DataOptions.Task", "the task", StringComparison.Ordinal);
    }

    public IEnumerable<CellBlock> Read(IReadOnlySet<int> asText, List<string> warnings)
    {
        var columns = new CellColumn?[Width];
        List<(SparseBlock Block, int Start)> sparse = [];
        int place = 0;
        foreach (TableColumn column in _table.Columns)
        {
            if (column is SparseBlock part)
                sparse.Add((part, place));
            else
                columns[place] = column.Written?.Cells ?? CellsOf(column);
            place += column.Width;
        }
        long[] lines = [.. Enumerable.Range(0, _table.Count).Select(row => (long)row)];
        var block = new CellBlock(lines, columns, sparse.Count == 0 ? null : Merge(sparse));
        foreach (int column in asText)
            columns[column] = block.Dense(column).WithAllTexts();
        return [block];
    }

    private static IEnumerable<string> NamesOf(TableColumn column) => column is SparseBlock block
        ? block.Names ?? Enumerable.Range(0, block.Width).Select(i => $"{block.Name}[{i}]")
        : [column.Name];

    private static Declaration?[] DeclarationsOf(TableColumn column) => column switch
    {
        { Written: WrittenColumn written } => [written.Declaration],
        SparseBlock block => block.Declarations ?? new Declaration?[block.Width],
        CategoryColumn text => [new Declaration { IsText = true, Categories = [.. text.Levels] }],
        NumberColumn { IsTime: true } => [Declaration.Dates with { IsUnixTime = true }],
        NumberColumn { IsDuration: true } => [new Declaration { IsDuration = true }],
        _ => [null],
    };

    private static CellColumn CellsOf(TableColumn column)
    {
        if (column is not CategoryColumn text)
            return new CellColumn(((NumberColumn)column).Values, null, []);
        WrittenCell[] levels = [.. text.Levels.Select(WrittenCell.Of)];
        double[] numbers = Array.ConvertAll(text.Codes, code => code < 0 ? double.NaN : levels[code].Number);
        return new CellColumn(numbers, text.Codes, levels);
    }

    private SparseBlock Merge(List<(SparseBlock Block, int Start)> parts)
    {
        if (parts is [(SparseBlock only, 0)])
            return only;
        var merged = new SparseBuilder();
        for (int row = 0; row < _table.Count; row++)
        {
            foreach ((SparseBlock block, int start) in parts)
                merged.AddRange(block, row, 0, block.Width, shift: start);
            merged.EndRow();
        }
        return merged.Build(parts[0].Block.Name, Width);
    }
}
