namespace FastKernelCore;

/// <summary>One way of learning, fitted: a member of the committee.</summary>
/// <param name="Name">For the report.</param>
/// <param name="Folds">Its outputs are the mean of theirs.</param>
/// <param name="HeldOut">Row after row, the outputs of a fit that did not see the row; NaN where there is none.</param>
internal sealed record Member(string Name, IPredictor[] Folds, float[] HeldOut)
{
    /// <summary>The epochs that it was fitted for.</summary>
    public int Epochs { get; init; }

    /// <summary>Those of some rows that one of its folds has held out.</summary>
    public int[] HeldOutAmong(IEnumerable<int> rows, Goal goal) =>
        [.. rows.Where(row => !float.IsNaN(HeldOut[row * goal.Objective.Outputs]))];
}
