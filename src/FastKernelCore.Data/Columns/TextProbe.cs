namespace FastKernelCore.Data;

/// <summary>Says from a column's first rows whether the texts of its numbers are likely to be needed.</summary>
/// <remarks>Keeping them costs time, and a wrong no costs a second parse.</remarks>
internal delegate bool TextProbe(int column, CellColumn firstRows);

/// <summary>The probes for each use of a file.</summary>
internal static class TextProbes
{
    /// <summary>Keeps those among words, and those of a target of whole numbers, which may be labels.</summary>
    public static TextProbe ToLearn(int[] targets) =>
        (column, cells) => HasWords(cells) || (targets.Contains(column) && AreWhole(cells));

    /// <summary>
    /// Any column may become labels or categories, but a number such as 7 or 2.5 gives its own text back.
    /// </summary>
    public static bool ToTable(int column, CellColumn cells) => HasWords(cells)
        || (Array.Exists(cells.Texts, cell => !cell.IsWord && cell != WrittenCell.Of(cell.Number))
            && (AreWhole(cells) || 2 * cells.Texts.Length <= cells.Numbers.Length));

    private static bool AreWhole(CellColumn cells) =>
        Array.TrueForAll(cells.Texts, cell => cell.IsWord || double.IsInteger(cell.Number));

    private static bool HasWords(CellColumn cells) => cells.Numbers.Length <= 20 * cells.Uses()
        .Where(use => cells.Texts[use.Code] is { IsWord: true } cell && !Notation.PlainNumbers.IsGap(cell))
        .Sum(use => use.Count);
}
