namespace FastKernelCore;

/// <summary>What the "prepare" stage gives.</summary>
/// <param name="Encoding">How answers become targets.</param>
/// <param name="Map">What was applied to the rows of <paramref name="Set"/>.</param>
/// <param name="Set">Every row that has weight, or a sample of them if there is a <paramref name="Stream"/>.</param>
/// <param name="Rows">The number of rows in the whole data.</param>
/// <param name="Stream">Where the other rows are.</param>
internal sealed record TrainingData(
    TargetEncoding Encoding, FeatureMap Map, TrainingSet Set, long Rows, RowStream? Stream = null)
{
    /// <summary>Two rows: each raw feature's least and largest value.</summary>
    public Matrix? Ranges { get; init; }

    /// <summary>What looks wrong in the rows themselves.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>Raw rows, under a map.</summary>
    public TrainingData Under(FeatureMap map) => this with { Map = map, Set = Set with { Rows = map.Apply(Set.Rows) } };

    /// <summary>The number in the whole data of a row of <see cref="Set"/>; −1 if it passes 2³¹.</summary>
    public int RowNumber(int row) => Stream is null ? Set.Numbers[row] : Stream.Sample.InSource([Set.Numbers[row]])[0];
}
