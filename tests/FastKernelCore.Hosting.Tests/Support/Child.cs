using System.Diagnostics;

namespace FastKernelCore.Hosting.Tests;

/// <summary>A program from the tests' own folder, killed at the end of the test.</summary>
internal sealed class Child(string assembly, params string[] arguments) : IDisposable
{
    private readonly Process _process = Process.Start(StartOf(assembly, arguments))!;

    public static ProcessStartInfo StartOf(string assembly, params string[] arguments)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string program = Path.Combine(AppContext.BaseDirectory, assembly + ".dll");
        var start = new ProcessStartInfo(dotnet, [program, .. arguments]) { RedirectStandardOutput = true };

        // A process this short would spend more on instrumenting its code than it could gain.
        start.Environment["DOTNET_TieredPGO"] = "0";
        return start;
    }

    /// <summary>The rest of the next line that holds <paramref name="marker"/>.</summary>
    public async Task<string> After(string marker)
    {
        while (await _process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1)) is string line)
        {
            if (line.Split(marker, 2) is [_, string rest])
                return rest;
        }
        throw new InvalidOperationException($"{assembly} ended without printing '{marker}'.");
    }

    /// <summary>Keeps a full pipe from blocking the program.</summary>
    public void DiscardOutput() => _ = _process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
