namespace FastKernelCore;

/// <summary>How a candidate did on the held-out rows of all folds.</summary>
/// <param name="Step">The candidate and its error, for the report.</param>
/// <param name="PartErrors">The mean error's share in each part of the <see cref="Scoreboard"/>.</param>
/// <param name="Error">On the scale that a user would compare.</param>
/// <param name="Handicap">The factor on that error that stands for the candidate's scoring time.</param>
/// <param name="Value">The log of the handicapped error. Lower is better.</param>
internal sealed record HeldOutScore(TuningStep Step, double[] PartErrors, double Error, double Handicap, double Value)
{
    public bool Beats(HeldOutScore other) => Value < other.Value;

    /// <summary>A log of those scores that are finite.</summary>
    public static TuningLog Log(IEnumerable<HeldOutScore> scores)
    {
        var log = new TuningLog();
        foreach (HeldOutScore score in scores.Where(score => double.IsFinite(score.Value)))
            log.Add(score.Step, score.PartErrors, score.Handicap);
        return log;
    }
}
