namespace FastKernelCore;

/// <summary>What a search has validated: for the report, and to tell how lucky its winner was.</summary>
internal sealed class TuningLog
{
    private readonly List<TuningStep> _steps = [];
    private readonly Scoreboard _board = new();

    /// <summary>In the order in which they were tried.</summary>
    public IReadOnlyList<TuningStep> Steps => _steps;

    /// <param name="step">The candidate and its error.</param>
    /// <param name="partErrors">That error's share in each part of the <see cref="Scoreboard"/>.</param>
    /// <param name="handicap">A factor on the error where the search compares, for a slower candidate.</param>
    public void Add(TuningStep step, double[] partErrors, double handicap = 1)
    {
        _steps.Add(step);
        _board.Add(partErrors, handicap);
    }

    /// <inheritdoc cref="Scoreboard.Optimism"/>
    public double Optimism() => _board.Optimism();
}
