using System.Diagnostics.CodeAnalysis;

namespace FastKernelCore;

/// <summary>The arithmetic that a model scores in. Either takes double or float rows.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the names of the two precisions.")]
public enum Precision
{
    /// <summary>64 bits: what the papers' methods give.</summary>
    Double,

    /// <summary>
    /// 32 bits: what the default fit works in; for other models about twice as fast, by a measured conversion.
    /// </summary>
    Single,
}
