namespace FastKernelCore;

/// <summary>What one rank has found in its rows, in a form that another rank can add to its own findings.</summary>
internal interface IMergeable
{
    void Write(BinaryWriter writer);

    /// <summary>Takes in what <see cref="Write"/> wrote of rows that follow those seen so far.</summary>
    void Absorb(BinaryReader reader);
}
