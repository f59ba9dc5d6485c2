using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The rows of a leaf whose bin of a term lies in a range leave it for a new leaf.</summary>
internal readonly record struct TreeSplit(int Leaf, int Term, byte Low, byte High)
{
    [MethodImpl(Jit.Inline)]
    public bool Takes(byte bin) => (byte)(bin - Low) <= High - Low;
}
