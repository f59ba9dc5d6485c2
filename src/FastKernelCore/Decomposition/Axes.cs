namespace FastKernelCore;

/// <summary>What a method finds: a projection before its signs are fixed.</summary>
/// <param name="Centers">The centers of the expansion.</param>
/// <param name="Coefficients">Centers × outputs: the components, and one more output unless the form is plain.</param>
/// <param name="Intercepts">One per output.</param>
/// <param name="Form">What the last output means.</param>
/// <param name="Eigenvalues">One per component.</param>
/// <param name="TotalVariance">The sum of all eigenvalues, where it has a meaning.</param>
internal sealed record Axes(
    CenterSet Centers, Matrix Coefficients, double[] Intercepts, ProjectionForm Form, double[] Eigenvalues,
    double? TotalVariance)
{
    /// <summary>The centers, if the method has packed them already.</summary>
    public PackedCenters<double>? Packed { get; init; }

    /// <summary>Every output of the expansion, for scaled rows.</summary>
    public Matrix Outputs(Kernel kernel, Rows rows, Workers workers)
    {
        PackedCenters<double> packed = Packed ?? kernel.Pack(Centers.Centers);
        var expansion = new KernelExpansion<double>(packed, Coefficients.Values, Intercepts);
        Matrix outputs = Matrix.Uninitialized(rows.Count, Intercepts.Length);
        expansion.Evaluate(rows.Values.Span, rows.Count, outputs.Values, outputs.Columns, workers);
        return outputs;
    }

    /// <summary>
    /// Eigenvectors as columns, each entry times its row's and its column's factor, with spare columns of zeros.
    /// </summary>
    public static Matrix Columns(
        Eigenpairs pairs, Func<int, double> rowFactor, Func<double, double> ofEigenvalue, int spare)
    {
        var columns = new Matrix(pairs.Vectors.Columns, pairs.Count + spare);
        double[] factors = [.. pairs.Values.Select(ofEigenvalue)];
        for (int i = 0; i < columns.Rows; i++)
        {
            double factor = rowFactor(i);
            for (int c = 0; c < factors.Length; c++)
                columns[i, c] = factor * pairs.Vectors[c, i] * factors[c];
        }
        return columns;
    }

    /// <summary>A matrix W for which X W has orthonormal columns, or zero ones where X is dependent.</summary>
    /// <param name="gram">XᵀX. It is overwritten.</param>
    /// <param name="noise">With X's columns scaled to length 1, an eigenvalue up to this counts as 0.</param>
    /// <param name="workers">The threads to use.</param>
    public static Matrix Whitening(Matrix gram, double noise, Workers workers)
    {
        int order = gram.Rows;
        double[] scales = [.. Enumerable.Range(0, order).Select(j => gram[j, j] > 0 ? 1 / Math.Sqrt(gram[j, j]) : 0)];
        for (int i = 0; i < gram.Values.Length; i++)
            gram.Values[i] = gram.Values[i] * scales[i / order] * scales[i % order];
        Eigenpairs pairs = Eigenpairs.All(gram, workers);
        return Columns(pairs, j => scales[j], value => value > noise ? 1 / Math.Sqrt(value) : 0, spare: 0);
    }

    /// <summary>−Aᵀ v: the intercepts that make the outputs zero where the kernel values are v.</summary>
    public static double[] ZeroAt(ReadOnlySpan<double> values, Matrix coefficients)
    {
        double[] intercepts = new double[coefficients.Columns];
        for (int i = 0; i < values.Length; i++)
            Vectors.AddScaled<double>(intercepts, -values[i], coefficients.Row(i));
        return intercepts;
    }
}
