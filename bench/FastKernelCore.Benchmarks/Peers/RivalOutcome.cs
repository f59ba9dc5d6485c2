namespace FastKernelCore.Benchmarks;

/// <summary>A peer's time, and whether it computed what we did.</summary>
/// <param name="Rival">The peer.</param>
/// <param name="Measurement">Null if it could not be run.</param>
/// <param name="Agrees">Whether the answers agree.</param>
/// <param name="Found">What the comparison found.</param>
internal sealed record RivalOutcome(Rival Rival, Measurement? Measurement, bool Agrees, string Found);
