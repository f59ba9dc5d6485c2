namespace FastKernelCore.Cli;

/// <summary>One method at one number of centers, measured on rows that it was not fitted on.</summary>
internal sealed record Trial(string Method, Projection Model, Rows Scores, double FitSeconds, double Microseconds)
{
    /// <summary>The centers that it was fitted on. The model of a method that extends to all rows holds more.</summary>
    public int Centers { get; init; } = Model.Centers;

    /// <summary>Against exact kernel PCA; null for a method that does not approximate it.</summary>
    public double? Error { get; init; }

    public double? NeighborAccuracy { get; init; }

    public double? LinearAccuracy { get; init; }
}
