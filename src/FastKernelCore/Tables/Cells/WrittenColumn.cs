namespace FastKernelCore;

/// <summary>
/// A column as its file had it. A fit types it again, knowing the target, just as it would type the file.
/// </summary>
internal sealed record WrittenColumn(CellColumn Cells, Declaration? Declaration)
{
    public WrittenColumn Gather(int[] rows) => this with { Cells = Cells.Gather(rows) };
}
