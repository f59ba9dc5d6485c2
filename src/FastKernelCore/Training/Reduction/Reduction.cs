namespace FastKernelCore;

/// <summary>
/// Copies a teacher onto the smallest expansion that follows it, on the training rows and on mixed ones.
/// </summary>
internal sealed class Reduction
{
    private readonly Teacher _teacher;
    private readonly FitSettings _settings;
    private readonly FitRun _run;
    private readonly Problem _problem;
    private readonly MissCheck _check;
    private readonly int[] _rows;
    private readonly float[] _firstGates;

    public Reduction(Teacher teacher, TableEncoder encoder, FoldPlan folds, FitSettings settings, FitRun run)
    {
        _teacher = teacher;
        _settings = settings;
        _run = run;
        run.Report("reducing", 0);
        ReductionSettings own = settings.Reduction;
        var table = new EncodedTable(encoder.Terms, settings.BasisOf(own.Recipe, encoder.Terms.Length), run.Workers);
        int mixedRows = Math.Clamp(own.MaxMixedValues / teacher.Outputs, own.MixedRows / 20, own.MixedRows);
        int checkedRows = Math.Min(own.CheckedRows, mixedRows / 4);
        RowPair[] pairs = table.NeighbourPairs(mixedRows + checkedRows, own.Candidates, run.Seed, run.Workers);
        var mix = new RowMix(pairs, table.Count, encoder.Sources, own.MaxSwapShare, run.Seed);

        float[] outputs = teacher.OutputsOf(mix, run.Workers);
        Objective objective = teacher.ObjectiveFor(own.SpreadWeight);
        _problem = new Problem(table, SoftTargets(outputs, objective, mix), objective, mix)
        {
            Curves = encoder.Terms.Any(term => term.Constraint is not null)
                ? new MonotoneCurves(table, teacher.Answers)
                : null,
        };
        int[] unseen = [.. Enumerable.Range(mix.Count - checkedRows, checkedRows)];
        _check = new MissCheck(teacher, _problem, outputs, unseen, own);

        int repeats = Math.Max((int)Math.Round(own.RealShare * mixedRows / table.Count), 1);
        IEnumerable<int> realRows = Enumerable.Range(0, repeats * table.Count).Select(i => i % table.Count);
        _rows = [.. realRows, .. Enumerable.Range(table.Count, mixedRows)];
        _firstGates = FirstGates(folds, encoder.Sources);
    }

    /// <summary>Grows the student through its sizes, until it misses little or a larger one gains too little.</summary>
    public Reduced Run(int? maxCenters)
    {
        ReductionSettings own = _settings.Reduction;
        double slack = _teacher.Goal.Scale is null ? 1 : own.RegressionSlack;
        List<TuningStep> tried = [];
        Stage? kept = null;
        foreach ((int place, StudentSize size) in own.Sizes.Index())
        {
            int centers = Math.Min(size.Centers, maxCenters ?? int.MaxValue);
            Descent descent = Start(own.Recipe with { Centers = centers, Dimensions = size.Dimensions }, place, kept);
            Expansion student = _check.Pruned(Descend(descent, size.Steps, place));
            double miss = _check.MissOf(student);
            tried.Add(new TuningStep(centers, Sigma: 1, Cost: 0, _check.ExpectedLossShare(miss)));

            // What a larger student cannot mend, such as a constraint's price, is not worth its time.
            if (kept is not null && !(kept.Miss - miss > slack * size.MinGain))
                break;
            kept = new Stage(descent, student, miss);
            if (miss <= slack * size.MaxMiss)
                break;
        }
        return new Reduced(kept!.Student, _check.HeldOutOf(kept.Student, _run.Seed), [.. tried]);
    }

    private Descent Start(Recipe recipe, int place, Stage? smaller)
    {
        long seed = ((long)_run.Seed << 32) + place;
        if (smaller is null)
            return new Descent(_problem, recipe, _rows, _firstGates, seed);
        double extraCopies = _settings.Reduction.HardRowCopies;
        (Problem problem, int[] rows) = HardRows.Repeat(_problem, _rows, smaller.Student, extraCopies, _run.Workers);
        return smaller.Descent.Grown(problem, recipe, rows, smaller.Student.Terms, seed);
    }

    /// <summary>
    /// The target has no noise, so the learning rate falls to 0 along a cosine, and nothing stops it early.
    /// </summary>
    private Expansion Descend(Descent descent, int steps, int place)
    {
        const int StepsPerReport = 100;
        for (int step = 0; step < steps; step++)
        {
            if (step % StepsPerReport == 0)
                _run.Report("reducing", (place + (double)step / steps) / _settings.Reduction.Sizes.Length);
            descent.Step(0.5f + 0.5f * float.CosPi((float)step / steps));
        }
        Expansion expansion = descent.NewExpansion();
        descent.CopyAverageTo(expansion);
        return expansion;
    }

    private Targets SoftTargets(float[] outputs, Objective objective, RowMix mix)
    {
        int width = objective.Outputs;
        float[] values = new float[outputs.Length], weights = new float[mix.Count];
        for (int row = 0; row < mix.Count; row++)
        {
            objective.Expected(outputs.AsSpan(row * width, width), values.AsSpan(row * width, width));
            weights[row] = _teacher.Goal.Targets.Weights[mix[row].First];
        }
        return new Targets(values, width, weights);
    }

    /// <summary>
    /// A term starts strong if the teacher's answers follow it alone, or move when its column is swapped.
    /// </summary>
    private float[] FirstGates(FoldPlan folds, int sources)
    {
        (EncodedTable table, Targets targets, _, RowMix? mix) = _problem;
        var real = new Targets(
            targets.Values[..(table.Count * targets.Outputs)], targets.Outputs, targets.Weights[..table.Count]);
        double[] alone = new Screening(table, real, folds, _settings, _run.Workers).ChiSquares;
        double[] swapped = SwapImportance.ChiSquares(targets, mix!, sources);
        double[] either = [.. alone.Zip(table.Terms, (own, term) => Math.Max(own, swapped[term.Source]))];
        foreach (int term in _problem.Curves?.Terms ?? [])
            either[term] = double.NegativeInfinity;
        return Screening.Gates(either, _settings.Reduction.Recipe.Screening, _settings);
    }

    /// <summary>A student of one size, with the descent that a larger one goes on from.</summary>
    private sealed record Stage(Descent Descent, Expansion Student, double Miss);
}
