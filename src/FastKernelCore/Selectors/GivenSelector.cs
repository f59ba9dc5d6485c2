namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>The caller's own centers, in the units of the raw features. They are copied.</summary>
    /// <exception cref="ArgumentException">There is no center, or a value is not finite.</exception>
    public static Selector Given(Rows centers)
    {
        TableGuard.Fittable(centers, nameof(centers));
        return new GivenSelector(new Rows(centers.Values.ToArray(), centers.Columns));
    }
}

internal sealed class GivenSelector(Rows centers) : Selector("given")
{
    internal override bool FindsCount => true;

    internal override bool FixesCount => true;

    internal override CenterSet Select(SelectionRequest request)
    {
        if (centers.Columns != request.Map.Features)
        {
            throw new ArgumentException(
                $"The given centers have {centers.Columns} columns, but the rows have {request.Map.Features}.");
        }

        // A count is cut to the number of rows, so only one below that is surely the caller's own.
        if (request.Count < Math.Min(centers.Count, request.Rows.Count))
        {
            throw new ArgumentException(
                $"{centers.Count} centers are given, but at most {request.Count} are allowed.");
        }
        return new CenterSet(request.Map.Apply(centers), [.. Enumerable.Repeat(-1, centers.Count)]);
    }
}
