namespace FastKernelCore;

/// <summary>Training rows, and the held-out rows that score what is learned from them.</summary>
/// <param name="Learner">Holds the training rows.</param>
/// <param name="HeldOut">Null in a fold that learns from every row.</param>
/// <param name="HeldOutRows">Their places in the sample.</param>
/// <param name="Parts">For each of them, its part of the <see cref="Scoreboard"/>.</param>
internal sealed record SearchFold(Learner Learner, TrainingSet? HeldOut, int[] HeldOutRows, int[] Parts);
