using BenchmarkDotNet.Attributes;

namespace FastKernelCore.Benchmarks;

/// <summary>The library on one thread, for each of some workloads.</summary>
public abstract class LibraryBenchmarks
{
    private Form _library = null!;

    [ParamsSource(nameof(Ids))]
    public string Id { get; set; } = "";

    public IEnumerable<string> Ids => Workloads.Select(workload => workload.Id);

    private protected abstract IEnumerable<Workload> Workloads { get; }

    private protected Workload Workload => Workloads.Single(workload => workload.Id == Id);

    [GlobalSetup(Target = nameof(Library))]
    public void PrepareLibrary() => _library = Workload.Ours(Workload.Make(SuiteCommand.Data), 1);

    [Benchmark(Baseline = true)]
    public void Library() => _library.Run();
}

/// <summary>
/// The library beside the plain ways to write the same, whose ratios then say how many times slower they are.
/// </summary>
public abstract class BaselineBenchmarks : LibraryBenchmarks
{
    private Form _baseline = null!;

    [GlobalSetup(Target = nameof(ScalarLoop))]
    public void PrepareScalarLoop() => Prepare(Baselines.Scalar);

    [GlobalSetup(Target = nameof(TensorPrimitives))]
    public void PrepareTensorPrimitives() => Prepare(Baselines.Tensors);

    [Benchmark]
    public void ScalarLoop() => _baseline.Run();

    [Benchmark]
    public void TensorPrimitives() => _baseline.Run();

    private void Prepare(string name)
    {
        Problem problem = Workload.Make(SuiteCommand.Data);
        Rival rival = Workload.Rivals.Single(rival => rival.Contestant.Name == name);
        Form library = Workload.Ours(problem, 1);
        _baseline = rival.Contestant.Prepare!(problem, 1)[0];
        library.Run();
        _baseline.Run();
        if (rival.Agreement.Check(problem, library.Answer(), _baseline.Answer()) is (false, string found))
            throw new BenchException($"Workload {Id}: the library and the {name} disagree ({found}).");
    }
}

public class CoreRows : BaselineBenchmarks
{
    private protected override IEnumerable<Workload> Workloads =>
        [.. Catalog.Select(["1", "2"]), Catalog.Find("3"), Catalog.SerialCholesky];
}

public class AwkwardShapes : BaselineBenchmarks
{
    private protected override IEnumerable<Workload> Workloads => Catalog.Shapes;
}

/// <summary>
/// The rest of the table, but for the rows that need a process of their own. Only the dry run has time for annealing.
/// </summary>
public class OtherRows : LibraryBenchmarks
{
    private protected override IEnumerable<Workload> Workloads => Catalog.Table.Where(workload =>
        workload is { Id: not ("1" or "2" or "3" or "7"), Row: not ("15" or "17"), Setting: null }
        && (!workload.IsSlow || SuiteCommand.IsDry));
}

public class SheatherJones : LibraryBenchmarks
{
    private protected override IEnumerable<Workload> Workloads => Catalog.Bandwidths;
}
