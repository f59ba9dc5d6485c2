using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The softmax of link(margin) + bias, for a rising piecewise-linear link that passes through 0.</summary>
/// <param name="slopes">The link's slopes below, between and above <see cref="Bends"/>.</param>
/// <param name="biases">One for each margin.</param>
internal sealed class MarginCalibration(double[] slopes, double[] biases) : Calibration
{
    /// <summary>Where the outer pieces end. It is finite, so that a slope of 0 times a margin is never NaN.</summary>
    public const double Unbounded = 1e100;

    private readonly bool _marginsAreLogits = !slopes.AsSpan().ContainsAnyExcept(1);

    /// <summary>Least squares aims at ±1, so the odds grow fastest near there.</summary>
    public static ReadOnlySpan<double> Bends => [-0.85, -0.5, 0.5, 0.85];

    public double[] Slopes => slopes;

    public double[] Biases => biases;

    public bool MarginsAreLogits => _marginsAreLogits;

    /// <summary>For outputs that are logits already, but for these biases.</summary>
    public static MarginCalibration OfLogits(double[] biases) =>
        new([.. Enumerable.Repeat(1.0, Bends.Length + 1)], biases);

    /// <summary>How much of the way from 0 to a margin lies in one piece of the link.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Part(double margin, int piece)
    {
        double low = piece == 0 ? -Unbounded : Bends[piece - 1];
        double high = piece == Bends.Length ? Unbounded : Bends[piece];
        return double.ClampNative(margin, low, high) - double.ClampNative(0, low, high);
    }

    public static MarginCalibration? Read(TensorFile file, OutputCode code)
    {
        if (!file.Tensors.TryGetValue("calibration_slopes", out Matrix? slopes))
            return null;
        double[] biases = file.Tensors["calibration_biases"].Values;
        bool slopesFit = slopes.Values.All(slope => slope is >= 0 and < Unbounded);
        bool biasesFit = biases.All(bias => Math.Abs(bias) < Unbounded);
        StoredFields.Require(slopes.Values.Length == Bends.Length + 1 && slopesFit, "calibration_slopes");
        StoredFields.Require(biases.Length == code.MarginCount && biasesFit, "calibration_biases");
        return new(slopes.Values, biases);
    }

    public override int SpareLength(OutputCode code) => code.MarginCount;

    [MethodImpl(Jit.Hot)]
    public override void Apply(
        OutputCode code, ReadOnlySpan<double> outputs, Span<double> probabilities, Span<double> spare)
    {
        Span<double> margins = spare[..code.MarginCount];
        code.Margins(outputs, margins);
        OfMargins(margins, margins, probabilities);
    }

    [MethodImpl(Jit.Hot)]
    public void OfMargins(ReadOnlySpan<double> margins, Span<double> logits, Span<double> probabilities)
    {
        for (int c = 0; c < margins.Length; c++)
            logits[c] = Logit(margins[c], c);
        Softmax.Of(logits, 1, probabilities);
    }

    [MethodImpl(Jit.Inline)]
    public double Logit(double margin, int place)
    {
        double logit = biases[place];
        if (_marginsAreLogits)
            return logit + margin;
        for (int piece = 0; piece < slopes.Length; piece++)
            logit += slopes[piece] * Part(margin, piece);
        return logit;
    }

    /// <summary>The link's mean slope between two margins, which may be equal.</summary>
    public double MeanSlope(double from, double to)
    {
        double rise = 0, run = 0;
        for (int piece = 0; piece < slopes.Length; piece++)
        {
            double part = Part(to, piece) - Part(from, piece);
            rise += slopes[piece] * part;
            run += part;
        }
        if (run != 0)
            return rise / run;
        int pieceOfFrom = 0;
        while (pieceOfFrom < Bends.Length && Bends[pieceOfFrom] <= from)
            pieceOfFrom++;
        return slopes[pieceOfFrom];
    }

    public override void Put(TensorFile file)
    {
        file.PutRow("calibration_slopes", slopes);
        file.PutRow("calibration_biases", biases);
    }
}
