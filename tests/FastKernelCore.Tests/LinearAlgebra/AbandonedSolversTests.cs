namespace FastKernelCore.Tests;

public class AbandonedSolversTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    private readonly AbandonedSolvers _solvers = new();

    [Fact]
    public void A_new_call_passes_one_abandoned_call_and_waits_for_a_second()
    {
        TaskCompletionSource first = new(), second = new();
        int freed = 0;
        _solvers.Add(first.Task, bytes: 1, () => freed++);
        _solvers.AwaitRoom(Cancelled);
        _solvers.Add(second.Task, bytes: 1, () => freed++);
        Assert.Throws<OperationCanceledException>(() => _solvers.AwaitRoom(Cancelled));
        first.SetResult();
        _solvers.AwaitRoom(CancellationToken.None);
        Assert.Equal(1, freed);
    }

    [Fact]
    public void It_waits_for_one_that_holds_much_of_the_memory()
    {
        _solvers.Add(new TaskCompletionSource().Task, Heap.Limit / 2, () => { });
        Assert.Throws<OperationCanceledException>(() => _solvers.AwaitRoom(Cancelled));
    }
}
