using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Terms as plain numbers: a gap takes the median and sets a flag, and a lookup's common slots are 0/1 columns.
/// </summary>
internal sealed class DenseView
{
    /// <summary>Further levels are told apart by their target means.</summary>
    private const int MaxSlots = 12;

    private readonly Feature[] _features;

    public DenseView(IEnumerable<Term> terms) => _features = [.. terms.SelectMany(FeaturesOf)];

    public int Columns => _features.Length;

    [MethodImpl(Jit.Hot)]
    public Rows Gather(ReadOnlySpan<int> rows, RowMix? mix)
    {
        var dense = new Matrix(rows.Length, Columns);
        for (int j = 0; j < _features.Length; j++)
        {
            (Term term, double? flagged, double median) = _features[j];
            for (int i = 0; i < rows.Length; i++)
            {
                double value = term.Values[mix is null ? rows[i] : mix[rows[i]].Donor(term.Source)];
                if (flagged is double wanted)
                    dense[i, j] = value.Equals(wanted) ? 1 : 0;
                else
                    dense[i, j] = double.IsNaN(value) ? median : value;
            }
        }
        return dense.AsRows();
    }

    private static IEnumerable<Feature> FeaturesOf(Term term)
    {
        if (term.Kind == TermKind.Lookup)
        {
            // The last slot is that of rare levels, and one column tells two levels apart.
            int slots = term.Slots == 3 ? 1 : Math.Clamp(term.Slots - 1, 1, MaxSlots);
            return Enumerable.Range(0, slots).Select(slot => new Feature(term, slot, 0));
        }
        var value = new Feature(term, null, KnotGrid.Quantile(term.Sorted, 0.5));
        return term.HasGaps ? [value, value with { Flagged = double.NaN }] : [value];
    }

    /// <summary>A term's value, or 1 where that is <paramref name="Flagged"/>.</summary>
    private readonly record struct Feature(Term Term, double? Flagged, double Median);
}
