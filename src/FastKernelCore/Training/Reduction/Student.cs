namespace FastKernelCore;

/// <summary>
/// One small expansion by column, with outputs on its goal's scale: what a default model is made from.
/// </summary>
/// <param name="Map">Rows to points.</param>
/// <param name="Centers">Of Gaussians of width 1.</param>
/// <param name="Weights">
/// For each output: a coefficient for each center, a slope for each dimension, and a bias.
/// </param>
/// <param name="Scale">How a regression's first outputs become the user's numbers; null for classes.</param>
internal sealed record Student(ColumnMap Map, Matrix Centers, Matrix Weights, TargetScale? Scale)
{
    /// <inheritdoc cref="ScoringPipeline.Added"/>
    public CurveVectors[] Added { get; init; } = [];

    public static Student Of(
        Expansion expansion, TableEncoder encoder, InputLayout layout, double[] typical, TargetScale? scale)
    {
        Parameters values = expansion.Values;
        (_, _, int dimensions, int count, int outputs) = values.Shape;
        var learned = new LearnedVectors(expansion.Table, expansion.Terms, values.Vectors);

        // The vectors have lost their mean, so the centers lose it too, and the slopes' part of it goes to the biases.
        var centers = new Matrix(count, dimensions);
        for (int i = 0; i < centers.Values.Length; i++)
            centers.Values[i] = (float)(values.Centers[i] - learned.Mean[i % dimensions]);
        double[] addedMeans = new double[outputs];
        CurveVectors[] added = expansion.Curves?.ToCurves(values.Heights, addedMeans) ?? [];
        var weights = new Matrix(outputs, count + dimensions + 1);
        for (int output = 0; output < outputs; output++)
        {
            Span<double> own = weights.Row(output);
            for (int c = 0; c < count; c++)
                own[c] = values.Coefficients[output * count + c];
            for (int d = 0; d < dimensions; d++)
                own[count + d] = values.Slopes[output * dimensions + d];
            own[^1] = values.Biases[output] + addedMeans[output] + Vectors.Dot<double>(learned.Mean, own[count..^1]);
        }
        var map = new ColumnMap(layout.Levels, typical, encoder.Fold(learned), layout.KnowsGaps);
        return new(map, centers, weights, scale) { Added = added };
    }

    /// <summary>
    /// The pipeline whose output i is this one's times <paramref name="factors"/>[i], plus an offset.
    /// </summary>
    public ScoringPipeline ToPipeline(double[] factors, double[] offsets)
    {
        Matrix scaled = Matrix.Copy(Weights);
        for (int output = 0; output < factors.Length; output++)
            Vectors.Scale(scaled.Row(output), factors[output]);
        double[] intercepts = scaled.AsRows().Column(scaled.Columns - 1);
        Vectors.AddScaled<double>(intercepts.AsSpan(0, offsets.Length), 1, offsets);
        Matrix coefficients = Matrix.Copy(scaled.Transposed.Block(0, 0, Centers.Rows, scaled.Rows));
        Matrix slopes = Matrix.Copy(scaled.Transposed.Block(Centers.Rows, 0, Map.Dimensions, scaled.Rows));
        IEnumerable<CurveVectors> added =
            from curve in Added
            orderby curve.Input
            select curve with { Values = Scaled(curve.Values, factors) };
        return new(Kernel.Gaussian(1), Map, Centers.AsRows(), coefficients, slopes, intercepts, [.. added]);
    }

    private static Matrix Scaled(Matrix values, double[] factors)
    {
        Matrix scaled = Matrix.Copy(values);
        for (int row = 0; row < scaled.Rows; row++)
            Vectors.Multiply(scaled.Row(row)[..factors.Length], factors);
        return scaled;
    }
}
