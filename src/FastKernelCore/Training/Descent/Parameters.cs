namespace FastKernelCore;

/// <summary>
/// One number for each parameter of an expansion: its value, its gradient, or one of Adam's averages.
/// </summary>
internal sealed class Parameters
{
    private readonly ArraySegment<float> _values;
    private readonly int[] _starts, _lengths;

    public Parameters(ParameterShape shape)
    {
        Shape = shape;
        _lengths =
        [
            Guard.ArrayLength(shape.Vectors, shape.Dimensions), shape.Terms, shape.Centers * shape.Dimensions,
            shape.Outputs * shape.Centers, shape.Outputs, shape.Outputs * shape.Dimensions, shape.Heights,
        ];
        _starts = new int[_lengths.Length + 1];
        for (int part = 0; part < _lengths.Length; part++)
        {
            int padded = Blocking.Blocks(_lengths[part], BlockMath.Dimensions) * BlockMath.Dimensions;
            _starts[part + 1] = _starts[part] + padded;
        }
        _values = Aligned.Allocate<float>(_starts[^1]);
    }

    public enum Part
    {
        Vectors,
        Gates,
        Centers,
        Coefficients,
        Biases,
        Slopes,
        Heights,
    }

    public ParameterShape Shape { get; }

    public Span<float> All => _values;

    public Span<float> Vectors => Exact(Part.Vectors);

    public Span<float> Gates => Exact(Part.Gates);

    public Span<float> Centers => Exact(Part.Centers);

    /// <summary>Outputs × centers.</summary>
    public Span<float> Coefficients => Exact(Part.Coefficients);

    public Span<float> Biases => Exact(Part.Biases);

    /// <summary>Outputs × dimensions.</summary>
    public Span<float> Slopes => Exact(Part.Slopes);

    /// <summary>Those of the <see cref="MonotoneCurves"/>.</summary>
    public Span<float> Heights => Exact(Part.Heights);

    /// <summary>Where a part lies in <see cref="All"/>, with the padding that makes it whole vectors.</summary>
    public Range RangeOf(Part part) => _starts[(int)part].._starts[(int)part + 1];

    private Span<float> Exact(Part part) => _values.AsSpan(_starts[(int)part], _lengths[(int)part]);
}
