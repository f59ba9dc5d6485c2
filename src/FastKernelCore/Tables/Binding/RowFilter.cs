namespace FastKernelCore;

/// <summary>Finds the rows that lack a target, or a feature that they must have.</summary>
/// <param name="Notations">For each column, how its values are written.</param>
/// <param name="Targets">The targets that a row must have.</param>
/// <param name="Features">The features that a row must have.</param>
internal sealed record RowFilter(Notation[] Notations, int[] Targets, int[] Features)
{
    /// <summary>The rows that stay; null if all do. Those that go are counted in <paramref name="tally"/>.</summary>
    public int[]? Keep(CellBlock block, Tally tally)
    {
        HashSet<int> withoutTarget = [.. Targets.SelectMany(column => block.Dense(column).Gaps(Notations[column]))];
        HashSet<int> dropped = [.. withoutTarget];
        foreach (int column in Features)
            dropped.UnionWith(block.Columns[column]?.Gaps(Notations[column]) ?? []);
        if (block.Sparse is SparseBlock sparse && Features.Length > 0)
            dropped.UnionWith(WithGaps(sparse));
        if (dropped.Count == 0)
            return null;
        tally.WithoutTarget += withoutTarget.Count;
        tally.Incomplete += dropped.Count - withoutTarget.Count;
        tally.TargetMark ??= withoutTarget.Select(row => block.Columns[Targets[0]]?.TextOf(row))
            .FirstOrDefault(text => text is [char first, ..] && char.IsLetter(first));
        return [.. Enumerable.Range(0, block.Count).Where(row => !dropped.Contains(row))];
    }

    /// <summary>The rows of a sparse block that lack a required feature.</summary>
    private IEnumerable<int> WithGaps(SparseBlock sparse)
    {
        HashSet<int> required = [.. Features];
        return sparse.Gaps().Where(gap => required.Contains(gap.Column)).Select(gap => gap.Row);
    }
}
