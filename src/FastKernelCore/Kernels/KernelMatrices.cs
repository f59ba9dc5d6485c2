namespace FastKernelCore;

/// <summary>Kernel matrices and their products, for the fits.</summary>
internal static class KernelMatrices
{
    public static Matrix Of(this PackedCenters<double> centers, Rows rows, Workers workers)
    {
        Matrix matrix = Matrix.Uninitialized(rows.Count, centers.Count);
        centers.Fill(rows.Values.Span, matrix.Values, centers.Count, workers);
        if (centers.Kernel.Sigma is null)
            Guard.NoOverflow<double>(matrix.Values);
        return matrix;
    }

    /// <summary>K(rows, centers) × coefficients, fused, so that K is never held.</summary>
    public static Matrix Expand(this PackedCenters<double> centers, Matrix coefficients, Rows rows, Workers workers)
    {
        Matrix sums = Matrix.Uninitialized(rows.Count, coefficients.Columns);
        new KernelExpansion<double>(centers, coefficients.Values, new double[sums.Columns])
            .Evaluate(rows.Values.Span, rows.Count, sums.Values, sums.Columns, workers);
        return sums;
    }

    /// <summary>The same for one column of coefficients.</summary>
    public static double[] WeightedSums(
        this PackedCenters<double> centers, double[] weights, Rows rows, Workers workers) =>
        centers.Expand(new Matrix(weights, weights.Length, 1), rows, workers).Values;

    /// <summary>
    /// The lower triangle of the kernel matrix of a set with itself; what stands above it is undefined.
    /// </summary>
    /// <remarks>
    /// Memory that is never touched costs nothing, and touching it first costs more than the kernel values.
    /// </remarks>
    public static Matrix Lower(Kernel kernel, Rows rows, Workers workers) => kernel.Pack(rows).Lower(rows, workers);

    /// <summary>
    /// The same, for rows that are packed already; at the start of <paramref name="memory"/> if that is given.
    /// </summary>
    public static Matrix Lower(this PackedCenters<double> packed, Rows rows, Workers workers, double[]? memory = null)
    {
        // Very wide rows go in shorter blocks, so that a cancellation is seen within a fraction of a second.
        int height = rows.Values.Length > 20_000_000 ? Blocking.RowBlock / 4 : Blocking.RowBlock;
        int n = rows.Count;
        int blocks = Blocking.Blocks(n, height);
        Guard.Length(packed.Count, n, nameof(packed));
        Matrix matrix = Matrix.Uninitialized(n, n, memory);
        workers.For(blocks, piece =>
        {
            // The longest rows go first, so that the threads finish together.
            int top = (blocks - 1 - piece) * height, end = Math.Min(top + height, n);
            KernelLoops.LeadingValues(
                packed.Store, end, rows.Slice(top, end - top).Values.Span, matrix.Values.AsSpan(top * n), n);

            // A radial kernel cannot overflow.
            if (packed.Kernel.Sigma is not null)
                return;
            for (int i = top; i < end; i++)
                Guard.NoOverflow<double>(matrix.Row(i)[..end]);
        });
        return matrix;
    }
}
