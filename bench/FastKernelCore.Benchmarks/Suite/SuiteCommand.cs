using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace FastKernelCore.Benchmarks;

/// <summary><c>bench</c> and <c>bench dry</c>: the BenchmarkDotNet suite.</summary>
/// <remarks>It runs in this process, so that it measures the build at hand and needs no second one.</remarks>
internal static class SuiteCommand
{
    public static bool IsDry { get; private set; }

    public static Datasets Data => IsDry ? Datasets.Tiny : new Datasets();

    private static string Results => Checkout.PathOf("artifacts/bench/suite");

    public static int Run(string[] arguments)
    {
        Job job = Job.Default
            .WithIterationTime(TimeInterval.FromMilliseconds(150))
            .WithWarmupCount(4)
            .WithIterationCount(8)
            .WithToolchain(InProcessEmitToolchain.Instance);
        IConfig config = DefaultConfig.Instance.AddJob(job.AsDefault())
            .AddDiagnoser(MemoryDiagnoser.Default).WithArtifactsPath(Results);
        bool isFiltered = arguments.Intersect(["--filter", "-f"]).Any();
        Summary[] summaries = Run(isFiltered ? arguments : [.. arguments, "--filter", "*"], config);
        return arguments.Intersect(["--list", "--info", "--version"]).Any() || Succeeded(summaries) ? 0 : 1;
    }

    public static int Dry()
    {
        IsDry = true;
        var log = new AccumulationLogger();
        Job job = Job.Dry.WithToolchain(InProcessEmitToolchain.Instance);
        IConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(log)
            .AddColumnProvider(DefaultColumnProviders.Instance).WithArtifactsPath(Results);
        Summary[] summaries = Run(["--filter", "*"], config);
        if (!Succeeded(summaries))
        {
            Console.Error.WriteLine($"{log.GetLog()}\nThe dry run failed.");
            return 1;
        }
        Console.WriteLine($"{summaries.Sum(summary => summary.Reports.Length)} benchmarks ran.");
        return new ScaleCommand(Data with { RowScale = 0.002 }, withPeers: false).Dry();
    }

    private static Summary[] Run(string[] arguments, IConfig config) =>
        [.. BenchmarkSwitcher.FromAssembly(typeof(SuiteCommand).Assembly).Run(arguments, config)];

    private static bool Succeeded(Summary[] summaries) => summaries.Length > 0 && summaries.All(summary =>
        !summary.HasCriticalValidationErrors && summary.Reports.Length > 0
        && summary.Reports.All(report => report.Success && report.ResultStatistics is not null));
}
