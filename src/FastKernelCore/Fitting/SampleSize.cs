namespace FastKernelCore;

/// <summary>How many rows a streamed fit samples: as many as fill a number of doubles, within two bounds.</summary>
internal readonly record struct SampleSize(int MinRows, int Values = 4_000_000, int MaxRows = 50_000)
{
    public int RowsOf(int width) => Math.Max(MinRows, Math.Clamp(Values / width, 1, MaxRows));
}
