namespace FastKernelCore;

/// <summary>
/// A column of numbers: a curve, and for whole numbers that behave like codes, the terms of levels too.
/// </summary>
internal sealed class NumberEncoder : ColumnEncoder
{
    private readonly int _input;
    private readonly Term _curve;
    private readonly double[] _codes = [];
    private readonly LevelTerms? _levels;

    public NumberEncoder(int source, int input, double[] values, EncodingContext context)
    {
        _input = input;
        _curve = new Term(source, TermKind.Curve, values);
        if (!Array.TrueForAll(_curve.Sorted, value => double.IsInteger(value) && Math.Abs(value) < 1e15))
            return;

        double[] codes = [.. _curve.Sorted.Distinct()];
        if (codes.Length <= context.Settings.FewLevels || codes.Length > values.Length / 2)
            return;
        int[] levels =
            Array.ConvertAll(values, value => double.IsNaN(value) ? codes.Length : Array.BinarySearch(codes, value));
        if (context.Targets.Max(target => Roughness(levels, codes.Length, target)) < context.Settings.CodeRoughness)
            return;
        _codes = codes;
        _levels = new LevelTerms(source, levels, codes.Length + 1, context);
    }

    public override IEnumerable<Term> Terms => [_curve, .. _levels?.Terms ?? []];

    public override IEnumerable<ColumnVectors> Fold(LearnedVectors learned)
    {
        if (!Terms.Any(learned.Uses))
            return [];

        // The whole numbers beside each code are knots too, so that a new code scores as a rare one.
        bool usesLevels = _levels is not null && _levels.Terms.Any(learned.Uses);
        IEnumerable<double> codeKnots = usesLevels
            ? _codes.SelectMany(code => (double[])[code - 1, code, code + 1])
            : [];
        double[] knots = [.. learned.KnotsOf(_curve).Union(codeKnots).Order()];
        return [CurveVectors.Through(_input, knots, learned.Dimensions, (point, value) =>
        {
            learned.AddTo(point, _curve, value);
            if (usesLevels)
                AddLevel(point, learned, value);
        })];
    }

    /// <summary>
    /// How far each code's target mean lies off the line between its neighbours', in standard errors of what luck
    /// gives.
    /// </summary>
    private static double Roughness(int[] levels, int count, double[] target)
    {
        double[] means = new double[count + 1], rows = new double[count + 1];
        foreach ((int row, int level) in levels.Index())
        {
            rows[level]++;
            means[level] += (target[row] - means[level]) / rows[level];
        }

        // The whole variance, and not that within codes, so that a rough but tiny pattern does not count.
        double variance = Vectors.Dot<double>(target, target) / target.Length, chiSquare = 0;
        for (int level = 1; level < count - 1; level++)
        {
            double bend = means[level] - (means[level - 1] + means[level + 1]) / 2;
            chiSquare += bend * bend / (1 / rows[level] + 0.25 / rows[level - 1] + 0.25 / rows[level + 1]);
        }

        // Neighbouring bends share rows, which doubles the variance of their sum.
        return variance > 0 ? (chiSquare / variance - (count - 2)) / Math.Sqrt(4.0 * (count - 2)) : 0;
    }

    private void AddLevel(Span<double> point, LearnedVectors learned, double value)
    {
        if (double.IsNaN(value))
        {
            if (_curve.HasGaps)
                _levels!.AddTo(point, learned, _codes.Length);
            return;
        }
        int level = Array.BinarySearch(_codes, value);
        _levels!.AddTo(point, learned, level >= 0 ? level : _codes.Length + 1);
    }
}
