namespace FastKernelCore;

/// <summary>Warns where the committee, which knows no constraint, clearly moves the other way.</summary>
internal static class ConstraintCheck
{
    private const int Pairs = 2000;

    /// <summary>Clearly is when this share of its movement goes the wrong way.</summary>
    private const double WrongShare = 0.8;

    /// <summary>A smaller mean movement, in deviations of the target or in log odds, is noise.</summary>
    private const double MinMove = 0.05;

    public static IEnumerable<ModelWarning> Warnings(
        Committee committee, Goal goal, Term[] terms, InputLayout layout, FitRun run)
    {
        int rows = goal.Targets.Count, width = goal.Objective.Outputs, sources = terms.Max(term => term.Source) + 1;
        foreach (Term term in terms.Where(term => term.Constraint is not null))
        {
            (int input, Monotone direction) = term.Constraint!.Value;
            var random = new SeededRandom(run.Seed);
            var pairs = new RowPair[Pairs];
            for (int i = 0; i < Pairs; i++)
                pairs[i] = new RowPair(random.Next(rows), random.Next(rows));
            var mix = RowMix.Swapping(pairs, rows, sources, term.Source);
            float[] before = committee.Outputs(Array.ConvertAll(pairs, pair => pair.First), mix, width);
            float[] after = committee.Outputs([.. Enumerable.Range(rows, Pairs)], mix, width);

            double wrong = 0, all = 0;
            for (int i = 0; i < before.Length; i++)
            {
                double step = term.Values[pairs[i / width].Second] - term.Values[pairs[i / width].First];
                if (double.IsNaN(step))
                    continue;
                double move = (after[i] - before[i]) * Math.Sign(direction == Monotone.Up ? step : -step);
                wrong += Math.Max(-move, 0);
                all += Math.Abs(move);
            }
            if (wrong > WrongShare * all && wrong > MinMove * before.Length)
            {
                yield return new(
                    WarningKind.ConstraintAgainstData,
                    $"The data run against the constraint on {layout.Describe(input, null)}: without it, the answer "
                    + $"{(direction == Monotone.Up ? "falls" : "rises")} as that column rises. Check its direction "
                    + "(TableFitOptions.Monotone).",
                    feature: layout.FirstFeatureOf(input));
            }
        }
    }
}
