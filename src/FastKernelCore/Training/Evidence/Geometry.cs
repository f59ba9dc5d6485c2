namespace FastKernelCore;

/// <summary>Everything that the search moves. The kernel has the width 1 in this space.</summary>
/// <param name="Warps">Those of the features in use.</param>
/// <param name="Zoom">The log of a factor on all warps.</param>
/// <param name="LogPenalty">log λ.</param>
/// <param name="Anchors">For each center, the training row that it follows.</param>
/// <param name="Offsets">Centers × dimensions: how far each has moved from its anchor.</param>
internal sealed record Geometry(WarpShape[] Warps, double Zoom, double LogPenalty, int[] Anchors, Matrix Offsets)
{
    /// <summary>Warps × dimensions; null for the identity.</summary>
    public Matrix? Mix { get; init; }

    /// <summary>What the prior draws <see cref="Mix"/> towards.</summary>
    public Matrix? FirstMix { get; init; }

    public int Centers => Anchors.Length;

    public int Dimensions => Offsets.Columns;

    public double Cost => Math.Exp(-LogPenalty);

    public LearnedMap ToMap(double[] medians) => new(medians, Array.ConvertAll(Warps, warp => warp.ToWarp(Zoom)), Mix);

    public Geometry WithMoreCenters(int[] anchors)
    {
        var offsets = new Matrix(Centers + anchors.Length, Dimensions);
        offsets.Set(0, 0, Offsets);
        return this with { Anchors = [.. Anchors, .. anchors], Offsets = offsets };
    }

    /// <summary>With only the warps at these places. It must have no mix yet.</summary>
    public Geometry Keeping(int[] places) => this with
    {
        Warps = Array.ConvertAll(places, place => Warps[place]),
        Offsets = Matrix.Copy(Matrix.Copy(Offsets.Transposed).GatherRows(places).Transposed),
    };

    /// <summary>With a first mix: orthonormal axes, as warps × dimensions.</summary>
    public Geometry WithMix(Matrix axes) =>
        this with { Mix = axes, FirstMix = axes, Offsets = Dense.Multiply(Offsets, axes, Workers.Single) };
}
