using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Predicts one or more numbers for a row: y = Aᵀ k(centers, x) + b.</summary>
/// <inheritdoc cref="Model" path="/remarks"/>
public sealed partial class Regressor : Model
{
    internal Regressor(ScoringPipeline pipeline, FitReport report, Response? response = null)
        : base(pipeline, report)
    {
        Response = response;
        Targets = response?.Targets ?? pipeline.Intercepts.Length;
        if (pipeline.Intercepts.Length != 2 * Targets) // Each target may have a second output, for its spread.
            Guard.Length(pipeline.Intercepts.Length, Targets, nameof(pipeline));
    }

    /// <summary>The number of values predicted for a row.</summary>
    public int Targets { get; }

    /// <summary>Whether the model keeps held-out residuals, as every tuned or learned one does.</summary>
    public bool HasIntervals => Safeguards.Residuals is not null;

    /// <summary>A default fit's link and limits; null where the outputs are the predictions.</summary>
    internal Response? Response { get; }

    internal override int AnswerLength => Targets;

    /// <summary>Loads a regressor, and refuses a model of another kind. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Regressor Load(string path) => ModelFile.Load<Regressor>(path);

    /// <summary>Loads a regressor from the rest of a stream, which stays open. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Regressor Load(Stream stream) => ModelFile.Load<Regressor>(stream);

    /// <inheritdoc/>
    public override Regressor WithSchema(Schema schema) => Copy<Regressor>(schema);

    /// <inheritdoc/>
    public override Regressor ToSingle(Rows sample, double tolerance = 1e-4) => InSingle<Regressor>(sample, tolerance);

    /// <summary>The prediction for one row of a model with one target. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">The row has another length, or a value that is not finite.</exception>
    /// <exception cref="InvalidOperationException">The model has several targets.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on this row.</exception>
    [MethodImpl(Jit.Loop)]
    public double Predict(ReadOnlySpan<double> row) => One(row);

    /// <inheritdoc cref="Predict(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public double Predict(ReadOnlySpan<float> row) => One(row);

    /// <summary>
    /// Writes <see cref="Targets"/> predictions for each of one or more row-major rows. Allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">A length is wrong, the spans overlap, or a value is not finite.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    [MethodImpl(Jit.Loop)]
    public void Predict(ReadOnlySpan<double> rows, Span<double> destination) => Many(rows, destination);

    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{double})"/>
    [MethodImpl(Jit.Loop)]
    public void Predict(ReadOnlySpan<float> rows, Span<double> destination) => Many(rows, destination);

    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{double})"/>
    public void Predict(Rows rows, Span<double> destination) => Predict(ValuesOf(rows), destination);

    /// <summary>A new array with <see cref="Targets"/> predictions for each row.</summary>
    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public double[] Predict(Rows rows)
    {
        double[] predictions = new double[Guard.ArrayLength(rows.Count, Targets)];
        Predict(rows, predictions);
        return predictions;
    }

    internal override void Answer(ReadOnlySpan<double> rows, Span<double> destination) => Predict(rows, destination);

    private protected override void Exercise(double[] rows, float[] singleRows, int count)
    {
        double[] predictions = new double[count * Targets];
        Predict(rows, predictions);
        Predict(singleRows, predictions);
        bool hasIntervals = HasIntervals;
        if (count > 1 || Targets > 1)
            return;
        Predict(rows);
        Predict(singleRows);
        if (!hasIntervals)
            return;
        Interval(rows, level: 0.5);
        Interval(singleRows, level: 0.5);
        Quantile(rows, level: 0.5);
        Quantile(new CompactRow(new double[Inputs]), level: 0.5);
    }

    [MethodImpl(Jit.Inline)]
    private double One<TInput>(ReadOnlySpan<TInput> row)
        where TInput : unmanaged, IFloatingPointIeee754<TInput> =>
        Targets == 1 && Pipeline.TryOneOutput(row, out double output) ? Respond(output, 0) : OneChecked(row);

    [MethodImpl(Jit.Inline)]
    private double Respond(double output, int target) => Response is null ? output : Response.Apply(output, target);

    [MethodImpl(Jit.Inline)]
    private void Many<TInput>(ReadOnlySpan<TInput> rows, Span<double> destination)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Pipeline.Check(rows, destination, Targets);
        var reader = new Predictor(this, destination);
        Pipeline.Score(rows, Targets, 0, ref reader);
    }

    private void RequireOneTarget()
    {
        if (Targets != 1)
            throw new InvalidOperationException("The model has several targets; pass a destination for them.");
    }

    [MethodImpl(Jit.Loop)]
    private double OneChecked<TInput>(ReadOnlySpan<TInput> row)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        RequireOneTarget();
        Guard.Length(row.Length, Features, nameof(row));
        double prediction = 0;
        Many(row, new Span<double>(ref prediction));
        return prediction;
    }

    private readonly ref struct Predictor(Regressor model, Span<double> predictions) : IOutputReader
    {
        private readonly Span<double> _predictions = predictions;

        [MethodImpl(Jit.Inline)]
        public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            Span<double> own = _predictions.Slice(row * outputs.Length, outputs.Length);
            for (int target = 0; target < own.Length; target++)
                own[target] = model.Respond(outputs[target], target);
        }
    }
}
