namespace FastKernelCore.Interop;

/// <summary>
/// Windows refuses to replace a file while any process has it open, however it shares it, and to open one that is being
/// replaced. Both pass in a moment.
/// </summary>
internal static class BusyFile
{
    private const int SharingViolation = unchecked((int)0x80070020), LockViolation = unchecked((int)0x80070021);

    /// <summary>About two seconds in all.</summary>
    private static readonly int[] Pauses = [1, 2, 5, 10, 20, .. Enumerable.Repeat(50, 40)];

    public static T Retry<T>(Func<T> use) => OperatingSystem.IsWindows() ? Retry(use, Thread.Sleep) : use();

    public static void Retry(Action use) => Retry(() =>
    {
        use();
        return true;
    });

    /// <param name="use">What may find the file busy.</param>
    /// <param name="pause">Waits for some milliseconds.</param>
    public static T Retry<T>(Func<T> use, Action<int> pause)
    {
        foreach (int milliseconds in Pauses)
        {
            try
            {
                return use();
            }
            catch (Exception error) when (IsBusy(error))
            {
                pause(milliseconds);
            }
        }
        return use();
    }

    private static bool IsBusy(Exception error) =>
        error is UnauthorizedAccessException or IOException { HResult: SharingViolation or LockViolation };
}
