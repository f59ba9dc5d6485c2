namespace FastKernelCore;

internal sealed record StoredProjection(ProjectionForm Form, double[] Eigenvalues, double? TotalVariance);
