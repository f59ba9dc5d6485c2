namespace FastKernelCore;

/// <summary>
/// One value for each training row, which a fit turns into a vector. A column gives one term or several.
/// </summary>
/// <param name="Source">
/// The place of its column in the table. Mixed rows take all terms of a source from one row.
/// </param>
/// <param name="Kind">How the values are read.</param>
/// <param name="Values">One for each row.</param>
internal sealed record Term(int Source, TermKind Kind, double[] Values)
{
    /// <summary>The most segments of a curve, whatever the recipe asks.</summary>
    public int MaxSegments { get; init; } = int.MaxValue;

    /// <summary>The number of a lookup's vectors.</summary>
    public int Slots { get; init; }

    /// <summary>
    /// Set for a curve that a student adds to its outputs: its place in a compact row, and the way it must go.
    /// </summary>
    public (int Input, Monotone Direction)? Constraint { get; init; }

    /// <summary>
    /// Whether it stays though it is constant, so that a table of constrained columns still has a point.
    /// </summary>
    public bool IsRequired { get; init; }

    /// <summary>The values that are no gap, ascending. Every recipe places its knots by them.</summary>
    public double[] Sorted => field ??= SortedValues();

    public bool HasGaps => Sorted.Length < Values.Length;

    /// <summary>
    /// Whether the rows differ at all. A spread of a few roundings is no spread: 0.1 + 0.2 beside 0.3.
    /// </summary>
    public bool Varies => Sorted.Length > 0
        && (HasGaps || Sorted[^1] - Sorted[0] > 1e-14 * Math.Abs(Sorted[0]) + 1e-150);

    private double[] SortedValues()
    {
        double[] sorted = Array.FindAll(Values, value => !double.IsNaN(value));
        Array.Sort(sorted);
        return sorted;
    }
}
