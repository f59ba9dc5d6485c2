using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A term's table of vectors: where each value falls in it, and how it follows from parameters.</summary>
internal sealed class TermBasis
{
    /// <summary>
    /// A segment counts for at most this many deviations, so that no hole in the values rules a distance.
    /// </summary>
    private const double MaxRise = 3, MaxOnlyRise = 2;

    private const float GapScale = 1.2f;

    /// <summary>A level with this many rows moves half as freely as a common one.</summary>
    private const float HalfTrustedRows = 10;

    private TermBasis(TermKind kind, double[] knots, int rows)
    {
        Kind = kind;
        Knots = knots;
        Scales = new float[rows];
        Tails = new float[rows];
        Shares = new float[rows];
    }

    public TermKind Kind { get; }

    /// <summary>Strictly rising; none for a lookup. A row after theirs is that of a gap.</summary>
    public double[] Knots { get; }

    public int Rows => Scales.Length;

    /// <summary>For each knot the height of the straight line, and for any other row its own scale.</summary>
    public float[] Scales { get; }

    /// <summary>For each knot, the share of the values that lie at it or beyond.</summary>
    public float[] Tails { get; }

    /// <summary>For each row, its part in the mean vector.</summary>
    public float[] Shares { get; }

    public float StepScale { get; private set; }

    /// <summary>The basis of a term that varies, and each training row's place in it.</summary>
    public static (TermBasis Basis, Cell[] Cells) Of(Term term, BasisOptions options)
    {
        TermBasis basis = term.Kind switch
        {
            TermKind.Lookup => new(term.Kind, [], term.Slots),
            TermKind.Line => new(term.Kind, [0, Deviation(term.Sorted)], 2),
            _ => CurveOf(term, Math.Min(options.Segments, term.MaxSegments)),
        };
        Cell[] cells = basis.Place(term.Values);
        if (term.Kind == TermKind.Lookup)
            basis.ScaleLevels(options.LevelScale, cells.Length);
        else if (term.Kind == TermKind.Line)
            basis.Scales[1] = 1;
        else
            basis.ScaleCurve(Deviation(term.Sorted), options.StepScale);
        return (basis, cells);
    }

    /// <summary>A gap falls past the last row where the training rows had none.</summary>
    [MethodImpl(Jit.Inline)]
    public Cell CellOf(double value)
    {
        if (Kind == TermKind.Lookup)
            return new((int)value, 0);
        double[] knots = Knots;
        if (double.IsNaN(value))
            return new(knots.Length, 0);
        if (knots.Length == 1)
            return default;

        int segment = KnotSearch.LastAtOrBelow(knots.AsSpan(..^1), value);
        double fraction = (value - knots[segment]) / (knots[segment + 1] - knots[segment]);
        return new(segment, (float)(Kind == TermKind.Line ? fraction : double.ClampNative(fraction, 0, 1)));
    }

    /// <summary>The standard deviation, or less where long tails inflate it.</summary>
    public static double Deviation(double[] sorted)
    {
        double deviation = Math.Sqrt(ColumnMoments.Of(new Rows(sorted, 1)).Variance(0));
        double middle = (KnotGrid.Quantile(sorted, 0.95) - KnotGrid.Quantile(sorted, 0.05)) / 2.5;
        return Math.Max(middle > 0 ? Math.Min(deviation, middle) : deviation, 1e-300);
    }

    private static TermBasis CurveOf(Term term, int segments)
    {
        double[] knots = KnotGrid.Of(term.Sorted, segments);
        return new(TermKind.Curve, knots, knots.Length + (term.HasGaps ? 1 : 0));
    }

    [MethodImpl(Jit.Hot)]
    private Cell[] Place(double[] values)
    {
        var cells = new Cell[values.Length];
        double[] counts = new double[Rows + 1];
        for (int row = 0; row < cells.Length; row++)
        {
            Cell cell = CellOf(values[row]);
            cells[row] = cell;
            counts[cell.Row] += 1 - cell.Fraction;
            counts[cell.Row + 1] += cell.Fraction;
        }
        for (int row = 0; row < Rows; row++)
            Shares[row] = (float)(counts[row] / cells.Length);
        return cells;
    }

    private void ScaleLevels(float scale, int trainingRows)
    {
        for (int slot = 0; slot < Rows; slot++)
        {
            float count = Shares[slot] * trainingRows;
            Scales[slot] = scale * count / (count + HalfTrustedRows);
        }
    }

    private void ScaleCurve(double deviation, float stepScale)
    {
        int knots = Knots.Length;
        float known = Shares.Take(knots).Sum(), tail = 0, mean = 0;
        double maxRise = knots > 2 ? MaxRise : MaxOnlyRise;
        for (int k = 1; k < knots; k++)
        {
            Scales[k] = Scales[k - 1] + (float)Math.Min((Knots[k] - Knots[k - 1]) / deviation, maxRise);
            mean += Scales[k] * Shares[k] / known;
        }
        for (int k = knots - 1; k >= 0; k--)
        {
            Scales[k] -= mean;
            tail += Shares[k] / known;
            Tails[k] = tail;
        }
        if (Rows > knots)
            Scales[knots] = GapScale;
        StepScale = knots > 2 ? 4 * stepScale / MathF.Sqrt(knots) : 0;
    }
}
