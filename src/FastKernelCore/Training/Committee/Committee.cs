namespace FastKernelCore;

/// <summary>A weighted mean of unlike members: accurate, and far too slow to serve.</summary>
/// <param name="Members">All that were fitted.</param>
/// <param name="Weights">Theirs; they add up to 1.</param>
/// <param name="HeldOutRows">The rows that some fold has held out, ascending.</param>
/// <param name="HeldOut">Row after row for all training rows: the weighted held-out outputs of those.</param>
internal sealed record Committee(Member[] Members, double[] Weights, int[] HeldOutRows, float[] HeldOut)
{
    /// <summary>
    /// Few enough rows that their outputs stay in the cache, and enough to pay for a member's buffers.
    /// </summary>
    private const int ChunkRows = 2048;

    /// <summary>Weighs members that share their held-out rows, by greedy picks with repeats.</summary>
    public static Committee Of(Member[] members, Goal goal, int picks, Workers workers)
    {
        int[] rows = members[0].HeldOutAmong(Enumerable.Range(0, goal.Targets.Count), goal);
        double[] weights = new double[members.Length], losses = new double[members.Length];
        float[] mean = members[0].HeldOut;
        for (int pick = 1; pick <= (members.Length > 1 ? picks : 1); pick++)
        {
            float[][] trials = Array.ConvertAll(members, member => Blend(mean, member.HeldOut, 1.0 / pick));
            workers.For(members.Length, m => losses[m] = goal.Objective.Mean(trials[m], goal.Targets, rows));
            int best = Array.IndexOf(losses, losses.Min());
            weights[best]++;
            mean = trials[best];
        }
        Vectors.Scale<double>(weights, 1 / Vectors.Sum(weights));
        return new(members, weights, rows, mean);
    }

    /// <summary>
    /// With one more member, which has held out only some rows. Its weight is drawn halfway to a prior one.
    /// </summary>
    public Committee With(Member member, double prior, Goal goal)
    {
        const int Steps = 10;
        const double MinLossShare = 0.85;
        int[] rows = member.HeldOutAmong(HeldOutRows, goal);
        if (rows.Length == 0)
            return this;
        double LossOf(float[] outputs) => goal.Objective.Mean(outputs, goal.Targets, rows);
        double best = Enumerable.Range(0, Steps + 1).Select(step => (double)step / Steps)
            .MinBy(share => LossOf(Blend(HeldOut, member.HeldOut, share)));
        double weight = (best + prior) / 2;
        float[] blend = Blend(HeldOut, member.HeldOut, weight);

        // Where it changes much, the rows that it has not held out would misstate the committee.
        bool changesMuch = LossOf(blend) < MinLossShare * LossOf(HeldOut);
        double[] weights = [.. Weights.Select(own => own * (1 - weight)), weight];
        return new([.. Members, member], weights, changesMuch ? rows : HeldOutRows, blend);
    }

    public CommitteeMember[] Describe(Goal goal) => [.. Members.Zip(Weights, (member, weight) =>
    {
        int[] rows = member.HeldOutAmong(HeldOutRows, goal);
        double loss = goal.Objective.Mean(member.HeldOut, goal.Targets, rows) / goal.GuessLoss(rows);
        return new CommitteeMember(member.Name, weight, double.IsFinite(loss) ? loss : 1);
    })];

    /// <summary>The outputs of every real and mixed row.</summary>
    public float[] Outputs(RowMix mix, int width, Workers workers)
    {
        float[] outputs = new float[Guard.ArrayLength(mix.Count, width)];
        workers.ForBlocks(mix.Count, ChunkRows, (first, count) =>
            Outputs([.. Enumerable.Range(first, count)], mix, width).CopyTo(outputs, first * width));
        return outputs;
    }

    /// <summary>Those of some rows.</summary>
    public float[] Outputs(int[] rows, RowMix mix, int width)
    {
        float[] outputs = new float[rows.Length * width];
        foreach ((Member member, double weight) in Members.Zip(Weights).Where(entry => entry.Second > 0))
        {
            foreach (IPredictor fold in member.Folds)
                fold.AddOutputs(rows, mix, (float)(weight / member.Folds.Length), outputs);
        }
        return outputs;
    }

    /// <summary>With one fold of each member: the kind of committee that gives the held-out outputs.</summary>
    public Committee OfFold(int fold)
    {
        Member Only(Member member) => member with { Folds = [member.Folds[fold % member.Folds.Length]] };
        return this with { Members = Array.ConvertAll(Members, Only) };
    }

    /// <summary>Some of the way from one set of outputs to another, wherever that has any.</summary>
    private static float[] Blend(float[] from, float[] to, double share)
    {
        float[] blend = new float[from.Length];
        for (int i = 0; i < blend.Length; i++)
            blend[i] = float.IsNaN(to[i]) ? from[i] : from[i] + (float)share * (to[i] - from[i]);
        return blend;
    }
}
