namespace FastKernelCore;

/// <summary>Categories, as places in a list of distinct levels.</summary>
internal sealed class CategoryColumn(string name, int[] codes, IReadOnlyList<string> levels)
    : TableColumn(name, codes.Length)
{
    /// <summary>The code of a missing value.</summary>
    public const int Gap = -1;

    public int[] Codes => codes;

    public IReadOnlyList<string> Levels => levels;

    internal override TableColumn Gather(int[] rows) =>
        new CategoryColumn(Name, Arrays.Gather(codes, rows), levels) { Written = Written?.Gather(rows) };
}
