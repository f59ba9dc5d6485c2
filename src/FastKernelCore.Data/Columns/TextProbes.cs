namespace FastKernelCore.Data;

/// <summary>The <see cref="TextProbe"/> for each use of a file.</summary>
internal static class TextProbes
{
    /// <summary>Keeps the texts among words, and those of a target of whole numbers, which may be labels.</summary>
    public static TextProbe ToLearn(int[] targets) =>
        (column, cells) => HasWords(cells) || (targets.Contains(column) && AreWhole(cells));

    /// <summary>Any column may become labels or categories, but 7 or 2.5 gives its own text back.</summary>
    public static bool ToTable(int column, CellColumn cells)
    {
        if (HasWords(cells))
            return true;
        bool mayBeCategories = AreWhole(cells) || 2 * cells.Texts.Length <= cells.Numbers.Length;
        static bool HasOwnSpelling(WrittenCell cell) => !cell.IsWord && cell != WrittenCell.Of(cell.Number);
        return mayBeCategories && Array.Exists(cells.Texts, HasOwnSpelling);
    }

    private static bool AreWhole(CellColumn cells) =>
        Array.TrueForAll(cells.Texts, cell => cell.IsWord || double.IsInteger(cell.Number));

    /// <summary>Whether at least one cell in twenty is a word that marks no gap.</summary>
    private static bool HasWords(CellColumn cells)
    {
        static bool IsWord(WrittenCell cell) => cell.IsWord && !Notation.PlainNumbers.IsGap(cell);
        int words = cells.Uses().Where(use => IsWord(cells.Texts[use.Code])).Sum(use => use.Count);
        return 20 * words >= cells.Numbers.Length;
    }
}
