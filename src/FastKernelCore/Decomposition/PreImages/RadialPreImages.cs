using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A row's projection is Σ γⱼ φ(cⱼ), so its pre-image maximises f(y) = Σ γⱼ k(y, cⱼ). From the row itself,
/// each step goes to the centers' mean under the weights γⱼ k′(y, cⱼ), and is halved if f would fall.
/// </summary>
/// <remarks>
/// The mean in feature space counts as one more axis. Noise shrinks all of a row's kernel values alike; that then
/// scales f and leaves its maximum in place, where a projection about the mean would pull every noisy row towards the
/// average one.
/// </remarks>
internal sealed class RadialPreImages
{
    private const int MaxSteps = 200;

    /// <summary>A row has arrived when its step is below this many sigmas.</summary>
    private const double Tolerance = 1e-6;

    private readonly Kernel _kernel;
    private readonly double[] _origin, _squaredNorms;

    /// <summary>The centers about <see cref="_origin"/>.</summary>
    private readonly Matrix _centers;

    /// <summary>Centers × axes: an orthonormal basis in feature space.</summary>
    private readonly Matrix _basis;

    public RadialPreImages(Projection model, Workers workers)
    {
        ScoringPipeline pipeline = model.Pipeline;
        _kernel = model.Kernel;
        _origin = Vectors.ColumnMeans(pipeline.Centers);
        _centers = Reconstruction.Less(pipeline.Centers, _origin);
        _squaredNorms =
            [.. Enumerable.Range(0, _centers.Rows).Select(c => Vectors.Dot<double>(_centers.Row(c), _centers.Row(c)))];

        // The last output of the other forms is a multiple of the mean already; a plain one takes the centers' own.
        var axes = new Matrix(_centers.Rows, model.Components + 1);
        axes.Values.AsSpan().Fill(1);
        axes.Set(0, 0, pipeline.Coefficients);
        Matrix atCenters = _kernel.Pack(pipeline.Centers).Expand(axes, pipeline.Centers, workers);
        _basis = Reconstruction.Orthonormal(axes, Dense.Multiply(axes.Transposed, atCenters, workers), workers);
    }

    public Rows Of(Rows mapped)
    {
        Matrix best = Reconstruction.Less(mapped, _origin);
        Matrix trials = Matrix.Copy(best);
        Matrix shares = Shares(best);
        double[] heights = [.. Enumerable.Repeat(double.NegativeInfinity, best.Rows)];
        int[] climbing = [.. Enumerable.Range(0, best.Rows)];
        for (int step = 0; step < MaxSteps && climbing.Length > 0; step++)
        {
            Rows points = trials.AsRows().Gather(climbing);
            Matrix weights = SquaredDistances(points);
            (double Height, double Sum, double Divisor)[] found =
                [.. climbing.Select((row, i) => Weigh(weights.Row(i), shares.Row(row)))];
            Matrix pulls = Dense.Multiply(weights, _centers, Workers.Single);
            foreach ((int i, int row) in climbing.Index())
            {
                Span<double> trial = trials.Row(row);
                if (step == 0 || found[i].Height > heights[row])
                {
                    heights[row] = found[i].Height;
                    trial.CopyTo(best.Row(row));
                    Vectors.Scale(trial, 1 - found[i].Sum / found[i].Divisor);
                    Vectors.AddScaled<double>(trial, 1 / found[i].Divisor, pulls.Row(i));
                }
                else
                {
                    Vectors.AddScaled<double>(trial, 1, best.Row(row));
                    Vectors.Scale(trial, 0.5);
                }
            }
            climbing = [.. climbing.Where(row => Apart(trials.Row(row), best.Row(row)))];
        }
        return Reconstruction.Plus(best, _origin);
    }

    private bool Apart(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double squared = 0;
        for (int j = 0; j < left.Length; j++)
            squared += (left[j] - right[j]) * (left[j] - right[j]);
        return Math.Sqrt(squared) > Tolerance * _kernel.Sigma;
    }

    /// <summary>γ for each row, up to a factor.</summary>
    private Matrix Shares(Matrix rows)
    {
        Matrix values = SquaredDistances(rows.AsRows());
        Guard.NoOverflow<double>(values.Values);
        for (int i = 0; i < values.Rows; i++)
        {
            Span<double> row = values.Row(i);
            double nearest = Min(row);
            foreach (ref double value in row)
                value = Relative(value, nearest).Value;
        }
        return Dense.Multiply(Dense.Multiply(values, _basis, Workers.Single), _basis.Transposed, Workers.Single);
    }

    [MethodImpl(Jit.Hot)]
    private Matrix SquaredDistances(Rows rows)
    {
        var table = new MatrixSpan<double>(rows.Values.Span, rows.Count, rows.Columns);
        Matrix squared = Dense.Multiply(table, _centers.Transposed, Workers.Single);
        for (int i = 0; i < rows.Count; i++)
        {
            Span<double> row = squared.Row(i);
            double own = Vectors.Dot(rows[i], rows[i]);
            for (int c = 0; c < row.Length; c++)
                row[c] = Math.Max(own + _squaredNorms[c] - 2 * row[c], 0);
        }
        return squared;
    }

    /// <summary>
    /// Turns a point's squared distances into its weights. Gives log f, the weights' sum, and what divides the step.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private (double Height, double Sum, double Divisor) Weigh(Span<double> row, ReadOnlySpan<double> shares)
    {
        double nearest = Min(row);
        double height = 0, sum = 0, absoluteSum = 1e-300;
        for (int c = 0; c < row.Length; c++)
        {
            (double value, double slope) = Relative(row[c], nearest);
            row[c] = shares[c] * slope;
            height += shares[c] * value;
            sum += row[c];
            absoluteSum += Math.Abs(row[c]);
        }

        double logHeight = height > 0 ? Math.Log(height) - Decay(nearest) : double.NegativeInfinity;

        // Weights of both signs can sum to 0 or less; the step then keeps to the gradient.
        double divisor = sum > 1e-9 * absoluteSum ? sum : absoluteSum;
        return (logHeight, sum, divisor);
    }

    [MethodImpl(Jit.Hot)]
    private static double Min(ReadOnlySpan<double> values)
    {
        double min = double.MaxValue;
        foreach (double value in values)
            min = Math.Min(min, value);
        return min;
    }

    [MethodImpl(Jit.Inline)]
    private double Decay(double squared) =>
        _kernel.Gamma * (_kernel.Kind == KernelKind.Gaussian ? squared : Math.Sqrt(squared));

    /// <summary>
    /// k, and a multiple of −dk/d(r²), without the nearest center's decay: far from all centers they would vanish.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private (double Value, double Slope) Relative(double squared, double nearest)
    {
        double s = Decay(squared);
        double decay = Math.Exp(Math.Max(Decay(nearest) - s, -300));
        return _kernel.Kind switch
        {
            KernelKind.Gaussian => (decay, decay),
            KernelKind.Laplacian => (decay, decay / Math.Max(s, Tolerance)),
            KernelKind.Matern32 => ((1 + s) * decay, decay),
            KernelKind.Matern52 => ((1 + s + s * s / 3) * decay, (1 + s) * decay),
            _ => throw _kernel.Kind.Unsupported(),
        };
    }
}
