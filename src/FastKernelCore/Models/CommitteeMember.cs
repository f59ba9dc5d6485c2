namespace FastKernelCore;

/// <summary>One way of learning that a default fit tried.</summary>
/// <param name="Name">Its recipe, "trees", or "evidence" for the evidence search.</param>
/// <param name="Weight">Its share in the committee, from 0 to 1.</param>
/// <param name="Loss">Its own held-out loss, over that of a guess.</param>
public sealed record CommitteeMember(string Name, double Weight, double Loss);
