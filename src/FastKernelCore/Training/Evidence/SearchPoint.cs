namespace FastKernelCore;

/// <summary>The same step of a descent in every fold.</summary>
/// <param name="Checkpoints">One for each fold.</param>
/// <param name="Trainable">What that descent moved.</param>
/// <param name="Score">On the held-out rows.</param>
internal sealed record SearchPoint(Checkpoint[] Checkpoints, Trainable Trainable, HeldOutScore Score)
{
    /// <summary>That of the last fold, which gives the model.</summary>
    public Geometry Geometry => Checkpoints[^1].Geometry;
}
