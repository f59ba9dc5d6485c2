namespace FastKernelCore;

/// <summary>A descent as one fold of a cross-validation.</summary>
internal sealed class DescentFold(Descent descent, int[] heldOut, int stepsPerEpoch) : IFoldFit
{
    private Expansion _latest = descent.NewExpansion(), _best = descent.NewExpansion();

    public void RunEpoch(Span<float> heldOutOutputs, CancellationToken cancellation)
    {
        for (int step = 0; step < stepsPerEpoch; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            descent.Step();
        }
        descent.CopyAverageTo(_latest);
        heldOutOutputs.Clear();
        _latest.AddOutputs(heldOut, mix: null, 1, heldOutOutputs, descent.Pass);
    }

    public void Keep() => (_best, _latest) = (_latest, _best);

    public IPredictor Best() => _best;
}
