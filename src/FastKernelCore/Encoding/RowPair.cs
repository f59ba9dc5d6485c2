namespace FastKernelCore;

/// <summary>Two training rows to mix: the one that gives most columns, and the one that gives the rest.</summary>
internal readonly record struct RowPair(int First, int Second);
