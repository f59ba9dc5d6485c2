namespace FastKernelCore;

/// <summary>One line after the header: a coefficient against each other class, and the sparse row.</summary>
internal sealed record SupportVector(double[] Coefficients, int[] Indices, double[] Values);
