namespace FastKernelCore;

/// <summary>What a descent learns from.</summary>
/// <param name="Table">The training rows.</param>
/// <param name="Targets">Theirs, and those of any mixed rows.</param>
/// <param name="Objective">The loss.</param>
/// <param name="Mix">The mixed rows, if there are any.</param>
internal sealed record Problem(EncodedTable Table, Targets Targets, Objective Objective, RowMix? Mix = null)
{
    /// <summary>Set for a student with constraints; it has mixed rows too.</summary>
    public MonotoneCurves? Curves { get; init; }
}
