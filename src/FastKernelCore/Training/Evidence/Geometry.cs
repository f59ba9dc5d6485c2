namespace FastKernelCore;

/// <summary>One feature's warp, as logs of factors on its grid's first rises.</summary>
/// <param name="Grid">The knots.</param>
/// <param name="Width">On all segments; the same for every column of a group.</param>
/// <param name="Bends">On each segment.</param>
internal sealed record WarpShape(ColumnGrid Grid, double Width, double[] Bends)
{
    public double[] Rises(double zoom) =>
        [.. Grid.Rises.Select((rise, k) => rise * Math.Exp(zoom + Math.Clamp(Width + Bends[k], -40, 12)))];

    /// <summary>The warp at its knots. It passes 0 near the median, so that distances from norms cancel little.</summary>
    public double[] Heights(double[] rises) =>
        CodedColumn.Heights(
            rises, -Vectors.Sum(rises.AsSpan(0, Math.Max(Array.FindLastIndex(Grid.Knots, t => t <= Grid.Median), 0))));
}

/// <summary>Everything that the search moves. The kernel has the width 1 in this space.</summary>
/// <param name="Warps">Those of the features in use.</param>
/// <param name="Zoom">The log of a factor on all warps.</param>
/// <param name="LogPenalty">log λ.</param>
/// <param name="Anchors">For each center, the training row that it follows.</param>
/// <param name="Offsets">Centers × dimensions: how far each has moved from its anchor.</param>
internal sealed record Geometry(WarpShape[] Warps, double Zoom, double LogPenalty, int[] Anchors, Matrix Offsets)
{
    /// <summary>Warps × dimensions; null for the identity.</summary>
    public Matrix? Mix { get; init; }

    /// <summary>What the penalty draws <see cref="Mix"/> towards.</summary>
    public Matrix? FirstMix { get; init; }

    public int Centers => Anchors.Length;

    public int Dimensions => Offsets.Columns;

    public LearnedMap ToMap(double[] medians)
    {
        var warps = new Warp[Warps.Length];
        foreach ((int j, WarpShape shape) in Warps.Index())
        {
            double[] knots = [.. shape.Grid.Knots], rises = shape.Rises(Zoom), heights = shape.Heights(rises);

            // New rows may lie a little outside the training range, so the end segments go on for half their length.
            if (!shape.Grid.IsIndicator)
            {
                (knots[0], knots[^1]) = (knots[0] - (knots[1] - knots[0]) / 2, knots[^1] + (knots[^1] - knots[^2]) / 2);
                (heights[0], heights[^1]) = (heights[0] - rises[0] / 2, heights[^1] + rises[^1] / 2);
            }
            warps[j] = new Warp(shape.Grid.Column, knots, heights);
        }
        return new LearnedMap(medians, warps, Mix);
    }

    public Geometry WithMoreCenters(int[] anchors)
    {
        var offsets = new Matrix(Centers + anchors.Length, Dimensions);
        offsets.Set(0, 0, Offsets);
        return this with { Anchors = [.. Anchors, .. anchors], Offsets = offsets };
    }

    /// <summary>With only the warps at these places. A mix keeps its dimensions, so as many must stay.</summary>
    public Geometry Keeping(int[] places)
    {
        static Matrix Gather(MatrixSpan<double> rows, int[] places) =>
            new(Matrix.Copy(rows).AsRows().Gather(places).Values.ToArray(), places.Length, rows.Columns);

        Geometry kept = this with { Warps = [.. places.Select(place => Warps[place])] };
        return Mix is null
            ? kept with { Offsets = Matrix.Copy(Gather(Offsets.Transposed, places).Transposed) }
            : kept with { Mix = Gather(Mix, places), FirstMix = Gather(FirstMix!, places) };
    }

    /// <summary>Seen along some orthonormal axes, dimensions × fewer.</summary>
    public Geometry Along(Matrix axes) => this with
    {
        Mix = Mix is null ? axes : Dense.Multiply(Mix, axes, Workers.Single),
        FirstMix = FirstMix is null ? axes : Dense.Multiply(FirstMix, axes, Workers.Single),
        Offsets = Dense.Multiply(Offsets, axes, Workers.Single),
    };
}
