namespace FastKernelCore;

/// <summary>
/// The doubles that a projection method takes beside its eigensolver, by the order of the eigenproblem.
/// </summary>
/// <param name="Held">What it keeps to the end, with the problem's matrix.</param>
internal sealed record MethodMemory(Func<int, double> Held)
{
    /// <summary>The most that it takes for a while, and frees before the eigenproblem.</summary>
    public Func<int, double> Passing { get; init; } = _ => 0;

    public Func<int, double> LargestArray { get; init; } = order => (double)order * order;

    public static MethodMemory Squares(double count) => new(order => count * order * order);

    public MethodMemory Plus(Func<int, double> held) => this with { Held = order => Held(order) + held(order) };
}
