namespace FastKernelCore;

/// <summary>What learning gives, before it is assessed and made a model.</summary>
/// <param name="Student">The small expansion.</param>
/// <param name="HeldOut">What it is expected to give on new rows, on its own scale.</param>
/// <param name="Members">For the report.</param>
/// <param name="Sizes">Each size of expansion that was tried.</param>
internal sealed record Draft(Student Student, HeldOutOutputs HeldOut, CommitteeMember[] Members, TuningStep[] Sizes)
{
    public ModelWarning[] Warnings { get; init; } = [];
}
