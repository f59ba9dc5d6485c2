namespace FastKernelCore;

/// <summary>The ways to pick centers. Each call allocates a selector that any number of fits can share.</summary>
public static partial class Selectors
{
    /// <summary>Rows drawn uniformly, without replacement.</summary>
    public static Selector Random() => new RandomSelector();
}

internal sealed class RandomSelector() : Selector("random")
{
    internal override CenterSet Select(SelectionRequest request)
    {
        int[] drawn = new SeededRandom(request.Run.Seed).Sample(request.Rows.Count, request.Count!.Value);
        return CenterSet.OfRows(request.Rows, drawn);
    }
}
