using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A weighted least-squares problem, and how its fit and its complexity add up.</summary>
/// <param name="Targets">Rows × outputs.</param>
/// <param name="Weights">Positive.</param>
/// <param name="Observations">The independent values behind the residuals.</param>
/// <param name="Complexity">The weight of the determinants: the number of independent outputs.</param>
internal sealed record WorkingProblem(Matrix Targets, double[] Weights, double Observations, double Complexity);

/// <summary>The best expansion for a geometry, and its negative log evidence.</summary>
internal sealed record Evaluation(double Value, Rows Centers, Solution Solution, Gradient? Gradient);

/// <summary>
/// The negative log marginal likelihood of a geometry, with the coefficients solved for, and its gradient: two passes over the
/// rows, all on the tile. docs/ls-svm.md has the formulas.
/// </summary>
/// <param name="kind">The kernel, whose sigma is 1.</param>
/// <param name="memory">Borrowed; holds <see cref="MemoryLength"/> values for the largest geometry.</param>
/// <param name="workers">
/// The threads. Rows are cut into pieces by their number alone, so the result does not depend on them.
/// </param>
internal sealed class Evidence(KernelKind kind, double[] memory, Workers workers)
{
    /// <summary>Rows that stay in the cache through a pass.</summary>
    private const int BlockRows = 28 * Blocking.TileRows;

    private const int MostPieces = 8;

    /// <summary>Added to the centers' own kernel matrix, so that the evidence stays smooth where two of them meet.</summary>
    public const double Jitter = 1e-4;

    private readonly RadialSlopes _kernel = new(Kernel.Radial(kind, 1).Formula<double>());
    private readonly StepMatrices _squares = new();

    public static double MemoryLength(int rows, int warps, int centers, int outputs) =>
        (double)rows * (2 * warps + 2 + Stride(centers, outputs) + Blocking.Padded<double>(centers));

    /// <summary>Null if the system is singular to rounding.</summary>
    /// <param name="geometry">Where to evaluate.</param>
    /// <param name="columns">The rows, with a column for each of its warps.</param>
    /// <param name="problem">What to fit.</param>
    /// <param name="withGradient">Whether to make the second pass.</param>
    public Evaluation? Evaluate(Geometry geometry, CodedColumn[] columns, WorkingProblem problem, bool withGradient)
    {
        var pass = new Pass(new MapLayer(geometry), columns, problem, geometry.Centers, memory, _kernel, workers);
        (int m, int r, int outputs) = (geometry.Centers, geometry.Dimensions, problem.Targets.Columns);
        _squares.Restart();
        CodedColumn[] anchors = [.. columns.Select(column => column.Gather(geometry.Anchors))];
        double[] anchorBlock = new double[pass.Layer.Lines * m];
        pass.Layer.Forward(anchors, 0, m, anchorBlock);
        Matrix centers = Matrix.Copy(new MatrixSpan<double>(anchorBlock, r, m).Transposed);
        Vectors.AddScaled<double>(centers.Values, 1, geometry.Offsets.Values);

        // (z, 1, ‖z‖²) times (−2c, ‖c‖², 1) is the squared distance.
        Matrix left = new(m, r + 2), right = new(m, r + 2);
        for (int c = 0; c < m; c++)
        {
            centers.Row(c).CopyTo(left.Row(c));
            Vectors.AddScaled<double>(right.Row(c)[..r], -2, centers.Row(c));
            left[c, r] = right[c, r + 1] = 1;
            left[c, r + 1] = right[c, r] = Vectors.Dot<double>(centers.Row(c), centers.Row(c));
        }
        right = Matrix.Copy(right.Transposed);
        (Matrix inner, Matrix innerSlopes) = Among(left, right);
        var moments = new Moments(m, outputs, pass.Sums(right, _squares.Take(m + 1 + outputs, m + 1 + outputs)));
        if (RidgeEvidence.Of(moments, inner, Math.Exp(geometry.LogPenalty), problem, _squares, workers) is not { } ridge)
            return null;
        if (!withGradient)
            return new(ridge.Value, centers.AsRows(), ridge.Solution, null);

        (Matrix byKernel, Matrix byInner, double byLogPenalty) = ridge.Derivatives(_squares);
        double[] sums = pass.Gradient(byKernel, left);

        // Each slope pulls a center towards a row, or towards another center: Σ pull × (z − c).
        Vectors.Multiply(byInner.Values, innerSlopes.Values);
        Matrix pulls = Dense.Multiply(byInner, left.View.Block(0, 0, m, r + 1), workers), byCenters = new(m, r);
        Vectors.Scale<double>(pulls.Values, 2);
        Vectors.AddScaled<double>(pulls.Values, 1,
            Matrix.Copy(new MatrixSpan<double>(sums.AsSpan(pass.Layer.GradientLength), r + 1, m).Transposed).Values);
        for (int c = 0; c < m; c++)
        {
            pulls.Row(c)[..r].CopyTo(byCenters.Row(c));
            Vectors.AddScaled<double>(byCenters.Row(c), -pulls[c, r], centers.Row(c));
        }
        pass.Layer.Backward(anchors, 0, anchorBlock, Matrix.Copy(byCenters.Transposed), sums);
        var gradient = new Gradient(
            sums[..pass.Layer.Segments], sums[pass.Layer.Segments..pass.Layer.GradientLength], byCenters.Values, byLogPenalty);
        return new(ridge.Value, centers.AsRows(), ridge.Solution, gradient);
    }

