using System.Diagnostics;
using System.Globalization;

namespace FastKernelCore.Hosting.Tests;

/// <summary>What a fit does to the process that hosts it.</summary>
public class GuestTests
{
    [Fact]
    public async Task Under_a_cap_a_fit_is_refused_with_a_size_that_works_and_a_default_fit_picks_one()
    {
        // The host holds a quarter of 96 MB.
        Dictionary<string, string> facts = await Facts(["capped", "3000", "25"], heapLimit: 96 << 20);
        Assert.Equal(CappedFits.Names, facts.Keys);
        Assert.All(facts, fact => Assert.InRange(Number(fact.Value), 20, 2999));
        Assert.InRange(Number(facts["direct"]), 600, 1400);
        Assert.Contains("would not fit in memory", facts["default-train"]);
        Assert.Contains("would not fit in memory", facts["default-greedy"]);
        Assert.Contains("would not fit in memory", facts["default-rskpca"]);
    }

    [LinuxTheory]
    [InlineData("kpca", 5000)]
    [InlineData("greedy", 4500)]
    [InlineData("train", 2000)]
    public async Task Large_buffers_go_back_to_the_system_as_a_fit_ends_with_no_forced_collection(
        string route, int rows)
    {
        Dictionary<string, string> megabytes = await Facts(["kept", $"{rows}", route]);
        Assert.InRange(Number(megabytes["peak"]), 100, 1000);
        Assert.InRange(Number(megabytes["ended"]), -50, 50);
        Assert.Equal("0", megabytes["forced"]);
    }

    [Fact]
    public async Task A_fit_leaves_the_thread_pool_alone() => Assert.Equal("0", (await Facts(["pool"]))["pool"]);

    [Theory]
    [InlineData("before")]
    [InlineData("late")]
    [InlineData("unloaded")]
    public async Task A_process_that_ends_during_fits_keeps_its_exit_code(string start)
    {
        for (int seed = 0; seed < 2; seed++)
            await Facts(["exit", start, $"{seed}"], Guest.ExitCode);
    }

    private static int Number(string fact) => int.Parse(fact.Split(' ')[0], CultureInfo.InvariantCulture);

    private static async Task<Dictionary<string, string>> Facts(string[] arguments, int exitCode = 0, int heapLimit = 0)
    {
        ProcessStartInfo start = Child.StartOf(Probe.Name, arguments);
        start.RedirectStandardError = true;
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{heapLimit:x}";

        // The budget keeps a reserve for each core.
        start.Environment["DOTNET_PROCESSOR_COUNT"] = "2";
        using Process process = Process.Start(start)!;
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
            Assert.True(process.ExitCode == exitCode, $"Exit code {process.ExitCode}: {await output}{await errors}");
            return (await output).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        }
        finally
        {
            process.Kill();
        }
    }
}
