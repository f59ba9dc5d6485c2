namespace FastKernelCore;

/// <summary>
/// The errors of every candidate of a search on a few parts of the validation rows. The winner's error is too low,
/// since it won on those rows; judging each part by the winner of the other parts tells by how much.
/// </summary>
internal sealed class Scoreboard
{
    public const int Parts = 5;

    private readonly List<(double[] Errors, double Handicap)> _candidates = [];

    /// <param name="errors">Each part's share of the mean error.</param>
    /// <param name="handicap">A factor on the error where the search compares, for a candidate that is slower.</param>
    public void Add(double[] errors, double handicap = 1) => _candidates.Add((errors, handicap));

    /// <summary>The factor, from 1 on, that takes the search's luck out of its winner's error.</summary>
    public double Optimism()
    {
        if (_candidates.Count == 0)
            return 1;
        double lucky = WinnersErrors(leftOut: null).Sum();
        double honest = Enumerable.Range(0, Parts).Sum(part => WinnersErrors(leftOut: part)[part]);
        return lucky > 0 ? Math.Clamp(honest / lucky, 1, 2) : 1;
    }

    /// <summary>The errors of the candidate that wins on all parts but one, or on all.</summary>
    private double[] WinnersErrors(int? leftOut) =>
        _candidates.MinBy(entry => entry.Handicap * entry.Errors.Where((_, part) => part != leftOut).Sum()).Errors;
}
