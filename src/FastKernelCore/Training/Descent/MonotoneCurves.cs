using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The curves that constrained terms add to a student's outputs. Their parameters are their heights: for each row of
/// each term's table, one for each answer.
/// </summary>
internal sealed class MonotoneCurves
{
    private readonly EncodedTable _table;
    private readonly int[] _starts;
    private readonly int _answers;

    public MonotoneCurves(EncodedTable table, int answers)
    {
        _table = table;
        _answers = answers;
        Terms = [.. Enumerable.Range(0, table.Terms.Length).Where(term => table.Terms[term].Constraint is not null)];

        // A cell also reads the row after its own, so each term has one more.
        _starts = new int[Terms.Length + 1];
        for (int t = 0; t < Terms.Length; t++)
            _starts[t + 1] = _starts[t] + (table.Bases[Terms[t]].Rows + 1) * answers;
    }

    public int[] Terms { get; }

    public int Length => _starts[^1];

    /// <summary>Adds to the wide outputs of a block of rows.</summary>
    [MethodImpl(Jit.Hot)]
    public void Forward(ReadOnlySpan<int> rows, RowMix mix, ReadOnlySpan<float> heights, Span<float> outputs)
    {
        for (int t = 0; t < Terms.Length; t++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                int place = PlaceOf(t, rows[i], mix, out float fraction);
                for (int a = 0; a < _answers; a++)
                {
                    outputs[a * BlockMath.Rows + i] +=
                        float.Lerp(heights[place + a], heights[place + _answers + a], fraction);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Backward(ReadOnlySpan<int> rows, RowMix mix, ReadOnlySpan<float> outputGradient, Span<float> gradient)
    {
        for (int t = 0; t < Terms.Length; t++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                int place = PlaceOf(t, rows[i], mix, out float fraction);
                for (int a = 0; a < _answers; a++)
                {
                    gradient[place + a] += (1 - fraction) * outputGradient[a * BlockMath.Rows + i];
                    gradient[place + _answers + a] += fraction * outputGradient[a * BlockMath.Rows + i];
                }
            }
        }
    }

    /// <summary>Puts each curve in order: at the mean of the nearest ordered curves above it and below it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Project(Span<float> heights)
    {
        Span<float> above = stackalloc float[_table.MaxKnots];
        for (int t = 0; t < Terms.Length; t++)
        {
            int knots = _table.Bases[Terms[t]].Knots.Length;
            float sign = _table.Terms[Terms[t]].Constraint!.Value.Direction == Monotone.Up ? 1 : -1;
            for (int a = 0; a < _answers; a++)
            {
                Span<float> own = heights[(_starts[t] + a)..];
                float max = float.NegativeInfinity, min = float.PositiveInfinity;
                for (int k = 0; k < knots; k++)
                {
                    max = Math.Max(max, sign * own[k * _answers]);
                    above[k] = max;
                }
                for (int k = knots - 1; k >= 0; k--)
                {
                    min = Math.Min(min, sign * own[k * _answers]);
                    own[k * _answers] = sign * (above[k] + min) / 2;
                }
            }
        }
    }

    /// <summary>
    /// The curves as a model keeps them, each about its mean, which is added to <paramref name="means"/>.
    /// </summary>
    public CurveVectors[] ToCurves(ReadOnlySpan<float> heights, Span<double> means)
    {
        // Averaging in float can leave two equal heights a rounding out of order.
        float[] ordered = heights.ToArray();
        Project(ordered);
        var curves = new CurveVectors[Terms.Length];
        for (int t = 0; t < Terms.Length; t++)
        {
            TermBasis basis = _table.Bases[Terms[t]];
            var values = new Matrix(basis.Knots.Length + 1, means.Length);
            for (int a = 0; a < _answers; a++)
            {
                int first = _starts[t] + a;
                double mean = basis.Shares.Select((share, row) => (double)share * ordered[first + row * _answers])
                    .Sum();
                for (int row = 0; row < basis.Rows; row++)
                    values[row, a] = ordered[first + row * _answers] - mean;
                means[a] += mean;
            }
            curves[t] = new CurveVectors(_table.Terms[Terms[t]].Constraint!.Value.Input, basis.Knots, values);
        }
        return curves;
    }

    [MethodImpl(Jit.Inline)]
    private int PlaceOf(int t, int row, RowMix mix, out float fraction)
    {
        Cell cell = _table.CellOf(mix[row].Donor(_table.Terms[Terms[t]].Source), Terms[t]);
        fraction = cell.Fraction;
        return _starts[t] + cell.Row * _answers;
    }
}
