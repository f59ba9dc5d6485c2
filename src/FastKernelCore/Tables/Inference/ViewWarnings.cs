namespace FastKernelCore;

/// <summary>The warnings that are true of each view of some training data.</summary>
internal sealed class ViewWarnings
{
    /// <summary>For rows with 0/1 columns and means.</summary>
    public List<string> OfRows { get; } = [];

    /// <summary>For typed columns.</summary>
    public List<string> OfTyped { get; } = [];

    public void Add(string warning) => AddRange([warning]);

    public void AddRange(IReadOnlyCollection<string> warnings)
    {
        OfRows.AddRange(warnings);
        OfTyped.AddRange(warnings);
    }
}
