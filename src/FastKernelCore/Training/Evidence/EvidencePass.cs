using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The passes over the rows of one evaluation of the <see cref="Evidence"/>.</summary>
/// <remarks>
/// The forward pass leaves each block of rows in the borrowed memory: first its rows √w (k, 1, y), then its rows
/// √w × slope, then the map's lines. The other passes read them there.
/// </remarks>
internal sealed class EvidencePass(
    MapLayer layer, CodedColumn[] columns, WorkingProblem problem, int centers, double[] memory, RadialSlopes kernel,
    Workers workers)
{
    /// <summary>Rows that stay in the cache through a pass.</summary>
    private const int BlockRows = 28 * Blocking.TileRows;

    /// <summary>Rows are cut into pieces by their number alone, so sums do not depend on the threads.</summary>
    private const int MaxPieces = 8;

    private readonly int _rows = problem.Targets.Rows;
    private readonly int _width = centers + 1 + problem.Targets.Columns;
    private readonly int _stride = Stride(centers, problem.Targets.Columns);
    private readonly int _padded = Blocking.Padded<double>(centers);
    private readonly int _rowLength = RowLength(layer.Lines, centers, problem.Targets.Columns);

    private delegate void BlockSum(int top, int count, Span<double> sums, double[] scratch);

    /// <summary>The memory that one row takes.</summary>
    public static int RowLength(int lines, int centers, int outputs) =>
        Stride(centers, outputs) + Blocking.Padded<double>(centers) + lines;

    /// <summary>The forward pass, which gives the lower triangle of the moments.</summary>
    /// <param name="right">The centers as columns (−2c, ‖c‖², 1).</param>
    /// <param name="destination">Is filled and returned.</param>
    public Matrix Moments(Matrix right, Matrix destination)
    {
        Sum(destination.Values, scratchLength: 0, (top, count, sums, _) => Forward(top, count, right, sums));
        return destination;
    }

    /// <summary>The layer's gradient, then Σ pull × (z, 1) for each center as (dimensions + 1) × centers.</summary>
    /// <param name="kernelGradient">From <see cref="RidgeEvidence.Gradients"/>.</param>
    /// <param name="left">The centers as rows (c, 1, ‖c‖²).</param>
    public double[] Gradient(Matrix kernelGradient, Matrix left)
    {
        double[] total = new double[layer.GradientLength + (layer.Dimensions + 1) * centers];
        int length = BlockRows * (_padded + 2 * layer.Dimensions + 2);
        Sum(total, length, (top, count, sums, scratch) => Backward(top, count, kernelGradient, left, sums, scratch));
        return total;
    }

    public Matrix Fitted(Solution solution)
    {
        int outputs = solution.Intercepts.Length;
        var weights = new Matrix(centers + 1, outputs);
        weights.Set(0, 0, solution.Coefficients);
        solution.Intercepts.CopyTo(weights.Row(centers));
        var fitted = new Matrix(_rows, outputs);
        Sum(total: [], scratchLength: 0, (top, count, _, _) =>
        {
            var features = new MatrixSpan<double>(Extended(top, count), count, centers + 1, _stride);
            Dense.Multiply(features, weights, fitted.View.Block(top, 0, count, outputs), Update.Assign, Workers.Single);
            for (int i = top; i < top + count; i++)
                Vectors.Scale(fitted.Row(i), 1 / Math.Sqrt(problem.Weights[i]));
        });
        return fitted;
    }

    /// <summary>An odd multiple of 8: at a power of two, a block's column would fall into one cache set.</summary>
    private static int Stride(int centers, int outputs) =>
        (Blocking.Blocks(Math.Max(Blocking.Padded<double>(centers), centers + 1 + outputs), 8) | 1) * 8;

    private Span<double> Extended(int top, int count) => memory.AsSpan(top * _rowLength, count * _stride);

    private Span<double> Slopes(int top, int count) =>
        memory.AsSpan(top * _rowLength + count * _stride, count * _padded);

    private Span<double> Lines(int top, int count) =>
        memory.AsSpan(top * _rowLength + count * (_stride + _padded), count * layer.Lines);

    /// <summary>Each piece adds its blocks to sums of its own, and those are added in order.</summary>
    private void Sum(double[] total, int scratchLength, BlockSum add)
    {
        int length = total.Length;
        int evenBlocks = Blocking.Blocks(_rows, BlockRows) / 2 * 2;
        int pieces = Math.Clamp(evenBlocks, 1, MaxPieces);
        using var partial = workers.Rent(Guard.ArrayLength(pieces, length));
        workers.For(pieces, piece =>
        {
            using var scratch = workers.Rent(scratchLength);
            Span<double> sums = partial.Values.AsSpan(piece * length, length);
            sums.Clear();
            int end = (int)((piece + 1L) * _rows / pieces);
            for (int top = (int)((long)piece * _rows / pieces); top < end; top += BlockRows)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                add(top, Math.Min(BlockRows, end - top), sums, scratch.Values);
            }
        });
        partial.Values.AsSpan(0, length).CopyTo(total);
        for (int piece = 1; piece < pieces; piece++)
            Vectors.AddScaled<double>(total, 1, partial.Values.AsSpan(piece * length));
    }

    [MethodImpl(Jit.Hot)]
    private void Forward(int top, int count, Matrix right, Span<double> sums)
    {
        Span<double> lines = Lines(top, count);
        Span<double> extended = Extended(top, count);
        Span<double> slopes = Slopes(top, count);
        layer.Forward(columns, top, count, lines);
        var mapped = new MatrixSpan<double>(lines, right.Rows, count);
        var distances = new MatrixSpan<double>(extended, count, centers, _stride);
        Dense.Multiply(mapped.Transposed, right, distances, Update.Assign, Workers.Single);
        for (int i = 0; i < count; i++)
        {
            Span<double> row = extended.Slice(i * _stride, _stride);
            double root = Math.Sqrt(problem.Weights[top + i]);
            row[centers.._padded].Clear();
            kernel.Apply(row[.._padded], slopes.Slice(i * _padded, _padded), root);
            row[centers] = root;
            ReadOnlySpan<double> targets = problem.Targets.Row(top + i);
            for (int t = 0; t < targets.Length; t++)
                row[centers + 1 + t] = root * targets[t];
        }
        var all = new MatrixSpan<double>(extended, count, _width, _stride);
        var moments = new MatrixSpan<double>(sums, _width, _width);
        Dense.Multiply(all.Transposed, all, moments, Update.Add, Workers.Single, Structure.LowerResult);
    }

    /// <summary>A pull is the gradient by one kernel value, times the kernel's slope there.</summary>
    [MethodImpl(Jit.Hot)]
    private void Backward(
        int top, int count, Matrix kernelGradient, Matrix left, Span<double> sums, Span<double> scratch)
    {
        int r = layer.Dimensions;
        Span<double> lines = Lines(top, count);
        Span<double> paddedPulls = scratch[..(count * _padded)];
        var pulls = new MatrixSpan<double>(paddedPulls, count, centers, _padded);
        var extended = new MatrixSpan<double>(Extended(top, count), count, _width, _stride);
        Dense.Multiply(extended, kernelGradient, pulls, Update.Assign, Workers.Single);
        if (_padded > centers)
        {
            for (int i = 0; i < count; i++)
                paddedPulls[(i * _padded + centers)..((i + 1) * _padded)].Clear();
        }
        Vectors.Multiply(paddedPulls, Slopes(top, count));
        var centerSums = new MatrixSpan<double>(sums[layer.GradientLength..], r + 1, centers);
        Dense.Multiply(new(lines, r + 1, count), pulls, centerSums, Update.Add, Workers.Single);

        // A row's gradient is Σ pull × (c − z), from its Σ pull × (c, 1).
        var rowSums = new MatrixSpan<double>(scratch[paddedPulls.Length..], count, r + 1);
        Dense.Multiply(pulls, left.View.Block(0, 0, centers, r + 1), rowSums, Update.Assign, Workers.Single);
        Span<double> mappedGradient = scratch.Slice(paddedPulls.Length + count * (r + 1), r * count);
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> own = rowSums.Values.Slice(i * (r + 1), r + 1);
            double totalPull = own[r];
            for (int j = 0, at = i; j < r; j++, at += count)
                mappedGradient[at] = own[j] - totalPull * lines[at];
        }
        layer.Backward(columns, top, lines, new(mappedGradient, r, count), sums);
    }
}
