using System.Text.Json.Serialization;

namespace FastKernelCore;

/// <summary>
/// How closely a compressed model follows the one that it was made from, on rows that it was not fitted to.
/// </summary>
public sealed record CompressionSummary
{
    [JsonConstructor]
    internal CompressionSummary(int fromCenters, int rows, double error, double? agreement)
    {
        FromCenters = fromCenters;
        Rows = rows;
        Error = error;
        Agreement = agreement;
    }

    /// <summary>The original's centers.</summary>
    public int FromCenters { get; }

    /// <summary>The number of rows that were compared.</summary>
    public int Rows { get; }

    /// <summary>The root of the outputs' squared differences, over that of the original's about their means.</summary>
    public double Error { get; }

    /// <summary>Of a classifier: the share of those rows that get the same label.</summary>
    public double? Agreement { get; }
}
