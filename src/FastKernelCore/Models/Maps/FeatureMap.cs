namespace FastKernelCore;

/// <summary>What takes a raw row to the space that the kernel and the centers live in.</summary>
internal abstract class FeatureMap
{
    /// <summary>The values in a raw row.</summary>
    public abstract int Features { get; }

    /// <summary>The values in a mapped row.</summary>
    public abstract int Dimensions { get; }

    /// <summary>Whether NaN in a row is a gap, rather than a fault.</summary>
    public virtual bool KnowsGaps => false;

    /// <summary>What it has learned to do to each feature, for a kernel of this width.</summary>
    public virtual IEnumerable<FeatureCurve> Curves(double sigma) => [];

    /// <summary>The mapped rows: a copy, in any given <paramref name="memory"/>, unless nothing changes.</summary>
    public abstract Rows Apply(Rows rows, double[]? memory = null);

    /// <summary>The raw rows that map to these, or nearest to them.</summary>
    public abstract Rows Undo(Rows mapped);
}
