using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

// Saved pipelines hold the names of these properties as columns, so none may change.
internal class FeatureRow
{
    public VBuffer<float> FkcFeatures { get; set; }
}

internal sealed class LookupKey
{
    public bool FkcLookup { get; set; }
}

internal sealed class ModelRow : FeatureRow
{
    public ReadOnlyMemory<char> FkcModel { get; set; }
}

internal sealed class EmptyRow;

internal class CellRow
{
    public VBuffer<double> FkcNumbers { get; set; }

    public VBuffer<ReadOnlyMemory<char>> FkcTexts { get; set; }
}

internal sealed class KeyedCellRow : CellRow
{
    public bool FkcLookup { get; set; }
}

internal sealed class ModelCellRow : CellRow
{
    public ReadOnlyMemory<char> FkcModel { get; set; }
}

internal sealed class ScoredRow
{
    public float FkcScore { get; set; }

    public float FkcProbability { get; set; }

    public bool FkcPositive { get; set; }

    /// <summary>Counted from 1; 0 if the row could not be scored.</summary>
    public uint FkcKey { get; set; }

    [VectorType(1)]
    public float[] FkcBlock0 { get => Block(0); set => Parts[0] = value; }

    [VectorType(2)]
    public float[] FkcBlock1 { get => Block(1); set => Parts[1] = value; }

    [VectorType(4)]
    public float[] FkcBlock2 { get => Block(2); set => Parts[2] = value; }

    [VectorType(8)]
    public float[] FkcBlock3 { get => Block(3); set => Parts[3] = value; }

    [VectorType(16)]
    public float[] FkcBlock4 { get => Block(4); set => Parts[4] = value; }

    [VectorType(32)]
    public float[] FkcBlock5 { get => Block(5); set => Parts[5] = value; }

    [VectorType(64)]
    public float[] FkcBlock6 { get => Block(6); set => Parts[6] = value; }

    [VectorType(128)]
    public float[] FkcBlock7 { get => Block(7); set => Parts[7] = value; }

    [VectorType(256)]
    public float[] FkcBlock8 { get => Block(8); set => Parts[8] = value; }

    [VectorType(512)]
    public float[] FkcBlock9 { get => Block(9); set => Parts[9] = value; }

    [VectorType(1024)]
    public float[] FkcBlock10 { get => Block(10); set => Parts[10] = value; }

    [VectorType(2048)]
    public float[] FkcBlock11 { get => Block(11); set => Parts[11] = value; }

    [VectorType(4096)]
    public float[] FkcBlock12 { get => Block(12); set => Parts[12] = value; }

    internal float[]?[] Parts { get; } = new float[Blocks.Count][];

    private float[] Block(int bit) => Parts[bit] ??= new float[1 << bit];
}
