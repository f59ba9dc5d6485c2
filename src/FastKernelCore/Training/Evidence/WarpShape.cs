namespace FastKernelCore;

/// <summary>One feature's warp, as logs of factors on its grid's first rises.</summary>
/// <param name="Grid">The knots.</param>
/// <param name="Width">On all segments.</param>
/// <param name="Bends">On each segment.</param>
internal sealed record WarpShape(ColumnGrid Grid, double Width, double[] Bends)
{
    public double[] Rises(double zoom) =>
        [.. Grid.Rises.Select((rise, k) => rise * Math.Exp(zoom + Math.Clamp(Width + Bends[k], -40, 12)))];

    /// <summary>The warp at its knots. It is 0 near the median, so that distances from norms cancel little.</summary>
    public double[] Heights(double[] rises)
    {
        int zeroKnot = Math.Max(Array.FindLastIndex(Grid.Knots, knot => knot <= Grid.Median), 0);
        return CodedColumn.Heights(rises, first: -Vectors.Sum(rises.AsSpan(0, zeroKnot)));
    }

    /// <summary>As a model stores it.</summary>
    public Warp ToWarp(double zoom)
    {
        double[] knots = [.. Grid.Knots];
        double[] rises = Rises(zoom);
        double[] heights = Heights(rises);

        // New rows may lie a little outside the training range, so the end segments go on for half their length.
        if (!Grid.IsIndicator)
        {
            knots[0] -= (Grid.Knots[1] - Grid.Knots[0]) / 2;
            knots[^1] += (Grid.Knots[^1] - Grid.Knots[^2]) / 2;
            heights[0] -= rises[0] / 2;
            heights[^1] += rises[^1] / 2;
        }
        return new Warp(Grid.Column, knots, heights);
    }
}
