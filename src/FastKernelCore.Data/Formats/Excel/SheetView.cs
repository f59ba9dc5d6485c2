namespace FastKernelCore.Data;

/// <summary>
/// How a sheet looks, where that differs from what its cells hold. Rows count from 1, and columns from 0.
/// </summary>
internal sealed class SheetView
{
    /// <summary>
    /// The last row and column of each merged range, by its first cell, which alone stores the value.
    /// </summary>
    public Dictionary<(int Row, int Column), (int Row, int Column)> Merges { get; } = [];

    public List<(int First, int Last)> HiddenColumns { get; } = [];

    public HashSet<int> HiddenRows { get; } = [];

    /// <summary>The rows of an .xls file that have cells, but only errors or blanks, which look alike to us.</summary>
    public List<int> ValuelessRows { get; } = [];

    public bool Hides(int column) => HiddenColumns.Exists(range => range.First <= column && column <= range.Last);
}
