namespace FastKernelCore.MLNet;

/// <summary>A fitted model, and for a multiclass one the weight of each of its classes.</summary>
internal sealed record Trained(Model Model, double[] ClassWeights);
