namespace FastKernelCore;

/// <summary>The gradient of the negative log evidence.</summary>
/// <param name="Rises">By each segment's rise, warp after warp.</param>
/// <param name="Mix">By the mix; empty if there is none.</param>
/// <param name="Centers">By the centers' places.</param>
/// <param name="LogPenalty">By log λ.</param>
internal sealed record GeometryGradient(double[] Rises, double[] Mix, double[] Centers, double LogPenalty);
