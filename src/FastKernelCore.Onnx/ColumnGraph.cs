namespace FastKernelCore.Onnx;

/// <summary>
/// The nodes that look up each column's vector, and sum them. All columns share each node, so only the tables grow.
/// </summary>
/// <param name="rows">Raw rows, in which NaN is a gap.</param>
/// <param name="map">The model's.</param>
/// <param name="isCompact">Whether a text column has one value, rather than a place for each level.</param>
internal sealed class ColumnGraph(Tensor rows, ColumnMap map, bool isCompact)
{
    /// <summary>More vectors than this for a row are summed one dimension at a time, to save memory.</summary>
    private const int MaxGatheredVectors = 1024;

    private readonly Graph _graph = rows.Graph;

    public Tensor Point()
    {
        CurveVectors[] curves = [.. map.Columns.OfType<CurveVectors>()];
        LevelVectors[] levels = [.. map.Columns.OfType<LevelVectors>()];
        if (levels.Length == 0)
            return SumOf(curves);
        Tensor ofLevels = isCompact ? SumOfLevels(levels) : SumOfShares(levels);
        return curves.Length == 0 ? ofLevels : SumOf(curves) + ofLevels;
    }

    public Tensor SumOf(CurveVectors[] curves)
    {
        var stack = new VectorStack(curves);
        Tensor values = ValuesOf(curves);
        Tensor isGap = values.IsNaN();
        values = Phases(isGap.Choose(_graph.Scalar(0), values), curves)
            .Apply("Max", Each(curves, curve => curve.Knots[0]))
            .Apply("Min", Each(curves, curve => curve.Knots[^1]));

        // A binary search in every curve at once, for the last knot at or below the value.
        Tensor knots = _graph.Vector([.. curves.SelectMany(curve => curve.Knots.Append(0))]);
        Tensor place = _graph.Integers(stack.Starts, 1, curves.Length);
        Tensor last = _graph.Integers(stack.Gaps.Select(gap => gap - 1), curves.Length);
        int maxSegments = Math.Max(curves.Max(curve => curve.Count) - 1, 1);
        for (int step = 1 << int.Log2(maxSegments); step > 0; step /= 2)
        {
            Tensor further = (place + _graph.Integers([step])).Apply("Min", last);
            place = knots.At(further).Apply("LessOrEqual", values).Choose(further, place);
        }

        Tensor next = (place + _graph.Integers([1])).Apply("Min", last);
        Tensor width = place.Apply("Equal", next).Choose(_graph.Scalar(1), knots.At(next) - knots.At(place));
        Tensor fraction = isGap.Choose(_graph.Scalar(0), (values - knots.At(place)) / width);
        place = isGap.Choose(_graph.Integers(stack.Gaps, curves.Length), place);
        return WeightedSum(stack.Vectors, place.Beside(next), (-fraction + 1).Beside(fraction), 2 * curves.Length);
    }

    private Tensor SumOfLevels(LevelVectors[] levels)
    {
        var stack = new VectorStack(levels);
        Tensor values = ValuesOf(levels);
        Tensor counts = Each(levels, column => column.Count);

        // The vector of a new level follows those of the known ones, and that of a gap comes last.
        Tensor own = values.IsNaN().Choose(counts + 1, values.Apply("Less", 0).Choose(counts, values));
        Tensor places = own.AsIntegers() + _graph.Integers(stack.Starts, levels.Length);
        return WeightedSum(stack.Vectors, places, own * 0 + 1, levels.Length);
    }

    /// <summary>Each place is a level's share, and what is left counts as a new level. Any NaN makes a gap.</summary>
    private Tensor SumOfShares(LevelVectors[] levels)
    {
        int count = levels.Sum(column => column.Count);
        Matrix steps = new(count + levels.Length, map.Dimensions);
        double[] allNew = new double[map.Dimensions];
        List<int> features = [], owners = [], firsts = [], lasts = [];
        foreach ((int t, LevelVectors column) in levels.Index())
        {
            Span<double> unseen = column.Values.Row(column.Count);
            Vectors.AddScaled<double>(allNew, 1, unseen);
            Vectors.Subtract(column.Gap, unseen, steps.Row(count + t));
            firsts.Add(features.Count);
            for (int level = 0; level < column.Count; level++)
            {
                Vectors.Subtract(column.Values.Row(level), unseen, steps.Row(features.Count));
                features.Add(map.FirstFeatureOf(column.Input) + level);
                owners.Add(t);
            }
            lasts.Add(features.Count - 1);
        }

        // A column has a gap if the running count of NaNs rises between its first place and its last.
        Tensor places = rows.Take(_graph.Integers(features, count));
        Tensor missing = places.IsNaN().AsNumbers();
        Tensor through = missing.Apply("CumSum", _graph.Integers([1]));
        Tensor before = through - missing;
        Tensor isGap = through.Take(_graph.Integers(lasts, levels.Length))
            .Apply("Greater", before.Take(_graph.Integers(firsts, levels.Length)));
        Tensor shares = isGap.Take(_graph.Integers(owners, count)).Choose(_graph.Scalar(0), places).Clamp(0, 1);
        return shares.Beside(isGap.AsNumbers()).Times(steps) + _graph.Vector(allNew);
    }

    private Tensor Phases(Tensor values, CurveVectors[] curves)
    {
        if (curves.All(curve => curve.Cycle == default))
            return values;
        Tensor periods = Each(curves, curve => Math.Max(curve.Cycle.Period, 1));
        Tensor steps = Each(curves, curve => Math.Max(curve.Cycle.Step, 1));
        Tensor phases = ((values - periods * (values / periods).Floor()) / steps).Floor();
        return _graph.Booleans([.. curves.Select(curve => curve.Cycle != default)], curves.Length)
            .Choose(phases, values);
    }

    /// <summary>For each row, Σ weight × the vector at a place, over <paramref name="count"/> of both.</summary>
    private Tensor WeightedSum(Matrix vectors, Tensor places, Tensor weights, int count)
    {
        if (count <= MaxGatheredVectors)
            return (_graph.Table(vectors).At(places) * weights.WithAxis(2)).Sum(1);
        Tensor byDimension = _graph.Table(Matrix.Copy(vectors.View.Transposed));
        Tensor one = _graph.Integers([1]);
        Tensor dimensions = _graph.Integers(Enumerable.Range(0, vectors.Columns), vectors.Columns);
        Tensor Term(Tensor dimension) => (byDimension.At(dimension).At(places) * weights).Sum(1, keep: true)
            * dimensions.Apply("Equal", dimension).AsNumbers();
        return _graph.Loop(
            vectors.Columns - 1, Term(_graph.Integers([0])), (turn, sum) => (sum + Term(turn + one), null));
    }

    private Tensor ValuesOf(IReadOnlyList<ColumnVectors> columns) => rows.Take(_graph.Integers(
        columns.Select(column => isCompact ? column.Input : map.FirstFeatureOf(column.Input)), columns.Count));

    private Tensor Each<T>(T[] columns, Func<T, double> value) => _graph.Vector([.. columns.Select(value)]);
}
