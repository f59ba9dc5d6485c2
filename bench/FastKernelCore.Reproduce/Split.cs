namespace FastKernelCore.Reproduce;

/// <summary>Training rows with their test rows.</summary>
internal sealed record Split(DataSet Train, DataSet Test);
