namespace FastKernelCore;

/// <summary>A row with one value for each column.</summary>
internal readonly struct CompactForm : IRowForm
{
    public static bool IsWide => false;
}
