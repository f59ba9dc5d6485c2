using System.Collections.Concurrent;

namespace FastKernelCore.Tests;

public class WorkersTests
{
    [Fact]
    public void A_helper_is_a_thread_of_the_librarys_own_and_sees_the_callers_context()
    {
        var scope = new AsyncLocal<string> { Value = "request" };
        int caller = Environment.CurrentManagedThreadId;
        ConcurrentBag<(bool, string?, string?)> helpers = [];
        using var both = new Barrier(2);
        new Workers(2, default).For(2, _ =>
        {
            if (Environment.CurrentManagedThreadId != caller)
                helpers.Add((Thread.CurrentThread.IsThreadPoolThread, Thread.CurrentThread.Name, scope.Value));
            Assert.True(both.SignalAndWait(TimeSpan.FromMinutes(2)));
        });
        Assert.Equal([(false, HelperThreads.Name, "request")], helpers);
    }

    [Fact]
    public void Nested_loops_from_several_callers_run_every_piece_once()
    {
        int[] runs = new int[4 * 200 * 3 * 5];
        var workers = new Workers(3, default);
        Parallel.For(0, 4 * 200, loop => workers.For(3, outer =>
            workers.For(5, inner => Interlocked.Increment(ref runs[(loop * 3 + outer) * 5 + inner]))));
        Assert.All(runs, count => Assert.Equal(1, count));
    }
}
