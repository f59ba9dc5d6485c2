namespace FastKernelCore.Cli.Tests;

public sealed record Outcome(int Code, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public double[][] Numbers => [.. Lines.Skip(1).Select(line => line.Split(',').Select(ToolTest.Parse).ToArray())];
}
