using System.Text.Json;

namespace FastKernelCore.Benchmarks;

/// <summary>One problem on disk, on which contestants are measured one after another, each in a new process.</summary>
internal sealed class Contest : IDisposable
{
    private const string AnswerFile = "answer.f64";

    private readonly WorkFolder _folder = new();
    private readonly string _workload;

    /// <param name="workload">Null if only scripts will be measured.</param>
    /// <param name="problem">What they work on.</param>
    public Contest(Workload? workload, Problem problem)
    {
        _workload = workload?.Id ?? "";
        Problem = problem;
        problem.Save(_folder.Location);
    }

    public Problem Problem { get; }

    /// <summary>This program as on a CPU without AVX-512.</summary>
    public static Child Avx2 => Child.Self.With(Setting.NoAvx512).With("OPENBLAS_CORETYPE", "Haswell");

    /// <summary>The child's side of <see cref="Measure"/>.</summary>
    public static void Serve(Workload workload, string name, string folder, int threads, bool answer)
    {
        IEnumerable<Contestant> all = workload.Rivals.Select(rival => rival.Contestant).Append(workload.Library);
        Contestant contestant = all.First(one => one.Name == name);
        var problem = Problem.Load(folder);
        (Form form, Measurement measurement) = contestant.Prepare!(problem, threads)
            .Select(form => (Form: form, Measurement: Timing.Measure(form, problem.FirstCallOnly)))
            .MinBy(tried => tried.Measurement.Seconds);
        if (answer)
            Problem.WriteDoubles(Path.Combine(folder, AnswerFile), form.Answer());
        Child.Reply(measurement);
    }

    /// <param name="contestant">Who is measured.</param>
    /// <param name="threads">The most threads that it may use, BLAS's among them.</param>
    /// <param name="host">The .NET process to run in, if not <see cref="Child.Self"/>.</param>
    /// <param name="answer">Whether to fetch what it computed.</param>
    public Measurement Measure(Contestant contestant, int threads, Child? host = null, bool answer = true)
    {
        string folder = _folder.Location, count = $"{threads}";
        File.Delete(_folder.PathOf(AnswerFile));
        if (contestant is { Language: Language.DotNet, Script: { } export })
            Interpreters.Python.Run("export", export, folder);
        string[] sizes = [$"{Problem.Features}", $"{Problem.Gamma}", $"{Problem.Outputs}"];
        (Child child, string[] arguments) = contestant.Language switch
        {
            Language.Python => (Interpreters.Python, (string[])["measure", contestant.Script!, folder, count]),
            Language.R => (Interpreters.R, ["measure", folder, .. sizes]),
            _ => (host ?? Child.Self, ["measure", _workload, contestant.Name, folder, count, $"{answer}"]),
        };
        child = child.With(contestant.Setting).With("OPENBLAS_NUM_THREADS", count).With("OMP_NUM_THREADS", count);
        (string output, string errors) = child.Run(arguments);
        Measurement measurement = JsonSerializer.Deserialize<Measurement>(output, Child.Json)!;
        if (contestant.Language == Language.R && Interpreters.KernelsIn(errors) is { } kernels)
            measurement = measurement with { Blas = $"OpenBLAS ({kernels})" };
        return answer ? measurement with { Answer = Problem.ReadDoubles(_folder.PathOf(AnswerFile)) } : measurement;
    }

    public void Dispose() => _folder.Dispose();
}
