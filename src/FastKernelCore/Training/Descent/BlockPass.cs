using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The forward and the backward step on one block of rows, and the memory for them.</summary>
internal sealed class BlockPass(EncodedTable table, ParameterShape shape, MonotoneCurves? curves)
{
    private const int Rows = BlockMath.Rows;

    private readonly BlockMath _math = BlockMath.Instance;
    private readonly Cell[] _cells = new Cell[Rows * shape.Terms];
    private readonly ArraySegment<float> _points = Wide(shape.Dimensions), _pointGradient = Wide(shape.Dimensions);
    private readonly ArraySegment<float> _widePoints = Wide(shape.Dimensions), _kernel = Wide(shape.Centers);
    private readonly ArraySegment<float> _outputs = Wide(shape.Outputs), _outputGradient = Wide(shape.Outputs);
    private readonly ArraySegment<float> _targets = Wide(shape.Outputs), _weights = Wide(1);
    private RowMix? _mix;
    private int _cellCount;

    /// <summary>The rows of the next forward step.</summary>
    public int[] RowNumbers { get; } = new int[Rows];

    /// <summary>Row-major.</summary>
    public ReadOnlySpan<float> Points => _points;

    /// <summary>
    /// Takes the first block of some rows, repeating the last if they are too few, and returns their number.
    /// </summary>
    public int Take(ReadOnlySpan<int> rows)
    {
        rows = rows[..Math.Min(rows.Length, Rows)];
        rows.CopyTo(RowNumbers);
        RowNumbers.AsSpan(rows.Length).Fill(rows[^1]);
        return rows.Length;
    }

    /// <summary>Finds the rows' outputs.</summary>
    /// <param name="terms">Those in use.</param>
    /// <param name="vectors">The table, expanded from its parameters.</param>
    /// <param name="parameters">The centers, coefficients and biases.</param>
    /// <param name="mix">What rows beyond the training rows are made of.</param>
    [MethodImpl(Jit.Hot)]
    public void Forward(ReadOnlySpan<int> terms, ReadOnlySpan<float> vectors, Parameters parameters, RowMix? mix)
    {
        _cellCount = Rows * terms.Length;
        _mix = mix;
        table.Load(RowNumbers, terms, mix, _cells);
        _math.Gather(_cells.AsSpan(0, _cellCount), vectors, _points);
        _math.Gaussians(_points, parameters.Centers, _widePoints, _kernel);
        for (int output = 0; output < shape.Outputs; output++)
            _outputs.AsSpan(output * Rows, Rows).Fill(parameters.Biases[output]);
        _math.AddProduct(parameters.Coefficients, transposed: false, _kernel, Rows, _outputs);
        _math.AddProduct(parameters.Slopes, transposed: false, _widePoints, Rows, _outputs);
        curves?.Forward(RowNumbers, mix!, parameters.Heights, _outputs);
    }

    /// <summary>Adds a multiple of one row's outputs.</summary>
    [MethodImpl(Jit.Inline)]
    public void AddOutputs(int row, float factor, Span<float> sums)
    {
        ReadOnlySpan<float> outputs = _outputs;
        for (int output = 0; output < sums.Length; output++)
            sums[output] += factor * outputs[output * Rows + row];
    }

    /// <summary>
    /// Adds the gradient of the last forward step's loss. Its vectors get that by the expanded table.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Backward(Objective objective, Targets targets, Parameters parameters, Parameters gradient)
    {
        Span<float> wideTargets = _targets, weights = _weights, outputGradient = _outputGradient;
        for (int i = 0; i < Rows; i++)
        {
            ReadOnlySpan<float> own = targets.Row(RowNumbers[i]);
            for (int output = 0; output < own.Length; output++)
                wideTargets[output * Rows + i] = own[output];
            weights[i] = targets.Weights[RowNumbers[i]];
        }

        objective.Gradient(_outputs, wideTargets, weights, outputGradient);
        curves?.Backward(RowNumbers, _mix!, outputGradient, gradient.Heights);
        weights.Fill(1);
        _math.AddDots(outputGradient, weights, gradient.Biases);
        _math.AddDots(outputGradient, _kernel, gradient.Coefficients);
        _math.AddDots(outputGradient, _widePoints, gradient.Slopes);
        _math.GaussianGradients(
            parameters.Coefficients, outputGradient, _kernel, _points, parameters.Centers, _pointGradient,
            gradient.Centers);
        _math.AddProduct(outputGradient, transposed: true, parameters.Slopes, shape.Dimensions, _pointGradient);
        _math.Scatter(_cells.AsSpan(0, _cellCount), _pointGradient, gradient.Vectors);
    }

    private static ArraySegment<float> Wide(int rows) => Aligned.Allocate<float>((long)rows * Rows);
}