    /// <summary>The outputs on the rows of the last evaluation, which had these arguments and gave this solution.</summary>
    public Matrix Fitted(Geometry geometry, WorkingProblem problem, Solution solution) =>
        new Pass(new MapLayer(geometry), [], problem, geometry.Centers, memory, _kernel, workers).Fitted(solution);

    // Never a power of two, at which a column of a block would fall into one set of the cache.
    private static int Stride(int centers, int outputs) =>
        (Math.Max(Blocking.Padded<double>(centers), centers + 1 + outputs) + 7) / 8 * 8 | 8;

    /// <summary>The centers' own kernel matrix and its slopes.</summary>
    private (Matrix Values, Matrix Slopes) Among(Matrix left, Matrix right)
    {
        int m = left.Rows, length = Blocking.Padded<double>(m * m);
        Matrix values = _squares.Take(m, m, length), slopes = _squares.Take(m, m, length);
        Dense.Multiply(left, right, values, Update.Assign, workers);
        for (int c = 0; c < m; c++)
            values[c, c] = 0;
        _kernel.Apply(values.Values, slopes.Values, 1);
        for (int c = 0; c < m; c++)
            (values[c, c], slopes[c, c]) = (1 + Jitter, 0);
        return (values, slopes);
    }

    /// <summary>The rows' blocks in the borrowed memory: the map's lines, then rows √w (k, 1, y), then rows √w slope.</summary>
    private sealed record Pass(
        MapLayer Layer, CodedColumn[] Columns, WorkingProblem Problem, int Centers, double[] Memory, RadialSlopes Kernel,
        Workers Workers)
    {
        private readonly int _rows = Problem.Targets.Rows, _width = Centers + 1 + Problem.Targets.Columns;
        private readonly int _stride = Stride(Centers, Problem.Targets.Columns), _padded = Blocking.Padded<double>(Centers);

        /// <summary>The lower triangle of the moments.</summary>
        public Matrix Sums(Matrix right, Matrix destination) =>
            new(Sum(destination.Values, 0, (top, count, sums, _) => Forward(top, count, right, sums)), _width, _width);

        /// <summary>The layer's gradient, then Σ pull × (z, 1) for each center as (dimensions + 1) × centers.</summary>
        public double[] Gradient(Matrix byKernel, Matrix centers) => Sum(
            new double[Layer.GradientLength + (Layer.Dimensions + 1) * Centers], BlockRows * (_padded + 2 * Layer.Dimensions + 2),
            (top, count, sums, scratch) => Backward(top, count, byKernel, centers, sums, scratch));

        public Matrix Fitted(Solution solution)
        {
            Matrix weights = new(Centers + 1, solution.Intercepts.Length), fitted = new(_rows, weights.Columns);
            weights.Set(0, 0, solution.Coefficients);
            solution.Intercepts.CopyTo(weights.Row(Centers));
            Sum([], 0, (top, count, _, _) =>
            {
                Dense.Multiply(
                    new(Extended(top, count), count, Centers + 1, _stride), weights,
                    fitted.View.Block(top, 0, count, fitted.Columns), Update.Assign, Workers.Single);
                for (int i = top; i < top + count; i++)
                    Vectors.Scale(fitted.Row(i), 1 / Math.Sqrt(Problem.Weights[i]));
            });
            return fitted;
        }

        private Span<double> Lines(int top, int count) =>
            Memory.AsSpan(top * (Layer.Lines + _stride + _padded) + count * (_stride + _padded), count * Layer.Lines);

        private Span<double> Extended(int top, int count) =>
            Memory.AsSpan(top * (Layer.Lines + _stride + _padded), count * _stride);

        private Span<double> Slopes(int top, int count) =>
            Memory.AsSpan(top * (Layer.Lines + _stride + _padded) + count * _stride, count * _padded);

        /// <summary>Each piece adds its blocks to sums of its own, and those are added in order.</summary>
        private double[] Sum(double[] total, int scratchLength, Action<int, int, Span<double>, double[]> add)
        {
            int length = total.Length, blocks = Blocking.Blocks(_rows, BlockRows);
            int pieces = Math.Min(Math.Max(blocks & ~1, 1), MostPieces);
            using var partial = Workers.Rent(Guard.ArrayLength(pieces, length));
            Workers.For(pieces, piece =>
            {
                using var scratch = Workers.Rent(scratchLength);
                Span<double> sums = partial.Values.AsSpan(piece * length, length);
                sums.Clear();
                int end = (int)((piece + 1L) * _rows / pieces);
                for (int top = (int)((long)piece * _rows / pieces); top < end; top += BlockRows)
                {
                    Workers.Cancellation.ThrowIfCancellationRequested();
                    add(top, Math.Min(BlockRows, end - top), sums, scratch.Values);
                }
            });
            partial.Values.AsSpan(0, length).CopyTo(total);
            for (int piece = 1; piece < pieces; piece++)
                Vectors.AddScaled<double>(total, 1, partial.Values.AsSpan(piece * length));
            return total;
        }

        [MethodImpl(Jit.Hot)]
        private void Forward(int top, int count, Matrix right, Span<double> sums)
        {
            Span<double> lines = Lines(top, count), extended = Extended(top, count), slopes = Slopes(top, count);
            Layer.Forward(Columns, top, count, lines);
            Dense.Multiply(
                new MatrixSpan<double>(lines, right.Rows, count).Transposed, right, new(extended, count, Centers, _stride),
                Update.Assign, Workers.Single);
            for (int i = 0; i < count; i++)
            {
                Span<double> row = extended.Slice(i * _stride, _stride);
                double root = Math.Sqrt(Problem.Weights[top + i]);
                row[Centers.._padded].Clear();
                Kernel.Apply(row[.._padded], slopes.Slice(i * _padded, _padded), root);
                row[Centers] = root;
                ReadOnlySpan<double> targets = Problem.Targets.Row(top + i);
                for (int t = 0; t < targets.Length; t++)
                    row[Centers + 1 + t] = root * targets[t];
            }
            var all = new MatrixSpan<double>(extended, count, _width, _stride);
            Dense.Multiply(all.Transposed, all, new(sums, _width, _width), Update.Add, Workers.Single, Structure.LowerResult);
        }

        [MethodImpl(Jit.Hot)]
        private void Backward(int top, int count, Matrix byKernel, Matrix centers, Span<double> sums, Span<double> scratch)
        {
            int r = Layer.Dimensions;
            Span<double> lines = Lines(top, count), pulls = scratch[..(count * _padded)], slopes = Slopes(top, count);
            var all = new MatrixSpan<double>(pulls, count, Centers, _padded);
            Dense.Multiply(new(Extended(top, count), count, _width, _stride), byKernel, all, Update.Assign, Workers.Single);
            for (int i = 0; i < count && _padded > Centers; i++)
                pulls[(i * _padded + Centers)..((i + 1) * _padded)].Clear();
            Vectors.Multiply(pulls, slopes);
            Dense.Multiply(
                new(lines, r + 1, count), all, new(sums[Layer.GradientLength..], r + 1, Centers), Update.Add, Workers.Single);

            // A row is pulled by Σ pull × (c − z).
            var towards = new MatrixSpan<double>(scratch[pulls.Length..], count, r + 1);
            Dense.Multiply(all, centers.View.Block(0, 0, Centers, r + 1), towards, Update.Assign, Workers.Single);
            Span<double> byMapped = scratch.Slice(pulls.Length + count * (r + 1), r * count);
            for (int i = 0; i < count; i++)
            {
                ReadOnlySpan<double> own = towards.Values.Slice(i * (r + 1), r + 1);
                double total = own[r];
                for (int j = 0, at = i; j < r; j++, at += count)
                    byMapped[at] = own[j] - total * lines[at];
            }
            Layer.Backward(Columns, top, lines, new(byMapped, r, count), sums);
        }
    }
}
