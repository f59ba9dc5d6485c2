using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>What a bound classifier and a bound regressor share: the way from an input to a row.</summary>
/// <typeparam name="TInput">A record, or the bytes of JSON.</typeparam>
public abstract class BoundModel<TInput> : BoundModel
    where TInput : allows ref struct
{
    /// <summary>A wider row goes to a buffer that each thread keeps.</summary>
    private const int MaxStackValues = 1024;

    private readonly CompactEncoder<TInput> _encoder;
    private readonly RowWatch _watch;
    private readonly int _width;

    private protected BoundModel(Model model, CompactEncoder<TInput> encoder)
        : base(model)
    {
        _encoder = encoder;
        _watch = new RowWatch(model, Schema);
        _width = Columns.Count;
        StackValues = _width <= MaxStackValues ? _width : 0;
    }

    internal override bool ReadsJson => _encoder is JsonEncoder;

    /// <summary>What a caller of <see cref="Row"/> takes from its stack.</summary>
    private protected int StackValues { get; }

    /// <summary>
    /// Writes the input's <see cref="CompactRow"/>: a value for each of <see cref="BoundModel.Columns"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The input does not suit the model, or the row has another length.
    /// </exception>
    public void Encode(in TInput input, Span<double> row)
    {
        Guard.Length(row.Length, _width, nameof(row));
        _encoder.Encode(input, row);
    }

    /// <summary>Encodes and watches an input, and gives the row that the model scores.</summary>
    [MethodImpl(Jit.Inline)]
    private protected CompactRow Row(scoped in TInput input, Span<double> stack, scoped Span<CellStatus> cells)
    {
        Span<double> row = stack.IsEmpty ? Scratch<CellStatus>.Doubles(_width) : stack;
        _encoder.Encode(input, row);
        if (!cells.IsEmpty || !_watch.IsUsual(row))
            _watch.Describe(row, cells, Counts);
        return new CompactRow(row);
    }
}
