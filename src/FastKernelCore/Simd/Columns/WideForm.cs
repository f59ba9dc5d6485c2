namespace FastKernelCore;

/// <summary>A row with a 0/1 place for each level of a text column.</summary>
internal readonly struct WideForm : IRowForm
{
    public static bool IsWide => true;
}
