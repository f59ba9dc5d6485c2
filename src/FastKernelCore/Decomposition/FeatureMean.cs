namespace FastKernelCore;

/// <summary>
/// A mean in feature space, μ = Σ pᵢ φ(xᵢ), and centring about it. Every share is 0 for a fit that does not
/// centre.
/// </summary>
internal sealed class FeatureMean(double[] shares, double[] products)
{
    /// <summary>p.</summary>
    public double[] Shares { get; } = shares;

    /// <summary>μ·φ(xᵢ) = (K p)ᵢ.</summary>
    public double[] Products { get; } = products;

    public double SquaredNorm { get; } = Vectors.Dot<double>(shares, products);

    /// <summary>Turns kernel values into √wᵢ (φ(xᵢ) − μ)·(φ(xⱼ) − μ) √wⱼ.</summary>
    /// <param name="matrix">The lower triangle of the kernel matrix of some of the rows.</param>
    /// <param name="rows">Which rows those are.</param>
    /// <param name="roots">√w for each of them; null for 1.</param>
    /// <param name="workers">The threads to use.</param>
    public void Centre(Matrix matrix, int[] rows, double[]? roots, Workers workers)
    {
        double[] halves = [.. rows.Select(row => Products[row] - SquaredNorm / 2)];
        workers.ForFlops(10.0 * matrix.Rows * matrix.Rows).ForBlocks(matrix.Rows, Blocking.RowBlock, (top, height) =>
        {
            for (int i = top; i < top + height; i++)
            {
                Span<double> row = matrix.Row(i)[..(i + 1)];
                Vectors.AddScaled<double>(row, -1, halves);
                Vectors.Scale(row, 1, -halves[i]);
                if (roots is null)
                    continue;
                for (int j = 0; j < row.Length; j++)
                    row[j] *= roots[i] * roots[j];
            }
        });
    }

    /// <summary>The orthonormal axes Σ aᵢ (φ(xᵢ) − μ) as an expansion over φ(xᵢ).</summary>
    /// <param name="centers">The rows xᵢ.</param>
    /// <param name="coefficients">a, one axis per column, and a spare column. It is overwritten.</param>
    /// <param name="eigenvalues">One per axis.</param>
    /// <param name="total">The total variance.</param>
    public Axes Expand(CenterSet centers, Matrix coefficients, double[] eigenvalues, double total)
    {
        double[] negatedSums = Axes.ZeroAt([.. Enumerable.Repeat(1.0, coefficients.Rows)], coefficients);
        for (int i = 0; i < coefficients.Rows; i++)
        {
            Vectors.AddScaled<double>(coefficients.Row(i), Shares[i], negatedSums);
            coefficients.Row(i)[^1] = -2 * Shares[i];
        }
        double[] intercepts = Axes.ZeroAt(Products, coefficients);
        intercepts[^1] = SquaredNorm;
        return new Axes(centers, coefficients, intercepts, ProjectionForm.Orthonormal, eigenvalues, total);
    }
}
