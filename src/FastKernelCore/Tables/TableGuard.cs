namespace FastKernelCore;

/// <summary>The argument checks of whole tables.</summary>
internal static class TableGuard
{
    /// <summary>Refuses a table without rows, or with a value that is not finite.</summary>
    public static void Fittable(
        Rows rows, string name = "rows", IReadOnlyList<string>? columnNames = null, bool allowGaps = false)
    {
        if (rows.Count == 0)
            throw new ArgumentException($"There is no row in {name}.", name);
        Guard.Finite(rows.Values.Span, rows.Columns, name, columnNames: columnNames, allowGaps: allowGaps);
    }
}
