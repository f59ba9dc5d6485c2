namespace FastKernelCore.Onnx;

/// <summary>
/// The nodes of a <see cref="ScoringPipeline"/>: the feature map, the kernel values and their weighted sums.
/// </summary>
internal static class ExpansionGraph
{
    /// <summary>
    /// Up to this squared reach of the centers, in sigmas, a kernel value from dot products errs by about 10⁻¹³.
    /// </summary>
    private const double MaxSquaredReach = 1024;

    public static Tensor Map(Tensor rows, FeatureMap map, bool isCompact)
    {
        Graph graph = rows.Graph;
        if (map is ColumnMap columns)
            return new ColumnGraph(rows, columns, isCompact).Point();
        if (map is Scaler scaler)
            return (rows - graph.Vector(scaler.Means)) * graph.Vector(scaler.Factors);
        var learned = (LearnedMap)map;
        Tensor warped = Warped(rows, learned.Warps);
        return learned.Mix is null ? warped : warped.Times(learned.Mix);
    }

    /// <param name="mapped">Rows as the kernel sees them.</param>
    /// <param name="pipeline">The model's.</param>
    /// <param name="relative">
    /// Whether a row's kernel values may share a factor, so that they do not vanish far from the centers.
    /// </param>
    public static Tensor Outputs(Tensor mapped, ScoringPipeline pipeline, bool relative)
    {
        Kernel kernel = pipeline.Kernel;
        Tensor values = kernel.Sigma is null
            ? OfScaledProducts(mapped.Times(Transposed(pipeline.Centers, kernel.Gamma)), kernel)
            : OfDistances(SquaredDistances(mapped, pipeline.Centers, kernel), kernel, relative);
        Tensor outputs = values.Times(pipeline.Coefficients) + mapped.Graph.Vector(pipeline.Intercepts);
        return pipeline.Slopes is null ? outputs : outputs + mapped.Times(pipeline.Slopes);
    }

    /// <summary>k(x, x) for each row.</summary>
    public static Tensor Diagonal(Tensor mapped, Kernel kernel) => kernel.Sigma is null
        ? OfScaledProducts(mapped.Squared().Sum(1) * kernel.Gamma, kernel)
        : mapped.Graph.Scalar(1);

    private static Tensor Warped(Tensor rows, Warp[] warps)
    {
        int count = warps.Length;
        int pieces = warps.Max(warp => warp.Knots.Length) - 1;
        Matrix lows = new(count, pieces), highs = new(count, pieces), slopes = new(count, pieces);
        foreach ((int j, Warp warp) in warps.Index())
        {
            for (int k = 0; k < warp.Knots.Length - 1; k++)
            {
                lows[j, k] = warp.Knots[k];
                highs[j, k] = warp.Knots[k + 1];
                slopes[j, k] = (warp.Values[k + 1] - warp.Values[k]) / (warp.Knots[k + 1] - warp.Knots[k]);
            }
        }
        Tensor values = rows.Take(rows.Graph.Integers(warps.Select(warp => warp.Column), count, 1));
        Tensor rises = values.Piecewise(lows, highs, anchors: lows, slopes);
        return rises + rows.Graph.Vector([.. warps.Select(warp => warp.Values[0])]);
    }

    private static Tensor OfScaledProducts(Tensor products, Kernel kernel) => kernel.Kind switch
    {
        KernelKind.Linear => products,
        KernelKind.Polynomial => (products + kernel.Offset).Apply("Pow", kernel.Degree),
        _ => throw kernel.Kind.Unsupported(),
    };

    private static Tensor OfDistances(Tensor squared, Kernel kernel, bool relative)
    {
        Tensor s = kernel.Kind == KernelKind.Gaussian
            ? squared * kernel.Gamma
            : (squared.Apply("Sqrt") * kernel.Gamma).Apply("Min", 1e150);
        Tensor decay = (relative ? s.Min(1, keep: true) - s : -s).Apply("Exp");
        return kernel.Kind switch
        {
            KernelKind.Gaussian or KernelKind.Laplacian => decay,
            KernelKind.Matern32 => (s + 1) * decay,
            KernelKind.Matern52 => ((s * (1.0 / 3) + 1) * s + 1) * decay,
            _ => throw kernel.Kind.Unsupported(),
        };
    }

    /// <summary>
    /// About the centers' mean, ‖x‖² − 2x·c + ‖c‖² is one matrix product. It cancels where the centers lie
    /// many sigmas apart, and the Laplacian's root would magnify that. Then a loop sums the differences, one feature a
    /// turn, in rows × centers of memory.
    /// </summary>
    private static Tensor SquaredDistances(Tensor rows, Rows centers, Kernel kernel)
    {
        Graph graph = rows.Graph;
        double[] origin = Vectors.ColumnMeans(centers);
        Rows near = Scaler.Shift(origin).Apply(centers);
        double[] norms = [.. Enumerable.Range(0, near.Count).Select(c => Vectors.Dot(near[c], near[c]))];
        if (kernel.Kind != KernelKind.Laplacian && norms.Max() <= MaxSquaredReach * kernel.Sigma * kernel.Sigma)
        {
            Tensor shifted = rows - graph.Vector(origin);
            return (shifted.Times(Transposed(near, -2)) + graph.Vector(norms) + shifted.Squared().Sum(1, keep: true))
                .Apply("Max", 0);
        }
        Tensor table = graph.Table(Transposed(centers, 1));
        Tensor one = graph.Integers([1]);
        Tensor Term(Tensor feature) => (rows.Take(feature).WithAxis(1) - table.At(feature)).Squared();
        Tensor first = Term(graph.Integers([0]));
        return graph.Loop(centers.Columns - 1, first, (turn, sum) => (sum + Term(turn + one), GoOn: null));
    }

    private static Matrix Transposed(Rows rows, double factor)
    {
        Matrix transposed = Matrix.Copy(new MatrixSpan<double>(rows.Values.Span, rows.Count, rows.Columns).Transposed);
        Vectors.Scale(transposed.Values, factor);
        return transposed;
    }
}
