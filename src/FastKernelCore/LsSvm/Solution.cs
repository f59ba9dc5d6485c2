namespace FastKernelCore;

/// <summary>The coefficients and intercepts of an expansion over known centers.</summary>
internal sealed record Solution(Matrix Coefficients, double[] Intercepts)
{
    /// <summary>Solutions of one output each, side by side.</summary>
    public static Solution Join(IEnumerable<Solution> outputs, int centers, int count)
    {
        var joined = new Solution(new Matrix(centers, count), new double[count]);
        foreach ((int output, Solution solution) in outputs.Index())
        {
            joined.Intercepts[output] = solution.Intercepts[0];
            for (int center = 0; center < centers; center++)
                joined.Coefficients[center, output] = solution.Coefficients[center, 0];
        }
        return joined;
    }

    /// <summary>Rows × outputs.</summary>
    public Matrix Outputs(PackedCenters<double> centers, Rows rows, Workers workers)
    {
        Matrix outputs = Matrix.Uninitialized(rows.Count, Intercepts.Length);
        new KernelExpansion<double>(centers, Coefficients.Values, Intercepts)
            .Evaluate(rows.Values.Span, rows.Count, outputs.Values, outputs.Columns, workers);
        return outputs;
    }
}
