namespace FastKernelCore.Tests;

/// <summary>Assertions that many tests share.</summary>
internal static class Check
{
    /// <summary>Each value is within tolerance × max(1, |expected|). NaN never passes.</summary>
    public static void Close(
        ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance, string what = "")
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= tolerance * Math.Max(1, Math.Abs(expected[i]))))
                Assert.Fail($"{what} [{i}]: expected {expected[i]:R}, got {actual[i]:R}");
        }
    }

    /// <summary>The action throws exactly this exception, with a message that holds the cause.</summary>
    public static void Refuses<TException>(string cause, Action action)
        where TException : Exception => Assert.Contains(cause, Assert.Throws<TException>(action).Message);

    /// <summary>After one call that may compile and size things, another allocates nothing.</summary>
    public static void AllocatesNothing(Action action)
    {
        action();

        // The runtime itself allocates on this thread now and then, as when it recompiles a method; the code under test
        // would always.
        long minBytes = long.MaxValue;
        for (int attempt = 0; attempt < 3 && minBytes > 0; attempt++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            minBytes = Math.Min(minBytes, GC.GetAllocatedBytesForCurrentThread() - before);
        }
        Assert.Equal(0, minBytes);
    }

    public static byte[] Saved(Model model)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        return stream.ToArray();
    }
}
