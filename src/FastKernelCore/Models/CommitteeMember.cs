using System.Text.Json.Serialization;

namespace FastKernelCore;

/// <summary>One way of learning that a default fit tried.</summary>
public sealed record CommitteeMember
{
    [JsonConstructor]
    internal CommitteeMember(string name, double weight, double loss)
    {
        Name = name;
        Weight = weight;
        Loss = loss;
    }

    /// <summary>Its recipe, "trees", or "evidence" for the evidence search.</summary>
    public string Name { get; }

    /// <summary>Its share in the committee, from 0 to 1.</summary>
    public double Weight { get; }

    /// <summary>Its own held-out loss, over that of a guess.</summary>
    public double Loss { get; }
}
