namespace FastKernelCore;

/// <summary>Up to <see cref="Blocking.TileRows"/> rows of a left operand, as the tile walks them.</summary>
internal unsafe struct Strip<T>(T* start, int rows, nint rowStride, nint step)
    where T : unmanaged
{
    public T* Start = start;
    public int Rows = rows;
    public nint RowStride = rowStride;
    public nint Step = step;

    /// <summary>
    /// What a later tile will read. It is prefetched in step with the first row, so the loads never crowd.
    /// </summary>
    public T* Ahead = start;
}
