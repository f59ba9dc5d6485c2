namespace FastKernelCore;

/// <summary>What the reduction gives.</summary>
/// <param name="Expansion">The student.</param>
/// <param name="HeldOut">The committee's held-out outputs, with the student's miss in them.</param>
/// <param name="Sizes">Each size that was tried, with its expected loss over that of a guess.</param>
internal sealed record Reduced(Expansion Expansion, HeldOutOutputs HeldOut, TuningStep[] Sizes);
