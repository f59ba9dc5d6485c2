namespace FastKernelCore;

/// <summary>Where a value lies in a table of vectors: at a row, and some of the way to the next.</summary>
internal readonly record struct Cell(int Row, float Fraction);
