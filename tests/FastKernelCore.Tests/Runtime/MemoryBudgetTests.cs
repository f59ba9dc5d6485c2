using System.Globalization;
using System.Text.RegularExpressions;

namespace FastKernelCore.Tests;

public class MemoryBudgetTests
{
    [Fact]
    public void A_refusal_names_a_size_that_passes_and_is_nearly_the_largest()
    {
        static (double, double) Need(int size) => (1e4 * size, 0);

        string message = Assert.Throws<InsufficientMemoryException>(
            () => MemoryBudget.Require(int.MaxValue, Need, "The work", "centers", "Ask for fewer.")).Message;
        int advised = int.Parse(Regex.Match(message, @"Up to (\d+) centers").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.True(MemoryBudget.Fits(Need(advised).Item1));
        Assert.False(MemoryBudget.Fits(Need(advised + advised / 5).Item1));
    }

    [Fact]
    public void A_large_array_is_not_rounded_up()
    {
        const int Length = (1 << 24) + 1;
        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = BufferPool.Rent(Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, sizeof(double) * Length + 100_000);
    }
}
