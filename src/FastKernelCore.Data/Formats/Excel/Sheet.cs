namespace FastKernelCore.Data;

/// <summary>A sheet of a workbook of either format.</summary>
internal abstract class Sheet(string name, bool isVisible)
{
    public string Name => name;

    public bool IsVisible => isVisible;

    /// <summary>
    /// Starts a pass over the rows, whose numbers rise. The list of cells is used again for the next row.
    /// </summary>
    /// <param name="view">Is filled in by the end of the pass.</param>
    public abstract IEnumerable<(int Number, List<Cell> Cells)> Rows(SheetView view);
}
