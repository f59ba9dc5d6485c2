namespace FastKernelCore.Benchmarks;

/// <summary>A piece of work, defined once for the suite, the table of peers and the gate.</summary>
/// <param name="Id">Its name on the command line. In the table it starts with the number of its row.</param>
/// <param name="Title">What is computed.</param>
/// <param name="Make">Its inputs.</param>
/// <param name="Ours">The library's call, for a problem and a number of threads.</param>
/// <param name="Rivals">Its peers.</param>
internal sealed record Workload(
    string Id, string Title, Func<Datasets, Problem> Make, Func<Problem, int, Form> Ours, params Rival[] Rivals)
{
    /// <summary>Whether both sides get every core, rather than one.</summary>
    public bool IsParallel { get; init; }

    /// <summary>Whether to measure two threads against one, and ten times the rows.</summary>
    public bool ReportsScaling { get; init; }

    /// <summary>Whether to print what a call on one thread allocates.</summary>
    public bool ReportsBytes { get; init; }

    /// <summary>Whether times are given for each row of the batch.</summary>
    public bool IsPerRow { get; init; }

    /// <summary>
    /// The multiplications and additions of its matrix products; one in single precision counts half.
    /// </summary>
    public Func<Problem, double>? Flops { get; init; }

    /// <summary>Whether to print the 99th percentile of a call over the median.</summary>
    public bool ReportsTail { get; init; }

    /// <summary>What our process must start with.</summary>
    public Setting? Setting { get; init; }

    /// <summary>Whether a call or its set-up takes too long for the suite and the gate.</summary>
    public bool IsSlow { get; init; }

    public string Row => Id.Split('-')[0];

    public Contestant Library => Contestant.Of("FastKernelCore", Ours) with { Setting = Setting };
}
