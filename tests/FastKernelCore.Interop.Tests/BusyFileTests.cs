namespace FastKernelCore.Interop.Tests;

public class BusyFileTests
{
    private readonly List<int> _pauses = [];

    [Fact]
    public void A_file_that_is_busy_for_a_moment_is_tried_again()
    {
        var sharingViolation = new IOException("", unchecked((int)0x80070020));
        var failures = new Queue<Exception>([new UnauthorizedAccessException(), sharingViolation]);
        string Open() => failures.TryDequeue(out Exception? error) ? throw error : "opened";

        Assert.Equal("opened", BusyFile.Retry(Open, _pauses.Add));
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
        static int Open() => throw new FileNotFoundException();

        Assert.Throws<FileNotFoundException>(() => BusyFile.Retry(Open, _pauses.Add));
        Assert.Empty(_pauses);
    }
}
