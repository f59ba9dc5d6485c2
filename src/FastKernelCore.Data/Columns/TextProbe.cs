namespace FastKernelCore.Data;

/// <summary>Says from a column's first rows whether the texts of its numbers are likely to be needed.</summary>
/// <remarks>Keeping them costs time, and a wrong no costs a second parse.</remarks>
internal delegate bool TextProbe(int column, CellColumn firstRows);
