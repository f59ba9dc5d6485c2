namespace FastKernelCore;

/// <summary>What a model does to one feature before its kernel sees it: a rising line through some points.</summary>
public sealed class FeatureCurve
{
    internal FeatureCurve(int feature, IReadOnlyList<double> inputs, IReadOnlyList<double> outputs)
    {
        Feature = feature;
        Inputs = inputs;
        Outputs = outputs;
    }

    /// <summary>Counted from 0.</summary>
    public int Feature { get; }

    /// <summary>Raw values, rising. The curve is flat outside them.</summary>
    public IReadOnlyList<double> Inputs { get; }

    /// <summary>The curve there, in units of sigma. Where it is steep, the model tells close values apart.</summary>
    public IReadOnlyList<double> Outputs { get; }
}
