namespace FastKernelCore;

/// <summary>
/// A column with a constraint. Its value stays out of the model's point, and adds a curve of its own to the outputs.
/// Only whether it is a gap gets a vector.
/// </summary>
internal sealed class MonotoneEncoder(int source, int input, double[] values, Monotone direction) : ColumnEncoder
{
    private readonly Term _curve = new(source, TermKind.Curve, values) { Constraint = (input, direction) };

    private readonly Term _isGap =
        new(source, TermKind.Lookup, Array.ConvertAll(values, GapFlag)) { Slots = 2, IsRequired = true };

    public override IEnumerable<Term> Terms => [_curve, _isGap];

    public override IEnumerable<ColumnVectors> Fold(LearnedVectors learned)
    {
        if (learned.Uses(_isGap))
        {
            yield return CurveVectors.Through(input, [0], learned.Dimensions, (point, x) =>
                learned.AddTo(point, _isGap, GapFlag(x)));
        }
    }

    private static double GapFlag(double value) => double.IsNaN(value) ? 1 : 0;
}
