namespace FastKernelCore.Benchmarks;

/// <summary>
/// Seeded rows near a curved surface of at most 10 dimensions, in two classes with a curved, noisy border.
/// </summary>
/// <remarks>
/// Independent features would make every wide row equally far from every other, which no real data set does.
/// </remarks>
internal sealed class Generator
{
    private const int LatentLength = 10;

    private readonly double[] _mixing;
    private readonly int _features;
    private readonly Draws _random = new(1);

    public Generator(int features)
    {
        _features = features;
        _mixing = new double[features * LatentLength];
        for (int i = 0; i < _mixing.Length; i++)
            _mixing[i] = 0.6 * _random.NextNormal() / Math.Sqrt(1 + i % LatentLength);
    }

    /// <summary>The next rows, and their labels of −1 and 1.</summary>
    public (double[] Rows, double[] Labels) Next(int count)
    {
        double[] rows = new double[count * _features], labels = new double[count];
        Span<double> latent = stackalloc double[LatentLength];
        for (int i = 0; i < count; i++)
        {
            foreach (ref double value in latent)
                value = _random.NextNormal();
            for (int j = 0; j < _features; j++)
            {
                double sum = 0;
                for (int k = 0; k < LatentLength; k++)
                    sum += _mixing[j * LatentLength + k] * latent[k];
                rows[i * _features + j] = sum / Math.Sqrt(0.5 + sum * sum) + 0.3 * (_random.NextDouble() - 0.5);
            }
            labels[i] = Math.Sin(2 * latent[0]) + latent[1] * latent[2] + 0.2 * _random.NextNormal() > 0 ? 1 : -1;
        }
        return (rows, labels);
    }
}
