using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// What each term explains alone, as a chi-square of the targets' means over a few bins, less that of luck.
/// </summary>
internal sealed class Screening
{
    private const int CurveBins = 4;

    /// <summary>For each fold, that of the other rows; and last, that of all.</summary>
    private readonly double[][] _chiSquares;

    private readonly Term[] _terms;
    private readonly FitSettings _settings;

    public Screening(EncodedTable table, Targets targets, FoldPlan folds, FitSettings settings, Workers workers)
    {
        _terms = table.Terms;
        _settings = settings;
        _chiSquares = [.. Enumerable.Range(0, folds.Count + 1).Select(_ => new double[table.Terms.Length])];
        double[] means = targets.Means();
        double squares = 0;
        for (int i = 0; i < targets.Values.Length; i++)
            squares += targets.Weights[i / means.Length] * Math.Pow(targets.Values[i] - means[i % means.Length], 2);
        double variance = Math.Max(squares / targets.Count, 1e-300);
        workers.For(table.Terms.Length, term => Score(table, term, targets, means, variance, folds));
    }

    /// <summary>Each term's, on all rows.</summary>
    public double[] ChiSquares => _chiSquares[^1];

    /// <summary>The first gates of a fold's member, from its own training rows.</summary>
    public float[] Gates(int fold, Recipe recipe)
    {
        double Of(double chiSquare, Term term) =>
            recipe.IsLinear && term.Kind != TermKind.Line ? double.NegativeInfinity : chiSquare;
        return Gates([.. _chiSquares[fold].Zip(_terms, Of)], recipe.Screening, _settings);
    }

    /// <summary>
    /// Gates whose mean square is 1, and 0 for the terms that are too many, or have the chi-square −∞.
    /// </summary>
    public static float[] Gates(double[] chiSquares, float power, FitSettings settings)
    {
        double[] gates = new double[chiSquares.Length];
        int[] kept = [.. Enumerable.Range(0, gates.Length).Where(term => !double.IsNegativeInfinity(chiSquares[term]))
            .OrderByDescending(term => chiSquares[term]).Take(settings.MaxTerms)];
        foreach (int term in kept)
            gates[term] = Math.Pow(Math.Clamp(chiSquares[term], 0, settings.MaxChiSquare) + 1, power);
        double norm = Math.Sqrt(Vectors.Dot<double>(gates, gates) / kept.Length);
        return Array.ConvertAll(gates, gate => (float)(gate / norm));
    }

    private static int BinOf(Cell cell, TermBasis basis)
    {
        int knots = basis.Knots.Length;
        if (basis.Kind == TermKind.Line)
            return (int)Math.Clamp(cell.Fraction * 1.5f + CurveBins / 2, 0, CurveBins - 1);
        if (knots <= CurveBins)
            return cell.Row + (cell.Fraction > 0.5f ? 1 : 0);
        return cell.Row == knots ? CurveBins : cell.Row * CurveBins / (knots - 1);
    }

    [MethodImpl(Jit.Hot)]
    private void Score(EncodedTable table, int term, Targets targets, double[] means, double variance, FoldPlan folds)
    {
        // For each fold and bin: the weight, and then each output's weighted sum. The last fold is the total.
        TermBasis basis = table.Bases[term];
        int bins = basis.Kind == TermKind.Lookup ? basis.Rows : CurveBins + 1, width = 1 + means.Length;
        var sums = new Matrix(folds.Count + 1, bins * width);
        for (int row = 0; row < table.Count; row++)
        {
            Span<double> own = sums.Row(folds.OfRow[row]).Slice(BinOf(table.CellOf(row, term), basis) * width, width);
            ReadOnlySpan<float> values = targets.Row(row);
            own[0] += targets.Weights[row];
            for (int output = 0; output < values.Length; output++)
                own[1 + output] += targets.Weights[row] * (values[output] - means[output]);
        }
        for (int fold = 0; fold < folds.Count; fold++)
            Vectors.AddScaled<double>(sums.Row(folds.Count), 1, sums.Row(fold));

        for (int fold = 0; fold <= folds.Count; fold++)
        {
            Span<double> rest = sums.Row(fold);
            if (fold < folds.Count)
                Vectors.Subtract(sums.Row(folds.Count), rest, rest);
            double chiSquare = 1;
            for (int bin = 0; bin < bins; bin++)
            {
                Span<double> own = rest.Slice(bin * width, width);
                if (own[0] > 1e-9)
                    chiSquare += Vectors.Dot<double>(own[1..], own[1..]) / (own[0] * variance) - 1;
            }
            _chiSquares[fold][term] = chiSquare;
        }
    }
}
