namespace FastKernelCore.Benchmarks;

/// <summary>Someone who can do a workload.</summary>
/// <param name="Name">As the table prints it.</param>
/// <param name="Prepare">For .NET: readies its forms for a problem and a number of threads.</param>
internal sealed record Contestant(string Name, Func<Problem, int, IReadOnlyList<Form>>? Prepare = null)
{
    public Language Language { get; private init; }

    /// <summary>Its name in bench/peers, if it is a script or needs one to set it up.</summary>
    public string? Script { get; init; }

    /// <summary>What its process must start with.</summary>
    public Setting? Setting { get; init; }

    public static Contestant Of(string name, Func<Problem, int, Form> prepare) =>
        new(name, (problem, threads) => [prepare(problem, threads)]);

    public static Contestant Scripted(string name, Language language, string script) =>
        new(name) { Language = language, Script = script };
}
