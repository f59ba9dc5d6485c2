namespace FastKernelCore.Interop.Tests;

public class BusyFileTests
{
    private readonly List<int> _pauses = [];

    [Fact]
    public void A_file_that_is_busy_for_a_moment_is_tried_again()
    {
        var failures = new Queue<Exception>([new UnauthorizedAccessException(), new IOException("", unchecked((int)0x80070020))]);
        Assert.Equal(
            "opened", BusyFile.Retry(() => failures.TryDequeue(out Exception? error) ? throw error : "opened", _pauses.Add));
        Assert.Equal(2, _pauses.Count);
    }

    [Fact]
    public void One_that_stays_busy_fails_after_about_two_seconds()
    {
        Assert.Throws<UnauthorizedAccessException>(
            () => BusyFile.Retry<int>(() => throw new UnauthorizedAccessException(), _pauses.Add));
        Assert.InRange(_pauses.Sum(), 1500, 2500);
    }

    [Fact]
    public void Any_other_failure_is_reported_at_once()
    {
        Assert.Throws<FileNotFoundException>(() => BusyFile.Retry<int>(() => throw new FileNotFoundException(), _pauses.Add));
        Assert.Empty(_pauses);
    }
}
