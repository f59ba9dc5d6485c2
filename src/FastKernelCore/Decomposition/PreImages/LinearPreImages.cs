namespace FastKernelCore;

/// <summary>μ + Q Qᵀ (x − μ), for an orthonormal basis Q of a linear projection's axes.</summary>
internal sealed class LinearPreImages
{
    private readonly double[] _mean;
    private readonly Matrix _basis;

    public LinearPreImages(Projection model, Workers workers)
    {
        Rows centers = model.Pipeline.Centers;
        var table = new MatrixSpan<double>(centers.Values.Span, centers.Count, centers.Columns);
        Matrix outputs = Dense.Multiply(table.Transposed, model.Pipeline.Coefficients, workers);

        // The output behind the residual is −2 μ·x.
        _mean = [.. Enumerable.Range(0, centers.Columns).Select(j => model.HasResidual ? outputs.Row(j)[^1] / -2 : 0)];
        Matrix axes = Matrix.Copy(outputs.View.Block(0, 0, centers.Columns, model.Components));
        _basis = Reconstruction.Orthonormal(axes, Dense.Multiply(axes.Transposed, axes, workers), workers);
    }

    public Rows Of(Rows mapped)
    {
        Matrix components = Dense.Multiply(Reconstruction.Less(mapped, _mean), _basis, Workers.Single);
        return Reconstruction.Plus(Dense.Multiply(components, _basis.Transposed, Workers.Single), _mean);
    }
}
