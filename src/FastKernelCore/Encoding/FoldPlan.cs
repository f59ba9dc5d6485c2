namespace FastKernelCore;

/// <summary>Each row's fold.</summary>
/// <param name="OfRow">From 0 to below <paramref name="Count"/>; no fold is empty.</param>
/// <param name="Count">The number of folds.</param>
internal sealed record FoldPlan(int[] OfRow, int Count)
{
    public int[] HeldOut(int fold) => [.. Enumerable.Range(0, OfRow.Length).Where(row => OfRow[row] == fold)];

    public int[] Training(int fold) => [.. Enumerable.Range(0, OfRow.Length).Where(row => OfRow[row] != fold)];
}
