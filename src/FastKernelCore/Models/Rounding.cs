namespace FastKernelCore;

/// <summary>
/// A model in single precision, and how far that moves its outputs on a sample. The worst output counts.
/// </summary>
/// <param name="Model">The copy in single precision.</param>
/// <param name="Largest">The largest change, over the largest distance from the output's mean.</param>
/// <param name="Typical">The same for roots of mean squares.</param>
internal sealed record Rounding(Model Model, double Largest, double Typical)
{
    public static Rounding Of(Model model, ReadOnlySpan<double> sample)
    {
        Model single = model.Copy<Model>(pipeline: model.Pipeline.InSingle());
        int count = sample.Length / model.Features;
        Matrix exact = new(count, model.AnswerLength), rounded = new(count, model.AnswerLength);
        model.Answer(sample, exact.Values);
        single.Answer(sample, rounded.Values);
        double[] means = Vectors.ColumnMeans(exact.AsRows());
        double largest = 0, typical = 0;
        for (int j = 0; j < means.Length; j++)
        {
            double maxChange = 0, maxDistance = 0, changeNorm = 0, distanceNorm = 0;
            for (int i = 0; i < count; i++)
            {
                double change = Math.Abs(rounded[i, j] - exact[i, j]);
                double distance = Math.Abs(exact[i, j] - means[j]);
                maxChange = Math.Max(maxChange, change);
                maxDistance = Math.Max(maxDistance, distance);
                changeNorm = double.Hypot(changeNorm, change);
                distanceNorm = double.Hypot(distanceNorm, distance);
            }
            if (maxChange > 0)
            {
                // A constant output has no spread, so its change is measured against its size.
                double overSize = maxChange / Math.Abs(means[j]);
                largest = Math.Max(largest, maxDistance > 0 ? maxChange / maxDistance : overSize);
                typical = Math.Max(typical, maxDistance > 0 ? changeNorm / distanceNorm : overSize);
            }
        }
        FitReport report = model.Report with { SinglePrecisionError = largest };
        return new Rounding(single.Copy<Model>(report: report), largest, typical);
    }

    public ArithmeticException Refusal(double tolerance) => new(
        $"Single precision changes this model's outputs by {Guard.Text(Largest)} of their spread, and the tolerance "
        + $"is {Guard.Text(tolerance)}. Keep double precision, or fit with a lower cost or a smaller sigma.");
}
