namespace FastKernelCore;

/// <summary>The vector that one column adds to a row's point, for each value that the column can have.</summary>
/// <param name="Input">The column's place in a compact row.</param>
/// <param name="Values">One row for each knot or level, and as the last that of a gap.</param>
internal abstract record ColumnVectors(int Input, Matrix Values)
{
    /// <summary>The knots, or the known levels.</summary>
    public abstract int Count { get; }

    public ReadOnlySpan<double> Gap => Values.Row(Values.Rows - 1);

    /// <summary>The value in a compact row whose vector is at a place.</summary>
    public abstract double ValueAt(int place);

    /// <summary>Adds the vector of a value from a compact row.</summary>
    public abstract void AddTo(Span<double> point, double value);
}
