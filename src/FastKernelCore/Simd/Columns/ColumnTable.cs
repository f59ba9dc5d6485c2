namespace FastKernelCore;

/// <summary>One column's vectors, as plain arrays to pack.</summary>
/// <param name="Input">The column's place in a compact row.</param>
/// <param name="Feature">Its first place in a wide row.</param>
/// <param name="Knots">Strictly rising; none for a column of levels.</param>
/// <param name="Cycle">What is taken of a time.</param>
/// <param name="Vectors">One for each knot, or for each level and a new one; and last that of a gap.</param>
internal sealed record ColumnTable(int Input, int Feature, double[] Knots, Cycle Cycle, double[] Vectors);
