using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A fitted function of a table's rows: y = A k(centers, z) + B z + b, where z is the sum of the terms' vectors.
/// </summary>
/// <param name="Table">The rows.</param>
/// <param name="Terms">The places of the terms in use, ascending.</param>
/// <param name="Values">Its vectors are the expanded table, with the gates in them.</param>
internal sealed record Expansion(EncodedTable Table, int[] Terms, Parameters Values) : IPredictor
{
    /// <inheritdoc cref="Problem.Curves"/>
    public MonotoneCurves? Curves { get; init; }

    public void AddOutputs(ReadOnlySpan<int> rows, RowMix? mix, float factor, Span<float> sums) =>
        AddOutputs(rows, mix, factor, sums, new BlockPass(Table, Values.Shape, Curves));

    /// <summary>The mean square of a term's vector over the training rows.</summary>
    public double VarianceOf(int term)
    {
        TermBasis basis = Table.Bases[term];
        int dimensions = Values.Shape.Dimensions;
        double sum = 0;
        for (int row = 0; row < basis.Rows; row++)
        {
            ReadOnlySpan<float> vector =
                Values.Vectors.Slice((Table.Shapes[term].Start + row) * dimensions, dimensions);

            // A line's values are in deviations, so its mean square is that of its one vector.
            sum += (basis.Kind == TermKind.Line ? 1 : basis.Shares[row]) * Vectors.Dot(vector, vector);
        }
        return sum;
    }

    /// <summary>As the other overload, with no allocation.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddOutputs(ReadOnlySpan<int> rows, RowMix? mix, float factor, Span<float> sums, BlockPass pass)
    {
        int outputs = Values.Shape.Outputs;
        for (int top = 0; top < rows.Length; top += BlockMath.Rows)
        {
            int count = pass.Take(rows[top..]);
            pass.Forward(Terms, Values.Vectors, Values, mix);
            for (int i = 0; i < count; i++)
                pass.AddOutputs(i, factor, sums.Slice((top + i) * outputs, outputs));
        }
    }
}
