namespace FastKernelCore;

/// <summary>
/// One term's rows in a table of vectors: first the knots of a curve, and then rows that stand alone.
/// </summary>
/// <param name="Start">Its first row.</param>
/// <param name="Knots">The rows of its curve; 0 if it has none.</param>
/// <param name="Rows">All its rows.</param>
/// <param name="StepScale">The size of a curve's steps, beside its straight line.</param>
internal readonly record struct TermShape(int Start, int Knots, int Rows, float StepScale);
