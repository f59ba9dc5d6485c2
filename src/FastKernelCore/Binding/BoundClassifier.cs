using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A classifier that is bound to one type of input.</summary>
/// <typeparam name="TInput">A record, or the bytes of JSON.</typeparam>
/// <inheritdoc cref="BoundModel" path="/remarks"/>
public class BoundClassifier<TInput> : BoundModel<TInput>
    where TInput : allows ref struct
{
    internal BoundClassifier(Classifier model, CompactEncoder<TInput> encoder)
        : base(model, encoder) => Model = model;

    /// <summary>The model that answers.</summary>
    public Classifier Model { get; }

    /// <summary>The label of the input's class.</summary>
    /// <exception cref="ArgumentException">
    /// A value does not suit its column, a span has the wrong length, or JSON is malformed, too long or lacks a field.
    /// </exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on this input.</exception>
    [MethodImpl(Jit.Loop)]
    public int Predict(in TInput input, Span<CellStatus> cells = default) =>
        Model.Predict(Row(input, stackalloc double[StackValues], cells));

    /// <summary>The name of the input's class.</summary>
    /// <inheritdoc cref="Predict" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public string PredictName(in TInput input, Span<CellStatus> cells = default) =>
        Model.PredictName(Row(input, stackalloc double[StackValues], cells));

    /// <summary>
    /// Writes one score per class, in the order of <see cref="Classifier.Labels"/>. The highest wins.
    /// </summary>
    /// <inheritdoc cref="Predict" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Scores(in TInput input, Span<double> destination, Span<CellStatus> cells = default) =>
        Model.Scores(Row(input, stackalloc double[StackValues], cells), destination);

    /// <summary>Writes one probability per class, in the order of <see cref="Classifier.Labels"/>.</summary>
    /// <exception cref="InvalidOperationException"><see cref="Classifier.HasProbabilities"/> is false.</exception>
    /// <inheritdoc cref="Predict" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Probabilities(in TInput input, Span<double> destination, Span<CellStatus> cells = default) =>
        Model.Probabilities(Row(input, stackalloc double[StackValues], cells), destination);

    /// <summary>Writes the effect of each of <see cref="BoundModel.Columns"/>, and returns the base.</summary>
    /// <inheritdoc cref="Classifier.Explain(CompactRow, Span{double}, int?)" path="/remarks|/exception"/>
    [MethodImpl(Jit.Loop)]
    public double Explain(
        in TInput input, Span<double> effects, int? label = null, Span<CellStatus> cells = default) =>
        Model.Explain(Row(input, stackalloc double[StackValues], cells), effects, label);
}
