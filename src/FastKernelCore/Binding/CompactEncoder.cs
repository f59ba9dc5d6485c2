namespace FastKernelCore;

/// <summary>Turns one kind of input into the compact rows of one schema. Immutable and safe on any thread.</summary>
internal abstract class CompactEncoder<TInput>
    where TInput : allows ref struct
{
    /// <summary>Writes the values that <see cref="Schema.EncodeCompact"/> would, and allocates nothing.</summary>
    /// <exception cref="ArgumentException">The input does not suit the schema.</exception>
    public abstract void Encode(in TInput input, Span<double> row);
}
