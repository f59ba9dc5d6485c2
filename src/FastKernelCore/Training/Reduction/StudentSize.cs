namespace FastKernelCore;

/// <summary>One size of student. Each starts from the one before.</summary>
/// <param name="Centers">Its centers.</param>
/// <param name="Dimensions">The length of its vectors.</param>
/// <param name="Steps">Of its descent.</param>
/// <param name="MaxMiss">It is the model if it adds at most this share to the committee's held-out loss.</param>
/// <param name="MinGain">It replaces the one before only if it takes this share of that loss off the miss.</param>
internal sealed record StudentSize(int Centers, int Dimensions, int Steps, double MaxMiss, double MinGain);
