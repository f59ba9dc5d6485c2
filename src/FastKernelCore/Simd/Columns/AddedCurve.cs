using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A column's own curve, which is added to the outputs as it is: a constrained column's, or a trend.</summary>
/// <remarks>It is looked up in double, and held within each segment, so rounding never turns its direction.</remarks>
/// <param name="table">Its vectors have one value for each output.</param>
internal sealed class AddedCurve(ColumnTable table)
{
    private readonly double[] _knots = table.Knots, _values = table.Vectors;
    private readonly int _outputs = table.Vectors.Length / (table.Knots.Length + 1);

    public int Input { get; } = table.Input;

    public int Feature { get; } = table.Feature;

    /// <summary>Adds to as many outputs as there are.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddTo(Span<double> outputs, double value)
    {
        double[] knots = _knots;
        int knot = double.IsNaN(value) ? knots.Length : KnotSearch.LastAtOrBelow(knots, value);
        bool isBetween = knot + 1 < knots.Length && value > knots[knot];
        double fraction = isBetween ? (value - knots[knot]) / (knots[knot + 1] - knots[knot]) : 0;
        for (int output = 0; output < outputs.Length; output++)
        {
            double start = _values[knot * _outputs + output];
            double end = isBetween ? _values[(knot + 1) * _outputs + output] : start;
            double onLine = start + fraction * (end - start);
            outputs[output] += double.ClampNative(onLine, Math.Min(start, end), Math.Max(start, end));
        }
    }
}
