using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The derivatives of a loss by a student's coefficients, slopes and biases, summed over rows.</summary>
internal sealed class HeadDerivatives
{
    private const int Rows = BlockMath.Rows;

    private readonly BlockMath _math = BlockMath.Instance;
    private readonly Student _student;
    private readonly Objective _objective;
    private readonly float[] _centers, _weights;

    // The memory of one block of rows.
    private readonly float[] _points, _features, _weighted, _outputs, _targets, _rowWeights, _slopes, _sums;

    /// <param name="student">Any outputs beyond the objective's take no part.</param>
    /// <param name="objective">The loss.</param>
    /// <param name="withCurvature">Whether to sum each output's own block of the Hessian too.</param>
    public HeadDerivatives(Student student, Objective objective, bool withCurvature)
    {
        _student = student;
        _objective = objective;
        int features = student.Weights.Columns, outputs = objective.Outputs;
        _centers = Array.ConvertAll(student.Centers.Values, value => (float)value);
        _weights = Array.ConvertAll(student.Weights.Values[..(outputs * features)], value => (float)value);
        _points = new float[Rows * student.Map.Dimensions];
        _features = new float[features * Rows];
        _features.AsSpan(^Rows).Fill(1);
        _weighted = new float[features * Rows];
        _outputs = new float[outputs * Rows];
        _targets = new float[outputs * Rows];
        _slopes = new float[outputs * Rows];
        _rowWeights = new float[Rows];
        _sums = new float[Math.Max(outputs, features) * features];
        Gradient = new double[outputs * features + 1];
        Curvatures = withCurvature ? [.. Enumerable.Range(0, outputs).Select(_ => new Matrix(features, features))] : [];
    }

    /// <summary>Output after output, and last the rows' total weight.</summary>
    public double[] Gradient { get; }

    public Matrix[] Curvatures { get; }

    /// <param name="rows">Compact rows.</param>
    /// <param name="targets">Theirs.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(Rows rows, Targets targets)
    {
        for (int top = 0; top < rows.Count; top += Rows)
        {
            Load(rows, targets, top);
            int kernelLength = _student.Centers.Rows * Rows;
            Span<float> kernel = _features.AsSpan(0, kernelLength);
            _math.Gaussians(_points, _centers, widePoints: _features.AsSpan(kernelLength..^Rows), kernel);
            Array.Clear(_outputs);
            _math.AddProduct(_weights, transposed: false, _features, Rows, _outputs);
            _objective.Gradient(_outputs, _targets, _rowWeights, _slopes);
            AddDots(_slopes, Gradient.AsSpan(..^1));
            if (Curvatures.Length > 0)
                AddCurvatures();
        }
    }

    private void Load(Rows rows, Targets targets, int top)
    {
        int count = Math.Min(Rows, rows.Count - top), dimensions = _student.Map.Dimensions;
        Array.Clear(_rowWeights);
        for (int i = 0; i < count; i++)
        {
            _student.Map.Store.EmbedCompact(rows[top + i], _points.AsSpan(i * dimensions, dimensions));
            _rowWeights[i] = targets.Weights[top + i];
            Gradient[^1] += _rowWeights[i];
            for (int output = 0; output < targets.Outputs; output++)
                _targets[output * Rows + i] = targets.Row(top + i)[output];
        }
    }

    private void AddCurvatures()
    {
        _objective.Curvature(_outputs, _rowWeights, _slopes);
        for (int output = 0; output < Curvatures.Length; output++)
        {
            for (int i = 0; i < _weighted.Length; i++)
                _weighted[i] = _features[i] * _slopes[output * Rows + i % Rows];
            AddDots(_weighted, Curvatures[output].Values);
        }
    }

    /// <summary>Only one block is summed in float.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddDots(float[] left, Span<double> totals)
    {
        Span<float> sums = _sums.AsSpan(0, totals.Length);
        sums.Clear();
        _math.AddDots(left, _features, sums);
        for (int i = 0; i < totals.Length; i++)
            totals[i] += sums[i];
    }
}
