namespace FastKernelCore;

/// <summary>A model in every fold: a geometry's map, a kernel, and the moved centers followed by plain ones.</summary>
/// <param name="Point">The geometry.</param>
/// <param name="Kernel">In its space.</param>
/// <param name="Centers">The number of all centers.</param>
/// <param name="PenaltyFactor">A factor on each fold's own λ.</param>
/// <param name="Score">How it did.</param>
internal sealed record Candidate(
    SearchPoint Point, Kernel Kernel, int Centers, double PenaltyFactor, HeldOutScore Score)
{
    /// <summary>Each fold's held-out outputs under the rows' own code; null unless it was fitted under that.</summary>
    public Matrix[]? Outputs { get; init; }

    /// <summary>Plain centers stand closer together than moved ones, so they get less.</summary>
    public double Jitter => PlainCenters > 0 ? Evidence.Jitter / 30 : Evidence.Jitter;

    private int PlainCenters => Centers - Point.Geometry.Centers;

    public double Cost(int fold) => Point.Checkpoints[fold].Geometry.Cost / PenaltyFactor;

    /// <summary>Plain centers are training rows, drawn by the size of their residuals.</summary>
    public Rows CentersAt(Checkpoint at, LearnedMap map, Rows training, int seed)
    {
        if (PlainCenters <= 0)
            return at.Fit.Centers;
        Rows plain = map.Apply(training.Gather([.. Moves.ByResidual(at, seed).Take(PlainCenters)]));
        return new Rows((double[])[.. at.Fit.Centers.Values.Span, .. plain.Values.Span], plain.Columns);
    }
}
