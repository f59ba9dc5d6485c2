namespace FastKernelCore;

/// <summary>z = Σ eⱼ(xⱼ): each column that is in use adds a vector, and a typical row's sum is 0.</summary>
internal sealed class ColumnMap : FeatureMap
{
    private const int UndoSweeps = 3;

    private readonly int[] _firstFeatures;

    /// <param name="levels">For each value of a compact row: the levels of its column, or 0 for a number.</param>
    /// <param name="typical">A compact row of medians and commonest levels.</param>
    /// <param name="columns">At least one, in the order of their inputs.</param>
    /// <param name="knowsGaps">Whether NaN in a row is a gap, rather than a fault.</param>
    public ColumnMap(int[] levels, double[] typical, ColumnVectors[] columns, bool knowsGaps)
    {
        Levels = levels;
        Typical = typical;
        Columns = columns;
        KnowsGaps = knowsGaps;
        _firstFeatures = new int[levels.Length + 1];
        for (int input = 0; input < levels.Length; input++)
            _firstFeatures[input + 1] = checked(_firstFeatures[input] + Math.Max(levels[input], 1));
        Store = new ColumnStore(Array.ConvertAll(columns, TableOf), typical, Features, Dimensions);
    }

    /// <summary>For each value of a compact row: the levels of its column, or 0 for a number.</summary>
    public int[] Levels { get; }

    public double[] Typical { get; }

    public ColumnVectors[] Columns { get; }

    public override bool KnowsGaps { get; }

    public ColumnStore Store { get; }

    public override int Features => _firstFeatures[^1];

    public override int Dimensions => Columns[0].Values.Columns;

    /// <summary>Where a column starts in a wide row.</summary>
    public int FirstFeatureOf(int input) => _firstFeatures[input];

    /// <summary>Whether its compact rows are those of a schema. A fit on plain rows has seen numbers only.</summary>
    public bool HasInputsOf(Schema schema) =>
        schema.Inputs.Select(column => column.Categories.Count).SequenceEqual(Levels);

    public ColumnTable TableOf(ColumnVectors column)
    {
        var curve = column as CurveVectors;
        return new(column.Input, _firstFeatures[column.Input], curve?.Knots ?? [], curve?.Cycle ?? default,
            column.Values.Values);
    }

    public override Rows Apply(Rows rows, double[]? memory = null)
    {
        Guard.Length(rows.Columns, Features, "a row");
        Matrix points = Matrix.Uninitialized(rows.Count, Dimensions, memory);
        Store.Apply(rows.Values.Span, Features, points.Values.AsSpan(0, rows.Count * Dimensions));
        return points.AsRows();
    }

    /// <summary>
    /// From the typical row on, each column in turn takes the knot or level that brings the point nearest.
    /// </summary>
    public override Rows Undo(Rows mapped)
    {
        ColumnVectors[] free = [.. Columns.Where(column => column is not CurveVectors { Cycle.Period: > 0 })];
        var raw = new Matrix(mapped.Count, Features);
        for (int i = 0; i < raw.Rows; i++)
        {
            double[] row = [.. Typical], miss = new double[Dimensions];
            foreach (ColumnVectors column in Columns)
                column.AddTo(miss, row[column.Input]);
            Vectors.Subtract(miss, mapped[i], miss);
            for (int step = 0; step < UndoSweeps * free.Length; step++)
                MoveNearer(free[step % free.Length], row, miss);
            Widen(row, raw.Row(i));
        }
        return raw.AsRows();
    }

    /// <summary>For each number, how far its vector has travelled at each knot.</summary>
    public override IEnumerable<FeatureCurve> Curves(double sigma) =>
        from curve in Columns.OfType<CurveVectors>()
        where curve.Cycle == default
        select new FeatureCurve(
            FirstFeatureOf(curve.Input), [.. curve.Knots], [.. curve.PathLengths().Select(length => length / sigma)]);

    private static void MoveNearer(ColumnVectors column, double[] row, double[] miss)
    {
        double[] rest = new double[miss.Length];
        column.AddTo(rest, row[column.Input]);
        Vectors.Subtract(miss, rest, rest);
        double least = Vectors.Dot<double>(miss, miss), restSquares = Vectors.Dot<double>(rest, rest);
        for (int place = 0; place < column.Count; place++)
        {
            Span<double> vector = column.Values.Row(place);
            double squares = restSquares + 2 * Vectors.Dot<double>(rest, vector) + Vectors.Dot<double>(vector, vector);
            if (squares < least)
            {
                least = squares;
                row[column.Input] = column.ValueAt(place);
            }
        }
        rest.CopyTo(miss, 0);
        column.AddTo(miss, row[column.Input]);
    }

    private void Widen(double[] row, Span<double> wide)
    {
        for (int input = 0; input < row.Length; input++)
        {
            if (Levels[input] == 0)
                wide[_firstFeatures[input]] = row[input];
            else
                wide[_firstFeatures[input] + (int)row[input]] = 1;
        }
    }
}
