namespace FastKernelCore;

/// <summary>What was learned of some training data: how to encode it in each view, and its task.</summary>
/// <param name="Typed">For typed columns, which keep gaps, times and text of many levels.</param>
/// <param name="Guess">The task.</param>
/// <param name="Count">The rows that a pass gives.</param>
/// <param name="Warnings">What was left out or guessed.</param>
internal sealed record LearnedColumns(Binding Typed, TaskGuess Guess, long Count, ViewWarnings Warnings)
{
    /// <summary>For rows with 0/1 columns and means; null if the data has no such view.</summary>
    public Binding? Rows { get; init; }

    /// <summary>Why there are no <see cref="Rows"/>.</summary>
    public string? RowsRefusal { get; init; }

    public string? SpreadWarning { get; init; }
}
