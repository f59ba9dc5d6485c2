namespace FastKernelCore;

/// <summary>The vectors that a fit has learned for some terms of a table.</summary>
internal sealed class LearnedVectors
{
    private readonly Dictionary<Term, (TermBasis Basis, Matrix Vectors)> _terms =
        new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Centers each term on its mean, so that the point 0 is a typical row, and so is a gap that is new.
    /// </summary>
    /// <param name="table">The training rows.</param>
    /// <param name="terms">The places of the terms that are in use.</param>
    /// <param name="vectors">The whole table of vectors.</param>
    public LearnedVectors(EncodedTable table, int[] terms, ReadOnlySpan<float> vectors)
    {
        Dimensions = vectors.Length / table.VectorCount;
        Mean = new double[Dimensions];
        foreach (int term in terms)
        {
            TermBasis basis = table.Bases[term];
            var own = new Matrix(basis.Rows + 1, Dimensions);
            for (int i = 0; i < basis.Rows * Dimensions; i++)
                own.Values[i] = vectors[table.Shapes[term].Start * Dimensions + i];
            if (basis.Kind != TermKind.Line)
                Center(own, basis);
            _terms[table.Terms[term]] = (basis, own);
        }
    }

    public int Dimensions { get; }

    /// <summary>What centering has taken from every point.</summary>
    public double[] Mean { get; }

    public bool Uses(Term term) => _terms.ContainsKey(term);

    /// <summary>A curve's; none if it is not in use.</summary>
    public double[] KnotsOf(Term term) => _terms.TryGetValue(term, out var learned) ? learned.Basis.Knots : [];

    /// <summary>Adds a term's vector at a value, if the term is in use.</summary>
    public void AddTo(Span<double> point, Term term, double value)
    {
        if (!_terms.TryGetValue(term, out var learned))
            return;
        Cell cell = learned.Basis.CellOf(value);
        Vectors.AddScaled<double>(point, 1.0 - cell.Fraction, learned.Vectors.Row(cell.Row));
        if (cell.Fraction != 0)
            Vectors.AddScaled<double>(point, cell.Fraction, learned.Vectors.Row(cell.Row + 1));
    }

    private void Center(Matrix vectors, TermBasis basis)
    {
        double[] mean = new double[Dimensions];
        for (int row = 0; row < basis.Rows; row++)
            Vectors.AddScaled<double>(mean, basis.Shares[row], vectors.Row(row));
        for (int row = 0; row < basis.Rows; row++)
        {
            // A slot that no row has used is still 0, which stays the typical vector.
            if (basis.Kind == TermKind.Curve || basis.Shares[row] > 0)
                Vectors.AddScaled<double>(vectors.Row(row), -1, mean);
        }
        Vectors.AddScaled<double>(Mean, 1, mean);
    }
}
