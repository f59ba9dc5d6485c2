namespace FastKernelCore;

/// <summary>A column of times: curves of the elapsed time, and of the time of day, of week and of year.</summary>
internal sealed class TimeEncoder : ColumnEncoder
{
    private readonly int _input;
    private readonly List<(Cycle Cycle, Term Term)> _curves = [];

    /// <param name="source">The column's place in the table.</param>
    /// <param name="input">Its place in a compact row.</param>
    /// <param name="seconds">Unix seconds.</param>
    public TimeEncoder(int source, int input, double[] seconds)
    {
        _input = input;
        var elapsed = new Term(source, TermKind.Curve, seconds);
        double span = elapsed.Varies ? elapsed.Sorted[^1] - elapsed.Sorted[0] : 0;

        // A cycle that has not come round is only the elapsed time again.
        Cycle[] cycles = [Cycle.MinuteOfDay, Cycle.DayOfWeek, Cycle.DayOfYear];
        _curves.Add((default, elapsed));
        foreach (Cycle cycle in cycles.Where(cycle => span > cycle.Period))
            _curves.Add((cycle, new Term(source, TermKind.Curve, Array.ConvertAll(seconds, cycle.Phase))));
    }

    public override IEnumerable<Term> Terms => _curves.Select(curve => curve.Term);

    public override IEnumerable<ColumnVectors> Fold(LearnedVectors learned)
    {
        foreach ((Cycle cycle, Term term) in _curves.Where(curve => learned.Uses(curve.Term)))
        {
            void Add(Span<double> point, double phase) => learned.AddTo(point, term, phase);
            var vectors = CurveVectors.Through(_input, learned.KnotsOf(term), learned.Dimensions, Add);
            yield return vectors with { Cycle = cycle };
        }
    }
}
