namespace FastKernelCore;

/// <summary>Options of <see cref="Compression"/>. Give <see cref="Centers"/>, <see cref="MaxError"/> or both.</summary>
public sealed record CompressionOptions
{
    /// <summary>The most centers to keep.</summary>
    public int? Centers { get; init; }

    /// <summary>
    /// Keep the fewest centers, from 8 and doubling, whose <see cref="CompressionSummary.Error"/> is at most this.
    /// </summary>
    public double? MaxError { get; init; }

    /// <inheritdoc cref="FitOptions.Seed"/>
    public int Seed { get; init; }

    /// <inheritdoc cref="FitOptions.Threads"/>
    public int Threads { get; init; }

    /// <inheritdoc cref="FitOptions.Progress"/>
    public IProgress<FitProgress>? Progress { get; init; }
}
