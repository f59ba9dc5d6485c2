namespace FastKernelCore;

/// <summary>Learns which rows of a regression have larger errors than is usual for their prediction.</summary>
internal static class SpreadFit
{
    /// <summary>Its outputs are the logs of those factors. Null unless held-out rows show that they help.</summary>
    public static Committee? Of(Committee committee, Goal goal, MemberFits fits, FitSettings settings)
    {
        int[] rows = committee.HeldOutRows;
        int targets = goal.Objective.Outputs;
        float[] sizes = new float[goal.Targets.Values.Length], weights = new float[goal.Targets.Count];
        float[] expected = new float[sizes.Length];
        foreach (int row in rows)
        {
            goal.Objective.Expected(
                committee.HeldOut.AsSpan(row * targets, targets), expected.AsSpan(row * targets, targets));
            weights[row] = goal.Targets.Weights[row];
        }
        for (int t = 0; t < targets; t++)
        {
            var errors = new HeldOutErrors(
                Array.ConvertAll(rows, row => (double)expected[row * targets + t]),
                Array.ConvertAll(rows, row => (double)goal.Targets.Row(row)[t]));
            foreach ((int i, int row) in rows.Index())
                sizes[row * targets + t] = (float)Math.Min(errors.RelativeSize(i), settings.MaxRelativeError);
        }

        var spreads = new Goal(new TweedieLoss(targets, 1), new Targets(sizes, targets, weights), Scale: null);
        Member member = fits.Descend(settings.SpreadRecipe, spreads);
        double share = spreads.Objective.Mean(member.HeldOut, spreads.Targets, rows) / spreads.GuessLoss(rows);
        return share < 1 - settings.MinSpreadGain ? new Committee([member], [1], rows, member.HeldOut) : null;
    }
}
