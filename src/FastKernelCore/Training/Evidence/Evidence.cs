namespace FastKernelCore;

/// <summary>
/// The negative log marginal likelihood of a geometry, with the coefficients solved for, and its gradient: two passes
/// over the rows, all on the tile. docs/ls-svm.md has the formulas.
/// </summary>
/// <param name="kind">The kernel, whose sigma is 1.</param>
/// <param name="memory">Borrowed; holds <see cref="MemoryLength"/> values for the largest geometry.</param>
/// <param name="workers">The threads; the result does not depend on them.</param>
internal sealed class Evidence(KernelKind kind, double[] memory, Workers workers)
{
    /// <summary>Added to the centers' kernel matrix, so that the evidence stays smooth where two meet.</summary>
    public const double Jitter = 1e-4;

    private readonly RadialSlopes _kernel = new(Kernel.Radial(kind, 1).Formula<double>());
    private readonly StepMatrices _squares = new();

    public static double MemoryLength(int rows, int warps, int centers, int outputs) =>
        (double)rows * EvidencePass.RowLength(lines: 2 * warps + 2, centers, outputs);

    /// <summary>Null if the system is singular to rounding.</summary>
    /// <param name="geometry">Where to evaluate.</param>
    /// <param name="columns">The rows, with a column for each of its warps.</param>
    /// <param name="problem">What to fit.</param>
    /// <param name="withGradient">Whether to make the second pass.</param>
    public Evaluation? Evaluate(Geometry geometry, CodedColumn[] columns, WorkingProblem problem, bool withGradient)
    {
        var layer = new MapLayer(geometry);
        var pass = new EvidencePass(layer, columns, problem, geometry.Centers, memory, _kernel, workers);
        int m = geometry.Centers;
        int outputs = problem.Targets.Columns;
        _squares.Restart();

        // A center is its anchor row under the map, plus its offset.
        CodedColumn[] anchors = [.. columns.Select(column => column.Gather(geometry.Anchors))];
        double[] anchorBlock = new double[layer.Lines * m];
        layer.Forward(anchors, 0, m, anchorBlock);
        Matrix centers = Matrix.Copy(new MatrixSpan<double>(anchorBlock, geometry.Dimensions, m).Transposed);
        Vectors.AddScaled<double>(centers.Values, 1, geometry.Offsets.Values);

        (Matrix left, Matrix right) = DistanceFactors(centers);
        (Matrix gram, Matrix gramSlopes) = Gram(left, right);
        var moments = new Moments(m, outputs, pass.Moments(right, _squares.Take(m + 1 + outputs, m + 1 + outputs)));
        if (RidgeEvidence.Of(moments, gram, Math.Exp(geometry.LogPenalty), problem, _squares, workers) is not { } ridge)
            return null;
        if (!withGradient)
            return new(ridge.Value, centers.AsRows(), ridge.Solution, Gradient: null);

        (Matrix kernelGradient, Matrix gramGradient, double penaltyGradient) = ridge.Gradients(_squares);
        double[] sums = pass.Gradient(kernelGradient, left);
        Vectors.Multiply(gramGradient.Values, gramSlopes.Values);
        Matrix centerGradient = CenterGradient(left, gramGradient, rowPulls: sums.AsSpan(layer.GradientLength));
        layer.Backward(anchors, 0, anchorBlock, Matrix.Copy(centerGradient.Transposed), sums);
        double[] riseGradient = sums[..layer.Segments];
        double[] mixGradient = sums[layer.Segments..layer.GradientLength];
        var gradient = new GeometryGradient(riseGradient, mixGradient, centerGradient.Values, penaltyGradient);
        return new(ridge.Value, centers.AsRows(), ridge.Solution, gradient);
    }

    /// <summary>
    /// The outputs on the training rows. It reads their kernel values from the memory, so the last evaluation must have
    /// had this geometry and problem.
    /// </summary>
    public Matrix Fitted(Geometry geometry, WorkingProblem problem, Solution solution)
    {
        var pass = new EvidencePass(new MapLayer(geometry), [], problem, geometry.Centers, memory, _kernel, workers);
        return pass.Fitted(solution);
    }

    /// <summary>Rows (c, 1, ‖c‖²) times columns (−2c, ‖c‖², 1) are squared distances.</summary>
    private static (Matrix Left, Matrix Right) DistanceFactors(Matrix centers)
    {
        int dimensions = centers.Columns;
        var left = new Matrix(centers.Rows, dimensions + 2);
        var right = new Matrix(centers.Rows, dimensions + 2);
        for (int c = 0; c < centers.Rows; c++)
        {
            double norm = Vectors.Dot<double>(centers.Row(c), centers.Row(c));
            centers.Row(c).CopyTo(left.Row(c));
            left[c, dimensions] = 1;
            left[c, dimensions + 1] = norm;
            Vectors.AddScaled<double>(right.Row(c)[..dimensions], -2, centers.Row(c));
            right[c, dimensions] = norm;
            right[c, dimensions + 1] = 1;
        }
        return (left, Matrix.Copy(right.Transposed));
    }

    /// <summary>The centers' own kernel matrix and its slopes.</summary>
    private (Matrix Values, Matrix Slopes) Gram(Matrix left, Matrix right)
    {
        int m = left.Rows;
        Matrix values = _squares.Take(m, m, Blocking.Padded<double>(m * m));
        Matrix slopes = _squares.Take(m, m, Blocking.Padded<double>(m * m));
        Dense.Multiply(left, right, values, Update.Assign, workers);
        for (int c = 0; c < m; c++)
            values[c, c] = 0;
        _kernel.Apply(values.Values, slopes.Values, 1);
        for (int c = 0; c < m; c++)
        {
            values[c, c] = 1 + Jitter;
            slopes[c, c] = 0;
        }
        return (values, slopes);
    }

    /// <summary>Σ pull × (z − c) for each center c, over the rows and the other centers z.</summary>
    /// <param name="left">The rows (c, 1, ‖c‖²).</param>
    /// <param name="centerPulls">Between each two centers: the gradient by the kernel value, times its slope.</param>
    /// <param name="rowPulls">The rows' Σ pull × (z, 1), as (dimensions + 1) × centers.</param>
    private Matrix CenterGradient(Matrix left, Matrix centerPulls, Span<double> rowPulls)
    {
        int m = left.Rows;
        int dimensions = left.Columns - 2;
        Matrix pulls = Dense.Multiply(centerPulls, left.View.Block(0, 0, m, dimensions + 1), workers);
        Vectors.Scale<double>(pulls.Values, 2);
        Matrix ofRows = Matrix.Copy(new MatrixSpan<double>(rowPulls, dimensions + 1, m).Transposed);
        Vectors.AddScaled<double>(pulls.Values, 1, ofRows.Values);
        var gradient = new Matrix(m, dimensions);
        for (int c = 0; c < m; c++)
        {
            pulls.Row(c)[..dimensions].CopyTo(gradient.Row(c));
            Vectors.AddScaled<double>(gradient.Row(c), -pulls[c, dimensions], left.Row(c)[..dimensions]);
        }
        return gradient;
    }
}
