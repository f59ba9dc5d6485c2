namespace FastKernelCore;

/// <summary>
/// A committee as a student sees it: on the student's own scale, and with any spreads as further outputs.
/// </summary>
/// <param name="Committee">The answers.</param>
/// <param name="Goal">The committee's.</param>
/// <param name="Spreads">For a regression, the logs of the rows' spreads; null if they do not differ.</param>
/// <param name="StudentGoal">The same, or the same numbers under a log link.</param>
internal sealed record Teacher(Committee Committee, Goal Goal, Committee? Spreads, Goal StudentGoal)
{
    /// <summary>The outputs that are answers.</summary>
    public int Answers => Goal.Objective.Outputs;

    public int Outputs => Spreads is null ? Answers : 2 * Answers;

    public Objective ObjectiveFor(float spreadWeight)
    {
        Objective answers = StudentGoal.Objective.ForCopying;
        return Spreads is null ? answers : new StackedObjective(answers, new SquaredLoss(Answers), spreadWeight);
    }

    /// <summary>Those of every real and mixed row.</summary>
    public float[] OutputsOf(RowMix mix, Workers workers) =>
        Joined(Committee.Outputs(mix, Answers, workers), Spreads?.Outputs(mix, Answers, workers));

    /// <summary>Those of some rows, with one fold of each member in place of all.</summary>
    public float[] OutputsOfFold(int fold, int[] rows, RowMix mix) =>
        Joined(Committee.OfFold(fold).Outputs(rows, mix, Answers), Spreads?.Outputs(rows, mix, Answers));

    /// <summary>Those of every real row, from the folds that did not see it.</summary>
    public float[] HeldOut() => Joined([.. Committee.HeldOut], Spreads?.HeldOut);

    private float[] Joined(float[] answers, float[]? spreads)
    {
        if (!ReferenceEquals(StudentGoal, Goal))
            StudentGoal.Convert(Goal, answers);
        if (spreads is null)
            return answers;
        float[] joined = new float[2 * answers.Length];
        for (int start = 0; start < answers.Length; start += Answers)
        {
            answers.AsSpan(start, Answers).CopyTo(joined.AsSpan(2 * start));
            spreads.AsSpan(start, Answers).CopyTo(joined.AsSpan(2 * start + Answers));
        }
        return joined;
    }
}
