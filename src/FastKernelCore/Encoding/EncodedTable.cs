using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Every training row as cells in one table of vectors, which holds the tables of all terms end to end.
/// </summary>
internal sealed class EncodedTable
{
    private readonly Cell[] _cells;
    private readonly int[] _sources;

    public EncodedTable(Term[] terms, BasisOptions options, Workers workers)
    {
        Terms = terms;
        Bases = new TermBasis[terms.Length];
        Shapes = new TermShape[terms.Length];
        Count = terms[0].Values.Length;
        _sources = Array.ConvertAll(terms, term => term.Source);
        _cells = new Cell[Guard.ArrayLength(Count, terms.Length)];

        // Eight terms fill a cache line of each row, so threads seldom share one.
        workers.ForBlocks(terms.Length, 8, (first, count) =>
        {
            for (int term = first; term < first + count; term++)
                Bases[term] = Encode(term, options);
        });

        int start = 0;
        foreach ((int term, TermBasis basis) in Bases.Index())
        {
            Shapes[term] = new(start, basis.Knots.Length, basis.Rows, basis.StepScale);
            start += basis.Rows;
        }

        ShiftCells();
        MaxKnots = Shapes.Max(shape => shape.Knots);

        // A cell also reads the row after its own, so the last term needs one more.
        Scales = [.. Bases.SelectMany(basis => basis.Scales), 0];
        Tails = [.. Bases.SelectMany(basis => basis.Tails), 0];
    }

    public Term[] Terms { get; }

    public TermBasis[] Bases { get; }

    public TermShape[] Shapes { get; }

    /// <summary>The training rows.</summary>
    public int Count { get; }

    /// <summary>Those of the longest curve.</summary>
    public int MaxKnots { get; }

    /// <summary>The rows of the table of vectors.</summary>
    public int VectorCount => Scales.Length;

    /// <inheritdoc cref="TermBasis.Scales"/>
    public float[] Scales { get; }

    /// <inheritdoc cref="TermBasis.Tails"/>
    public float[] Tails { get; }

    /// <summary>A training row's cell within one term's own table.</summary>
    [MethodImpl(Jit.Inline)]
    public Cell CellOf(int row, int term)
    {
        Cell cell = _cells[row * Terms.Length + term];
        return cell with { Row = cell.Row - Shapes[term].Start };
    }

    /// <summary>Random rows, each with the nearest of a few others.</summary>
    public RowPair[] NeighbourPairs(int count, int candidates, int seed, Workers workers)
    {
        const int PieceRows = 4096;
        var pairs = new RowPair[count];
        workers.ForBlocks(count, PieceRows, (first, length) =>
            DrawPairs(pairs.AsSpan(first, length), candidates, new SeededRandom(((long)seed << 32) + first)));
        return pairs;
    }

    /// <summary>Copies some terms' cells of some rows, real or mixed.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(ReadOnlySpan<int> rows, ReadOnlySpan<int> terms, RowMix? mix, Span<Cell> destination)
    {
        ReadOnlySpan<Cell> cells = _cells;
        int width = Terms.Length;
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            Span<Cell> own = destination.Slice(i * terms.Length, terms.Length);
            if (row >= Count)
            {
                RowMix.Row mixed = mix![row];
                for (int t = 0; t < own.Length; t++)
                    own[t] = cells[mixed.Donor(_sources[terms[t]]) * width + terms[t]];
            }
            else if (terms.Length < width)
            {
                ReadOnlySpan<Cell> all = cells.Slice(row * width, width);
                for (int t = 0; t < own.Length; t++)
                    own[t] = all[terms[t]];
            }
            else
            {
                cells.Slice(row * width, width).CopyTo(own);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DrawPairs(Span<RowPair> pairs, int candidates, SeededRandom random)
    {
        // A curve's whole range counts 1, and another level ½. The first terms are enough to tell near from far.
        const int MaxTerms = 64;
        float[] units = [.. Shapes.Take(MaxTerms).Select(shape => shape.Knots == 0 ? 0.5f : 1f / shape.Rows)];
        float[] limits = [.. Shapes.Take(MaxTerms).Select(shape => shape.Knots == 0 ? 0.5f : 1)];
        foreach (ref RowPair pair in pairs)
        {
            int first = random.Next(Count);
            ReadOnlySpan<Cell> own = _cells.AsSpan(first * Terms.Length, units.Length);
            float nearest = float.PositiveInfinity;
            for (int candidate = 0; candidate < candidates; candidate++)
            {
                int second = (first + 1 + random.Next(Count - 1)) % Count;
                ReadOnlySpan<Cell> other = _cells.AsSpan(second * Terms.Length, units.Length);
                float distance = 0;
                for (int t = 0; t < own.Length; t++)
                {
                    float apart = Math.Abs(own[t].Row - other[t].Row + own[t].Fraction - other[t].Fraction);
                    distance += float.MinNative(apart * units[t], limits[t]);
                }
                if (distance < nearest)
                {
                    nearest = distance;
                    pair = new RowPair(first, second);
                }
            }
        }
    }

    /// <summary>Turns places in each term's table into places in the whole.</summary>
    [MethodImpl(Jit.Hot)]
    private void ShiftCells()
    {
        for (int start = 0; start < _cells.Length; start += Shapes.Length)
        {
            Span<Cell> row = _cells.AsSpan(start, Shapes.Length);
            for (int term = 0; term < row.Length; term++)
                row[term] = row[term] with { Row = row[term].Row + Shapes[term].Start };
        }
    }

    [MethodImpl(Jit.Hot)]
    private TermBasis Encode(int term, BasisOptions options)
    {
        (TermBasis basis, Cell[] cells) = TermBasis.Of(Terms[term], options);
        for (int row = 0; row < cells.Length; row++)
            _cells[row * Terms.Length + term] = cells[row];
        return basis;
    }
}
