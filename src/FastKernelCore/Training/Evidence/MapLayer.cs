using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A geometry's map on blocks of coded rows, forwards and backwards. A block is held with one line for each feature.
/// </summary>
internal sealed class MapLayer
{
    private readonly Matrix? _mix;
    private readonly double[][] _rises, _heights;

    public MapLayer(Geometry geometry)
    {
        _mix = geometry.Mix;
        Dimensions = geometry.Dimensions;
        _rises = [.. geometry.Warps.Select(warp => warp.Rises(geometry.Zoom))];
        _heights = [.. geometry.Warps.Select((warp, j) => warp.Heights(_rises[j]))];
        Segments = _rises.Sum(rises => rises.Length);
    }

    public int Dimensions { get; }

    public int Segments { get; }

    /// <summary>A block's lines: the mapped rows z, 1 and ‖z‖², then the warped rows if mixed.</summary>
    public int Lines => Dimensions + 2 + (_mix?.Rows ?? 0);

    /// <summary>The gradient by the rises, then by the mix.</summary>
    public int GradientLength => Segments + (_mix?.Values.Length ?? 0);

    [MethodImpl(Jit.Hot)]
    public void Forward(CodedColumn[] columns, int top, int count, Span<double> block)
    {
        Span<double> warped = _mix is null ? block : block[((Dimensions + 2) * count)..];
        for (int j = 0; j < columns.Length; j++)
            columns[j].Warp(top, _heights[j], _rises[j], warped.Slice(j * count, count));
        if (_mix is not null)
        {
            var mapped = new MatrixSpan<double>(block, Dimensions, count);
            Dense.Multiply(_mix.Transposed, new(warped, _mix.Rows, count), mapped, Update.Assign, Workers.Single);
        }
        block.Slice(Dimensions * count, count).Fill(1);
        Span<double> norms = block.Slice((Dimensions + 1) * count, count);
        norms.Clear();
        for (int i = 0; i < Dimensions; i++)
            Vectors.AddProducts(norms, block.Slice(i * count, count), block.Slice(i * count, count));
    }

    /// <summary>Adds to <paramref name="gradient"/>, given the gradient by the block's mapped rows.</summary>
    /// <param name="columns">The coded rows.</param>
    /// <param name="top">The block's first.</param>
    /// <param name="block">As <see cref="Forward"/> left it. Its warped rows are overwritten.</param>
    /// <param name="mappedGradient">Dimensions × rows, without gaps.</param>
    /// <param name="gradient"><see cref="GradientLength"/> values.</param>
    [MethodImpl(Jit.Hot)]
    public void Backward(
        CodedColumn[] columns, int top, Span<double> block, MatrixSpan<double> mappedGradient, Span<double> gradient)
    {
        int count = mappedGradient.Columns;
        ReadOnlySpan<double> warpedGradient = mappedGradient.Values;
        if (_mix is not null)
        {
            var warped = new MatrixSpan<double>(block[((Dimensions + 2) * count)..], _mix.Rows, count);
            var mixGradient = new MatrixSpan<double>(gradient[Segments..], _mix.Rows, Dimensions);
            Dense.Multiply(warped, mappedGradient.Transposed, mixGradient, Update.Add, Workers.Single);
            Dense.Multiply(_mix, mappedGradient, warped, Update.Assign, Workers.Single);
            warpedGradient = warped.Values;
        }
        int first = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            Span<double> riseGradient = gradient.Slice(first, _rises[j].Length);
            columns[j].AddGradient(top, warpedGradient.Slice(j * count, count), riseGradient);
            first += riseGradient.Length;
        }
    }
}
