using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// LIBSVM's probabilities: Platt's sigmoid for each pair of classes, coupled by the second method of Wu, Lin and Weng.
/// The iteration stops early, so its order and its tolerance are part of the answer.
/// </summary>
/// <param name="sigmoids">Two rows, A and B: a pair's second class has the probability 1 / (1 + exp(A f + B)).</param>
/// <param name="ranks">Each class's turn in the iteration.</param>
internal sealed class PairwiseCalibration(Matrix sigmoids, int[] ranks) : Calibration
{
    public const double MinProbability = 1e-7;

    public Matrix Sigmoids => sigmoids;

    /// <summary>The classes, in the order of their turns.</summary>
    public int[] Turns { get; } = [.. Enumerable.Range(0, ranks.Length).OrderBy(c => ranks[c])];

    public int MaxSweeps => Math.Max(100, Turns.Length);

    public double Tolerance => 0.005 / Turns.Length;

    public static PairwiseCalibration? Read(TensorFile file, OutputCode code)
    {
        if (!file.Tensors.TryGetValue("pair_sigmoids", out Matrix? stored))
            return null;
        bool hasShape = stored.Rows == 2 && stored.Columns == code.Outputs;
        StoredFields.Require(code.Coding == Coding.OneVersusOne && hasShape, "pair_sigmoids");
        return new(stored, OrderedVote.Read(file, code)?.Ranks ?? [.. Enumerable.Range(0, code.Classes)]);
    }

    public override int SpareLength(OutputCode code) => code.Classes * (code.Classes + 1);

    [MethodImpl(Jit.Hot)]
    public override void Apply(
        OutputCode code, ReadOnlySpan<double> outputs, Span<double> probabilities, Span<double> spare)
    {
        int classes = code.Classes;
        if (classes == 2)
        {
            probabilities[1] = ProbabilityOfSecond(0, outputs[0]);
            probabilities[0] = 1 - probabilities[1];
            return;
        }

        // The probabilities p minimise pᵀQp = Σ (P(b | a or b) p_a − P(a | a or b) p_b)², and sum to 1.
        Span<double> q = spare[..(classes * classes)];
        q.Clear();
        for (int a = 0, pair = 0; a < classes; a++)
        {
            for (int b = a + 1; b < classes; b++, pair++)
            {
                double second = ProbabilityOfSecond(pair, outputs[pair]);
                double first = 1 - second;
                q[a * classes + a] += second * second;
                q[b * classes + b] += first * first;
                q[a * classes + b] = -first * second;
                q[b * classes + a] = -first * second;
            }
        }
        Couple(q, probabilities[..classes], spare.Slice(q.Length, classes));
    }

    public override void Put(TensorFile file) => file.Tensors["pair_sigmoids"] = sigmoids;

    private double ProbabilityOfSecond(int pair, double output)
    {
        double oddsOfFirst = Math.Exp(sigmoids[0, pair] * output + sigmoids[1, pair]);
        return Math.Clamp(1 / (1 + oddsOfFirst), MinProbability, 1 - MinProbability);
    }

    /// <summary>At the minimum every entry of Qp equals pᵀQp. Each turn makes that so for one class.</summary>
    [MethodImpl(Jit.Hot)]
    private void Couple(ReadOnlySpan<double> q, Span<double> probabilities, Span<double> slopes)
    {
        int classes = probabilities.Length;
        probabilities.Fill(1.0 / classes);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            for (int c = 0; c < classes; c++)
                slopes[c] = Vectors.Dot<double>(q.Slice(c * classes, classes), probabilities);
            double objective = Vectors.Dot<double>(probabilities, slopes);
            double maxDeviation = 0;
            foreach (double slope in slopes)
                maxDeviation = Math.Max(maxDeviation, Math.Abs(slope - objective));
            if (maxDeviation < Tolerance)
                return;
            foreach (int c in Turns)
            {
                double change = (Vectors.Dot<double>(probabilities, slopes) - slopes[c]) / q[c * classes + c];
                probabilities[c] += change;
                Vectors.AddScaled(slopes, change, q.Slice(c * classes, classes));
                Vectors.Scale(probabilities, 1 / (1 + change));
                Vectors.Scale(slopes, 1 / (1 + change));
            }
        }
    }
}
