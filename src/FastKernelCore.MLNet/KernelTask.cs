namespace FastKernelCore.MLNet;

/// <summary>The catalog that an estimator comes from.</summary>
internal enum KernelTask
{
    Binary,
    Multiclass,
    Regression,
    Projection,
}
