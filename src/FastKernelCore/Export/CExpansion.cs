namespace FastKernelCore;

/// <summary>Writes the C that takes a point to the leading outputs.</summary>
internal sealed class CExpansion(CText text, ScoringPipeline pipeline, int outputs)
{
    /// <summary>The centers whose sums run side by side. 32 floats are four registers of AVX2.</summary>
    private const int Panel = 32;

    private readonly Rows _centers = pipeline.Centers;

    private int Panels => Blocking.Blocks(_centers.Count, Panel);

    public void Write()
    {
        text.Define("PANEL", Panel);
        text.Doubles("intercepts", pipeline.Intercepts[..outputs]);
        if (pipeline.Slopes is { } slopes)
            WriteInFloat(slopes);
        else
            WriteInDouble(pipeline.Kernel);
    }

    private void WriteInFloat(Matrix slopes)
    {
        double rate = pipeline.Kernel.Gamma / Math.Log(2);
        text.Define("RATE", (float)rate);
        text.Define("PANELS", Panels);

        // ‖x − c‖² = ‖c‖² − 2c·x + ‖x‖², so a panel holds each center's squared norm, and then
        // −2c.
        double Term(int center, int row) =>
            row == 0 ? Vectors.Dot(_centers[center], _centers[center]) : -2 * _centers[center][row - 1];
        text.Floats("panels", InPanels(_centers.Columns + 1, (center, row) => rate * Term(center, row)));

        // Each output's weights are brought near 1, so that a float holds them whatever the target's unit.
        double[][] weights = [.. Enumerable.Range(0, outputs).Select(output => Weights(output, slopes))];
        double[] scales = Array.ConvertAll(weights, own => Math.Max(own.Max(Math.Abs), 1e-300));
        text.Doubles("scales", scales);
        text.Floats("weights", weights.SelectMany((own, output) => own.Select(weight => weight / scales[output])));
        text.Part("gaussian");
    }

    private void WriteInDouble(Kernel kernel)
    {
        text.Define("CENTERS", _centers.Count);
        text.Define("RADIAL", kernel.Sigma is not null);
        text.Define("GAUSSIAN", kernel.Kind == KernelKind.Gaussian);
        text.Define("GAMMA", kernel.Gamma);
        text.Define("OFFSET", kernel.Offset);
        text.Define("DEGREE", kernel.Degree);
        text.Define("LINEAR_TERM", kernel.Kind is KernelKind.Matern32 or KernelKind.Matern52);
        text.Define("SQUARE_TERM", kernel.Kind is KernelKind.Matern52 ? 1.0 / 3 : 0);
        text.Doubles("panels", InPanels(_centers.Columns, (center, dimension) => _centers[center][dimension]));
        IEnumerable<double[]> ofCenters = pipeline.Coefficients.Values.Chunk(pipeline.Coefficients.Columns);
        text.Doubles("coefficients", ofCenters.SelectMany(row => row.Take(outputs)));
        text.Part("kernel");
    }

    private double[] Weights(int output, Matrix slopes) =>
    [
        .. Enumerable.Range(0, Panels * Panel).Select(c => c < _centers.Count ? pipeline.Coefficients[c, output] : 0),
        .. Enumerable.Range(0, slopes.Rows).Select(dimension => slopes[dimension, output]),
    ];

    /// <summary>Some values of each center, with those of a panel side by side, and 0 in spare places.</summary>
    private IEnumerable<double> InPanels(int rows, Func<int, int, double> value) =>
        from panel in Enumerable.Range(0, Panels)
        from row in Enumerable.Range(0, rows)
        from center in Enumerable.Range(panel * Panel, Panel)
        select center < _centers.Count ? value(center, row) : 0;
}
