using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Least squares with an L1 and an L2 penalty, by coordinate descent. Each solve starts from the one before.
/// </summary>
internal sealed class ElasticNet
{
    private const int MaxSweeps = 30;

    /// <summary>A solve ends once a sweep lowers the squared error by less than this share of the targets'.</summary>
    private const double Tolerance = 1e-4;

    private readonly SparseColumn[] _columns;
    private readonly double[] _target, _rowWeights, _residuals, _squares, _sums;
    private readonly double _totalWeight, _totalSquares;

    /// <param name="columns">Finite values.</param>
    /// <param name="target">One for each row.</param>
    /// <param name="rowWeights">A row with the weight 0 is held out, and still gets a score.</param>
    public ElasticNet(SparseColumn[] columns, double[] target, double[] rowWeights)
    {
        _columns = columns;
        _target = target;
        _rowWeights = rowWeights;
        _totalWeight = Vectors.Sum(rowWeights);
        _residuals = [.. target];
        _totalSquares = target.Select((value, row) => rowWeights[row] * value * value).Sum();
        _sums = Array.ConvertAll(columns, column => Dot(column, rowWeights, power: 1));
        _squares =
            [.. columns.Select((column, j) => Dot(column, rowWeights, power: 2) - _sums[j] * _sums[j] / _totalWeight)];
        Weights = new double[columns.Length];
    }

    public double[] Weights { get; }

    /// <summary>The L1 penalty above which every weight is 0, for each unit of row weight.</summary>
    public double MaxLasso()
    {
        double mean = MeanResidual();
        return _columns.Select((column, j) => Math.Abs(WeightedDot(column) - mean * _sums[j])).Max() / _totalWeight;
    }

    /// <summary>The sum of the columns' variances: an L2 penalty this large leaves next to nothing.</summary>
    public double TotalVariance() => Vectors.Sum(_squares) / _totalWeight;

    /// <summary>Each row's fitted value, the held-out rows' too.</summary>
    public double[] Scores()
    {
        double mean = MeanResidual();
        return [.. _target.Select((value, row) => value - _residuals[row] + mean)];
    }

    /// <summary>Minimises half the mean squared error + lasso × Σ |w| + ridge × ½ Σ w².</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(double lasso, double ridge, CancellationToken cancellation)
    {
        // The intercept is the residuals' mean. It is kept apart, so that a step touches only its own column's rows.
        double mean = MeanResidual();
        double gain = double.PositiveInfinity;
        for (int sweep = 0; sweep < MaxSweeps && gain > Tolerance * _totalSquares; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            gain = 0;
            for (int j = 0; j < _columns.Length; j++)
            {
                double pull = WeightedDot(_columns[j]) - mean * _sums[j] + _squares[j] * Weights[j];
                double curvature = _squares[j] + ridge * _totalWeight + 1e-12;
                double weight = Math.CopySign(Math.Max(Math.Abs(pull) - lasso * _totalWeight, 0), pull) / curvature;
                double change = weight - Weights[j];
                if (change == 0)
                    continue;
                Weights[j] = weight;
                Subtract(_columns[j], change);
                mean -= change * _sums[j] / _totalWeight;
                gain += curvature * change * change;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double Dot(SparseColumn column, double[] weights, int power)
    {
        double sum = 0;
        for (int cell = 0; cell < column.Values.Length; cell++)
        {
            double value = column.Values[cell];
            sum += weights[column.Rows?[cell] ?? cell] * (power == 2 ? value * value : value);
        }
        return sum;
    }

    private double MeanResidual() => Vectors.Dot<double>(_rowWeights, _residuals) / _totalWeight;

    [MethodImpl(Jit.Inline)]
    private double WeightedDot(SparseColumn column)
    {
        double[] values = column.Values, weights = _rowWeights, residuals = _residuals;
        if (column.Rows is not { } rows)
            return Vectors.WeightedDot(values, weights, residuals);
        double sum = 0;
        for (int cell = 0; cell < rows.Length; cell++)
            sum += values[cell] * weights[rows[cell]] * residuals[rows[cell]];
        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private void Subtract(SparseColumn column, double factor)
    {
        if (column.Rows is not { } rows)
        {
            Vectors.AddScaled<double>(_residuals, -factor, column.Values);
            return;
        }
        for (int cell = 0; cell < rows.Length; cell++)
            _residuals[rows[cell]] -= factor * column.Values[cell];
    }
}
