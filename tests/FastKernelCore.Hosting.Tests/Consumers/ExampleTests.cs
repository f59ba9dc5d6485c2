using System.Diagnostics;

namespace FastKernelCore.Hosting.Tests;

/// <summary>The programs in tests/consumers/Examples. They run here because one of them needs a host.</summary>
public class ExampleTests : InFolder
{
    [Fact]
    public async Task Every_example_gets_the_result_that_it_expects()
    {
        ProcessStartInfo start = Child.StartOf("Examples");
        start.WorkingDirectory = Folder;
        start.RedirectStandardError = true;
        using Process examples = Process.Start(start)!;
        Task<string> errors = examples.StandardError.ReadToEndAsync();
        string output = await examples.StandardOutput.ReadToEndAsync();
        await examples.WaitForExitAsync();

        Assert.True(examples.ExitCode == 0, output + await errors);
        string[] names =
        [
            "classify", "preprocess", "novelty", "own-method", "hosted", "records", "readme", "files", "projections",
            "shards",
        ];
        Assert.All(names, name => Assert.Contains($"{name}:", output));
    }
}
