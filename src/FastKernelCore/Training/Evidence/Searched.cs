namespace FastKernelCore;

/// <summary>What a search gives.</summary>
/// <param name="Best">The winner.</param>
/// <param name="Tried">The score of every candidate, in order.</param>
internal sealed record Searched<T>(T Best, IReadOnlyList<HeldOutScore> Tried);
