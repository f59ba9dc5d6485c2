using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A regressor that is bound to one type of input.</summary>
/// <typeparam name="TInput">A record, or the bytes of JSON.</typeparam>
/// <inheritdoc cref="BoundModel" path="/remarks"/>
public class BoundRegressor<TInput> : BoundModel<TInput>
    where TInput : allows ref struct
{
    internal BoundRegressor(Regressor model, CompactEncoder<TInput> encoder)
        : base(model, encoder) => Model = model;

    /// <summary>The model that answers.</summary>
    public Regressor Model { get; }

    /// <summary>The prediction of a model with one target.</summary>
    /// <exception cref="InvalidOperationException">The model has several targets.</exception>
    /// <inheritdoc cref="BoundClassifier{TInput}.Predict" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public double Predict(in TInput input, Span<CellStatus> cells = default) =>
        Model.Predict(Row(input, stackalloc double[StackValues], cells));

    /// <summary>Writes a prediction for each of the model's targets.</summary>
    /// <inheritdoc cref="BoundClassifier{TInput}.Predict" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Predict(in TInput input, Span<double> destination, Span<CellStatus> cells = default) =>
        Model.Predict(Row(input, stackalloc double[StackValues], cells), destination);

    /// <summary>An interval that holds the true value for the share <paramref name="level"/> of new rows.</summary>
    /// <exception cref="InvalidOperationException">The model has several targets, or no intervals.</exception>
    /// <inheritdoc cref="BoundClassifier{TInput}.Predict" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public (double Lower, double Upper) Interval(in TInput input, double level, Span<CellStatus> cells = default) =>
        Model.Interval(Row(input, stackalloc double[StackValues], cells), level);

    /// <summary>The value that the share <paramref name="level"/> of such inputs' true values lie below.</summary>
    /// <inheritdoc cref="Interval" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public double Quantile(in TInput input, double level, Span<CellStatus> cells = default) =>
        Model.Quantile(Row(input, stackalloc double[StackValues], cells), level);

    /// <summary>Writes the effect of each of <see cref="BoundModel.Columns"/>, and returns the base.</summary>
    /// <inheritdoc cref="Regressor.Explain(CompactRow, Span{double}, int)" path="/remarks|/exception"/>
    [MethodImpl(Jit.Loop)]
    public double Explain(in TInput input, Span<double> effects, int target = 0, Span<CellStatus> cells = default) =>
        Model.Explain(Row(input, stackalloc double[StackValues], cells), effects, target);
}
