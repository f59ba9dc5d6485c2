namespace FastKernelCore;

/// <summary>What each row is to be fitted to, on a scale of about 1.</summary>
/// <param name="Values">
/// Row after row: numbers, or the probability of each class. Two classes have one, the second's.
/// </param>
/// <param name="Outputs">The values in a row.</param>
/// <param name="Weights">One for each row; their mean is 1.</param>
internal sealed record Targets(float[] Values, int Outputs, float[] Weights)
{
    public int Count => Weights.Length;

    public ReadOnlySpan<float> Row(int row) => Values.AsSpan(row * Outputs, Outputs);

    /// <summary>Each output's weighted mean.</summary>
    public double[] Means()
    {
        double[] means = new double[Outputs];
        double total = 0;
        for (int row = 0; row < Count; row++)
        {
            total += Weights[row];
            for (int output = 0; output < Outputs; output++)
                means[output] += (double)Weights[row] * Values[row * Outputs + output];
        }
        Vectors.Scale<double>(means, 1 / total);
        return means;
    }

    /// <summary>
    /// Some outputs about their means, each as a column. Of many, those with the largest means are taken.
    /// </summary>
    public double[][] CenteredColumns(int maxCount)
    {
        double[] means = Means();
        IEnumerable<int> largest = Enumerable.Range(0, Outputs).OrderByDescending(output => means[output])
            .Take(maxCount);
        return [.. largest.Select(output => Column(output, means[output]))];
    }

    private double[] Column(int output, double mean)
    {
        double[] column = new double[Count];
        for (int row = 0; row < column.Length; row++)
            column[row] = Values[row * Outputs + output] - mean;
        return column;
    }
}
