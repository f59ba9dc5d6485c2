namespace FastKernelCore;

/// <summary>
/// How many rows a default fit learns from. It follows from the table's shape and the memory, never from a clock.
/// </summary>
internal static class FitSize
{
    /// <summary>
    /// The doubles that a fit holds for each cell: its value, sorted and not, and its place in three tables.
    /// </summary>
    private const double PerCell = 7;

    /// <summary>Those for each row and output: targets, the members' held-out outputs, and their blends.</summary>
    private const double PerOutput = 12;

    /// <summary>The rest of a row: its weight, fold and place in each shuffle.</summary>
    private const double PerRow = 24;

    /// <summary>Parameters, mixed rows and the evidence search take about this much, whatever the rows.</summary>
    private const double FixedValues = 4e6;

    private const int MinRows = 200;

    public static double ValuesPerRow(double cells, int outputs) => PerCell * cells + PerOutput * outputs + PerRow;

    /// <exception cref="InsufficientMemoryException">Not even a few rows fit.</exception>
    public static int Rows(Examples examples, FitSettings settings, FitRun run)
    {
        double cells = examples.Inputs.Columns.Sum(column => CellsOf(column, settings));
        double perRow = ValuesPerRow(cells, examples.Set.Outputs);
        int wanted = (int)Math.Min(examples.Count, Math.Clamp(settings.MaxValues / perRow, MinRows, settings.MaxRows));
        double fixedValues = Math.Min(FixedValues, 2 * wanted * perRow);
        (double, double) Need(int rows) => (fixedValues + rows * perRow, 0);
        if (run.Memory.Fits(Need(wanted).Item1))
            return wanted;

        int least = Math.Min(wanted, MinRows);
        run.Memory.Require(Need(least).Item1, 0, $"Learning from {least} rows", "Fit on fewer columns or classes.");
        int fitting = Math.Max(run.Memory.Largest(wanted, Need), least);
        run.NoteShortMemory($"The fit learned from {fitting} rows");
        return fitting;
    }

    /// <summary>A column of many levels has a few terms, and a sparse block some dense ones beside its cells.</summary>
    private static double CellsOf(TableColumn column, FitSettings settings) => column switch
    {
        CategoryColumn categories when categories.Levels.Count > settings.Encoding.FewLevels => 4,
        NumberColumn { IsTime: true } => 4,
        SparseBlock block => Math.Min(block.Width, settings.Encoding.MinSparseCurves + 3.0 * block.Cells / block.Count),
        _ => 1,
    };
}
