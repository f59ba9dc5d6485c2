namespace FastKernelCore;

/// <summary>Principal component analysis. The model's centers are its axes, under a linear kernel.</summary>
/// <inheritdoc cref="KernelPca" path="/remarks"/>
public static class Pca
{
    private static readonly ProjectionMethod ExactMethod = new("pca", OfAllRows) { IsLinear = true, TakesAlpha = true };

    private static readonly ProjectionMethod ApproximateMethod =
        new("apca", OfFarthestRows) { IsLinear = true, TakesAlpha = true, DropsRows = true };

    /// <summary>
    /// The eigenvectors of Σ (x − mean)(x − mean)ᵀ. Takes O(n d min(n, d)) time and a centred copy of the rows.
    /// </summary>
    /// <inheritdoc cref="KernelPca.Exact" path="/exception"/>
    public static Projection Exact(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        ExactMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// Zhang's APCA: PCA, about the mean of all rows, of the farthest rows that hold 1 − α/2 of the variance. By
    /// default it keeps the fewest components that explain 1 − α/2 of those rows, so at most α of the variance is
    /// lost.
    /// </summary>
    /// <inheritdoc cref="KernelPca.Exact" path="/exception"/>
    public static Projection Approximate(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        ApproximateMethod.Fit(rows, options, cancellationToken);

    private static Projection OfAllRows(ProjectionFit fit) => fit.Finish(Solve(fit, fit.Data.Rows, share: null));

    private static Projection OfFarthestRows(ProjectionFit fit)
    {
        Rows centred = fit.Data.Rows;
        double share = FarthestRows.Share(fit.Options);
        double[] distances = [.. Enumerable.Range(0, centred.Count).Select(i => Vectors.Dot(centred[i], centred[i]))];
        int[] kept = FarthestRows.Choose(distances, share);
        fit.Run.Memory.Hold(
            (double)kept.Length * centred.Columns, $"A copy of {kept.Length} rows", "Use the method pca.");
        return fit.Finish(Solve(fit, centred.Gather(kept), share), new FitReport { RowsUsed = kept.Length });
    }

    private static Axes Solve(ProjectionFit fit, Rows rows, double? share)
    {
        // XᵀX and XXᵀ have the same eigenvalues; the smaller is decomposed.
        var table = new MatrixSpan<double>(rows.Values.Span, rows.Count, rows.Columns);
        bool wide = rows.Columns > rows.Count;
        MatrixSpan<double> tall = wide ? table.Transposed : table;

        // The axes are found, packed, and kept by the model.
        MethodMemory memory =
            MethodMemory.Squares(1).Plus(order => 3.0 * Math.Min(fit.Components.Count ?? 0, order) * rows.Columns);
        string work = $"PCA of {rows.Count} rows of {rows.Columns} features";
        string unit = wide ? "rows" : "features";
        fit.Components.RequireRoom(tall.Columns, memory, work, unit, "Use fewer rows or features.");
        fit.Run.Report("accumulating", 0);
        Matrix scatter = Dense.Multiply(tall.Transposed, tall, fit.Workers, Structure.LowerResult);

        double trace = Eigenpairs.Trace(scatter);
        double total = share is null ? trace : Vectors.Dot(fit.Data.Rows.Values.Span, fit.Data.Rows.Values.Span);
        Eigenpairs pairs = fit.Components.Solve(scatter, trace, total, share * trace);
        double axisValues = (double)pairs.Count * rows.Columns;
        fit.Run.Memory.Require(
            (double)scatter.Rows * scatter.Rows + 3 * axisValues, axisValues, $"A model of {pairs.Count} axes",
            "Ask for fewer components.");
        Matrix axes = wide ? Dense.Multiply(pairs.Vectors, table, fit.Workers) : pairs.Vectors;
        var identity = new Matrix(pairs.Count, pairs.Count + 1);
        for (int c = 0; c < pairs.Count; c++)
        {
            Vectors.Scale(axes.Row(c), wide ? 1 / Math.Sqrt(pairs.Values[c]) : 1);
            identity[c, c] = 1;
        }
        var centers = new CenterSet(axes.AsRows(), []);
        double[] intercepts = new double[pairs.Count + 1];
        return new Axes(centers, identity, intercepts, ProjectionForm.Orthonormal, pairs.Values, total);
    }
}
