namespace FastKernelCore;

internal sealed record StoredKernel(KernelKind Kind, double? Sigma, double Gamma, int Degree, double Offset);
