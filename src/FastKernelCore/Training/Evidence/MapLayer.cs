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
        (_mix, Dimensions) = (geometry.Mix, geometry.Dimensions);
        _rises = [.. geometry.Warps.Select(warp => warp.Rises(geometry.Zoom))];
        _heights = [.. geometry.Warps.Select((warp, j) => warp.Heights(_rises[j]))];
        Segments = _rises.Sum(rises => rises.Length);
    }

    public int Dimensions { get; }

    public int Segments { get; }

    /// <summary>The lines of a block: the mapped rows z, then 1 and ‖z‖², then the warped rows if they differ from z.</summary>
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
            Dense.Multiply(
                _mix.Transposed, new(warped, _mix.Rows, count), new(block, Dimensions, count), Update.Assign, Workers.Single);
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
    /// <param name="byMapped">Dimensions × rows, without gaps.</param>
    /// <param name="gradient"><see cref="GradientLength"/> values.</param>
    [MethodImpl(Jit.Hot)]
    public void Backward(CodedColumn[] columns, int top, Span<double> block, MatrixSpan<double> byMapped, Span<double> gradient)
    {
        int count = byMapped.Columns;
        ReadOnlySpan<double> byWarped = byMapped.Values;
        if (_mix is not null)
        {
            var warped = new MatrixSpan<double>(block[((Dimensions + 2) * count)..], _mix.Rows, count);
            Dense.Multiply(
                warped, byMapped.Transposed, new(gradient[Segments..], _mix.Rows, Dimensions), Update.Add, Workers.Single);
            Dense.Multiply(_mix, byMapped, warped, Update.Assign, Workers.Single);
            byWarped = warped.Values;
        }
        for (int j = 0, first = 0; j < columns.Length; first += _rises[j++].Length)
            columns[j].AddGradient(top, byWarped.Slice(j * count, count), gradient.Slice(first, _rises[j].Length));
    }
}
