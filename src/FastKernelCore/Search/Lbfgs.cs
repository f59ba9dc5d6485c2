using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Limited-memory BFGS with a backtracking line search, a step at a time.</summary>
internal sealed class Lbfgs
{
    private const int History = 16, MaxTrials = 8;

    /// <summary>No coordinate moves farther than this in a step.</summary>
    private const double MaxMove = 1.5;

    /// <summary>The same for a step that knows no curvature yet.</summary>
    private const double FirstMove = 0.2;

    private readonly Func<double[], double[], double> _function;
    private readonly List<(double[] Step, double[] Change, double Curvature)> _pairs = [];
    private double[] _gradient;
    private double[]? _diagonal;

    /// <param name="function">
    /// Gives the value at a point and fills in the gradient. Where it is not finite, the search backs off.
    /// </param>
    /// <param name="start">The first point.</param>
    public Lbfgs(Func<double[], double[], double> function, double[] start)
    {
        _function = function;
        _gradient = new double[start.Length];
        Point = start;
        Reevaluate();
    }

    /// <summary>Where the function was last called.</summary>
    public double[] Point { get; private set; }

    public double Value { get; private set; }

    /// <summary>For a function that has changed a little. Its curvature is taken to be as it was.</summary>
    public void Reevaluate() => Value = _function(Point, _gradient);

    /// <summary>False if no lower point was found.</summary>
    public bool Step()
    {
        double[] direction = Direction();
        double slope = Vectors.Dot<double>(direction, _gradient);
        double longest = direction.Max(Math.Abs);
        if (!(slope < 0) || !double.IsFinite(Value))
            return false;
        double length = _pairs.Count == 0 ? FirstMove / longest : Math.Min(1, MaxMove / longest);
        double[] next = new double[Point.Length], gradient = new double[Point.Length];
        for (int trial = 0; trial < MaxTrials; trial++)
        {
            Point.CopyTo(next, 0);
            Vectors.AddScaled<double>(next, length, direction);
            double value = _function(next, gradient);
            if (value <= Value + 1e-4 * length * slope)
            {
                Remember(next, gradient);
                Point = next;
                Value = value;
                _gradient = gradient;
                return true;
            }

            // The minimum of the parabola through both values, kept away from either end.
            double share = -slope * length / (2 * (value - Value - slope * length));
            length *= double.IsFinite(value) ? Math.Clamp(share, 0.1, 0.5) : 0.25;
        }
        _pairs.Clear();
        _diagonal = null;
        Reevaluate();
        return false;
    }

    private void Remember(double[] next, double[] gradient)
    {
        double[] step = new double[next.Length], change = new double[next.Length];
        Vectors.Subtract(next, Point, step);
        Vectors.Subtract(gradient, _gradient, change);
        double curvature = Vectors.Dot<double>(step, change);
        if (!(curvature > 1e-6 * Math.Sqrt(Vectors.Dot<double>(step, step) * Vectors.Dot<double>(change, change))))
            return;
        if (_pairs.Count == History)
            _pairs.RemoveAt(0);
        _pairs.Add((step, change, curvature));
        Rescale(step, change, curvature);
    }

    /// <summary>
    /// Gilbert and Lemaréchal's diagonal: that of the BFGS update of the last one, scaled to the newest curvature.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Rescale(double[] step, double[] change, double curvature)
    {
        _diagonal ??= [.. Enumerable.Repeat(1.0, step.Length)];
        double[] diagonal = _diagonal;
        double changes = 0, steps = 0;
        for (int i = 0; i < step.Length; i++)
        {
            changes += diagonal[i] * change[i] * change[i];
            steps += step[i] * step[i] / diagonal[i];
        }
        for (int i = 0; i < step.Length; i++)
        {
            double kept = Math.Max(1 - step[i] * step[i] / (diagonal[i] * steps), 1e-3);
            diagonal[i] = curvature / (changes * kept / diagonal[i] + change[i] * change[i]);
        }
    }

    private double[] Direction()
    {
        double[] direction = [.. _gradient], shares = new double[_pairs.Count];
        Vectors.Scale<double>(direction, -1);
        for (int i = _pairs.Count - 1; i >= 0; i--)
        {
            shares[i] = Vectors.Dot<double>(_pairs[i].Step, direction) / _pairs[i].Curvature;
            Vectors.AddScaled<double>(direction, -shares[i], _pairs[i].Change);
        }
        if (_diagonal is not null)
            Vectors.Multiply(direction, _diagonal);
        for (int i = 0; i < _pairs.Count; i++)
        {
            double back = Vectors.Dot<double>(_pairs[i].Change, direction) / _pairs[i].Curvature;
            Vectors.AddScaled<double>(direction, shares[i] - back, _pairs[i].Step);
        }
        return direction;
    }
}
