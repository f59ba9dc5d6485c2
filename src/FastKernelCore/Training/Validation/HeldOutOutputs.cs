namespace FastKernelCore;

/// <summary>What fits that did not see some rows give for them.</summary>
/// <param name="Rows">Places among the examples.</param>
/// <param name="Outputs">One row for each.</param>
internal sealed record HeldOutOutputs(int[] Rows, Matrix Outputs);
