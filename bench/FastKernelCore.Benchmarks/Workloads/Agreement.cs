namespace FastKernelCore.Benchmarks;

/// <summary>Compares two answers of one length, and says in a few words what it found. NaN never agrees.</summary>
internal sealed class Agreement(Func<Problem, double[], double[], (bool Holds, string Found)> compare)
{
    /// <summary>Two tuned models may choose other settings; their test accuracies must be this close.</summary>
    private const double AccuracySlack = 0.005;

    public static Agreement Pivots { get; } = new((_, ours, theirs) =>
    {
        int same = ours.AsSpan().CommonPrefixLength(theirs);
        return (same == ours.Length, same == ours.Length ? $"the same {same} pivots" : $"pivot {same + 1} differs");
    });

    /// <summary>
    /// For the same model from the same centers: at most one test row in a thousand gets another label.
    /// </summary>
    public static Agreement Labels { get; } = new((problem, ours, theirs) =>
    {
        double same = EqualShare(ours, theirs);
        string accuracy = Text.Percent(Accuracy(problem, ours), 2);
        return (same >= 0.999, $"{Text.Percent(same, 2)} of labels equal; accuracy {accuracy}");
    });

    public static Agreement AsAccurate { get; } = new((problem, ours, theirs) =>
    {
        double our = Accuracy(problem, ours), their = Accuracy(problem, theirs);
        return (our >= their - AccuracySlack, $"accuracy {Text.Percent(our, 2)} against {Text.Percent(their, 2)}");
    });

    /// <summary>The largest difference, over the largest value.</summary>
    public static Agreement Values(double tolerance) => new((_, ours, theirs) =>
    {
        double difference = 0, size = double.Epsilon;
        for (int i = 0; i < ours.Length; i++)
        {
            difference = Math.Max(difference, Math.Abs(ours[i] - theirs[i]));
            size = Math.Max(size, Math.Abs(theirs[i]));
        }
        return (difference / size <= tolerance, difference == 0 ? "equal" : $"within {difference / size:0.0e0}");
    });

    /// <summary>
    /// Our eigenvalues sum to this share of the exact ones, and pass them by the peer's own error at most.
    /// </summary>
    public static Agreement Variance(double share) => new((_, ours, theirs) =>
    {
        double kept = ours.Sum() / theirs.Sum();
        return (kept >= share && kept <= 1.001, $"keeps {Text.Percent(kept, 1)} of the variance");
    });

    public static double Accuracy(Problem problem, double[] labels) => EqualShare(labels, problem.TestLabels);

    public (bool Holds, string Found) Check(Problem problem, double[] ours, double[] theirs) =>
        ours.Length == theirs.Length && ours.Length > 0
            ? compare(problem, ours, theirs)
            : (false, $"{ours.Length} values against {theirs.Length}");

    private static double EqualShare(double[] left, double[] right) =>
        left.Zip(right).Average(pair => pair.First == pair.Second ? 1.0 : 0);
}
