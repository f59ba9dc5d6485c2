namespace FastKernelCore;

/// <summary>Vectors at some values of a number, with straight lines between them, and flat beyond them.</summary>
/// <param name="Input">The column's place in a compact row.</param>
/// <param name="Knots">At least one, strictly rising.</param>
/// <param name="Values">One row for each knot, and then that of a gap.</param>
internal sealed record CurveVectors(int Input, double[] Knots, Matrix Values) : ColumnVectors(Input, Values)
{
    /// <summary>What is taken of a time before it is looked up; by default the value itself.</summary>
    public Cycle Cycle { get; init; }

    public override int Count => Knots.Length;

    /// <summary>The curve through some points, given what adds the vector at a value to an empty one.</summary>
    public static CurveVectors Through(int input, double[] knots, int dimensions, Action<Span<double>, double> add)
    {
        var vectors = new Matrix(knots.Length + 1, dimensions);
        for (int k = 0; k < vectors.Rows; k++)
            add(vectors.Row(k), k < knots.Length ? knots[k] : double.NaN);
        return new(input, knots, vectors);
    }

    public override double ValueAt(int place) => Knots[place];

    /// <summary>For each knot, the length of the vector's path from the first.</summary>
    public double[] PathLengths()
    {
        double[] lengths = new double[Count], step = new double[Values.Columns];
        for (int k = 1; k < lengths.Length; k++)
        {
            Vectors.Subtract(Values.Row(k), Values.Row(k - 1), step);
            lengths[k] = lengths[k - 1] + Math.Sqrt(Vectors.Dot<double>(step, step));
        }
        return lengths;
    }

    public override void AddTo(Span<double> point, double value)
    {
        if (double.IsNaN(value))
        {
            Vectors.AddScaled(point, 1, Gap);
            return;
        }

        value = Math.Clamp(Cycle.Phase(value), Knots[0], Knots[^1]);
        int knot = Array.BinarySearch(Knots, value);
        if (knot >= 0)
        {
            Vectors.AddScaled<double>(point, 1, Values.Row(knot));
            return;
        }
        int next = ~knot;
        double fraction = (value - Knots[next - 1]) / (Knots[next] - Knots[next - 1]);
        Vectors.AddScaled<double>(point, 1 - fraction, Values.Row(next - 1));
        Vectors.AddScaled<double>(point, fraction, Values.Row(next));
    }
}
