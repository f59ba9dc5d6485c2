namespace FastKernelCore;

/// <summary>What one step of the <see cref="Tile{T, TVector, TLanes}"/> adds to a sum.</summary>
internal interface IStep
{
    /// <summary>(a − b)² instead of a × b.</summary>
    static abstract bool Subtracts { get; }

    /// <summary>a is a vector of neighbouring values instead of one value in every lane.</summary>
    static abstract bool LoadsVectors { get; }
}
