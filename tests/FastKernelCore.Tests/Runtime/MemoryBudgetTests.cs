using System.Globalization;
using System.Text.RegularExpressions;

namespace FastKernelCore.Tests;

public class MemoryBudgetTests
{
    [Fact]
    public void A_refusal_names_a_size_that_passes_and_is_nearly_the_largest()
    {
        static (double, double) Need(int size) => (1e4 * size, 0);

        var memory = new MemoryBudget();
        string message = Assert.Throws<InsufficientMemoryException>(
            () => memory.Require(int.MaxValue, Need, "The work", "centers", "Ask for fewer.")).Message;
        string number = Regex.Match(message, @"Up to (\d+) centers").Groups[1].Value;
        int advised = int.Parse(number, CultureInfo.InvariantCulture);
        Assert.True(memory.Fits(Need(advised).Item1));
        Assert.False(memory.Fits(Need(advised + advised / 5).Item1));
    }

    [Fact]
    public void Two_fits_on_one_thread_share_neither_budget_nor_buffers()
    {
        using FitRun first = new(new LsSvmOptions(), default), second = new(new LsSvmOptions(), default);
        long before = first.Memory.Available, others = second.Memory.Available;
        first.Memory.Hold(1000, "A copy", "Do without.");
        Assert.Equal(before - 8000, first.Workers.Serial.Memory.Available);
        Assert.Equal(others, second.Memory.Available);

        PooledArray used = first.Workers.Rent(77_777);
        used.Dispose();
        Assert.NotSame(used.Values, second.Workers.Rent(77_777).Values);
        Assert.Same(used.Values, first.Workers.Rent(used.Values.Length).Values);
    }

    [Fact]
    public void A_large_array_is_not_rounded_up()
    {
        const int Length = (1 << 24) + 1;
        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = Arena.None.Rent(Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, sizeof(double) * Length + 100_000);
    }
}
