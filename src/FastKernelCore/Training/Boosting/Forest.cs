using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A sum of trees. They take the outputs in turn.</summary>
internal sealed record Forest(BinnedTable Table, float[] Start, Tree[] Trees) : IPredictor
{
    public void AddOutputs(ReadOnlySpan<int> rows, RowMix? mix, float factor, Span<float> sums)
    {
        BinnedTable own = Table.Gather(rows, mix);
        float[] outputs = StartOf(Start, rows.Length);
        byte[] leaves = new byte[BinnedTable.Padded(rows.Length)];
        for (int t = 0; t < Trees.Length; t++)
        {
            int output = t % Start.Length;
            Trees[t].AddTo(own, leaves, outputs.AsSpan(output * BlockMath.Rows), Start.Length * BlockMath.Rows);
        }
        for (int i = 0; i < rows.Length; i++)
            AddRow(outputs, i, factor, sums.Slice(i * Start.Length, Start.Length));
    }

    /// <summary>The same outputs for each row, as one wide matrix for each block of rows.</summary>
    public static float[] StartOf(float[] start, int rows)
    {
        float[] outputs = new float[Guard.ArrayLength(BinnedTable.Padded(rows), start.Length)];
        for (int line = 0; line * BlockMath.Rows < outputs.Length; line++)
            outputs.AsSpan(line * BlockMath.Rows, BlockMath.Rows).Fill(start[line % start.Length]);
        return outputs;
    }

    /// <summary>The place of a row's output among such blocks.</summary>
    [MethodImpl(Jit.Inline)]
    public static int PlaceOf(int row, int output, int outputs) =>
        (row / BlockMath.Rows * outputs + output) * BlockMath.Rows + row % BlockMath.Rows;

    [MethodImpl(Jit.Inline)]
    public static void AddRow(float[] blocks, int row, float factor, Span<float> sums)
    {
        for (int output = 0; output < sums.Length; output++)
            sums[output] += factor * blocks[PlaceOf(row, output, sums.Length)];
    }
}
