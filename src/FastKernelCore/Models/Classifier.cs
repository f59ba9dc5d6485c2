using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Predicts a row's class: the one with the highest score.</summary>
/// <inheritdoc cref="Model" path="/remarks"/>
public sealed partial class Classifier : Model
{
    private readonly int[] _labels;
    private readonly string[] _names;

    internal Classifier(
        ScoringPipeline pipeline, Coding coding, int[] labels, string[] names, FitReport report,
        OrderedVote? vote = null)
        : base(pipeline, report)
    {
        Guard.Room(labels.Length, 2, nameof(labels));
        Guard.Length(names.Length, labels.Length, nameof(names));
        Code = new OutputCode(coding, labels.Length);
        Guard.Length(pipeline.Intercepts.Length, Code.Outputs, nameof(pipeline));
        _labels = labels;
        _names = names;
        Labels = labels.AsReadOnly();
        ClassNames = names.AsReadOnly();
        Vote = vote;
    }

    /// <summary>
    /// The labels of the training rows, ascending. Classes that were given as text are labelled 0, 1, 2, ….
    /// </summary>
    public IReadOnlyList<int> Labels { get; }

    /// <summary>Each class as text, in the order of <see cref="Labels"/>.</summary>
    public IReadOnlyList<string> ClassNames { get; }

    /// <summary>How the classes were split into two-class problems.</summary>
    public Coding Coding => Code.Coding;

    /// <summary>Whether the model is calibrated, as every tuned or learned one is.</summary>
    public bool HasProbabilities => Safeguards.Calibration is not null;

    /// <summary>The number of two-class problems, each of which has a decision value.</summary>
    public int DecisionCount => AnswerLength;

    internal OutputCode Code { get; }

    /// <summary>The rule that replaces the code's own, in a model from LIBSVM.</summary>
    internal OrderedVote? Vote { get; }

    internal override int AnswerLength => Pipeline.Intercepts.Length;

    private Calibration RequiredCalibration => Used(Safeguards.Calibration)
        ?? throw new InvalidOperationException(
            $"This model has no calibration, so it gives no probabilities. {Safeguards.HowToGet}");

    /// <summary>Loads a classifier, and refuses a model of another kind. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Classifier Load(string path) => ModelFile.Load<Classifier>(path);

    /// <summary>Loads a classifier from the rest of a stream, which stays open. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Classifier Load(Stream stream) => ModelFile.Load<Classifier>(stream);

    /// <inheritdoc/>
    public override Classifier WithSchema(Schema schema) => Copy<Classifier>(schema);

    /// <inheritdoc/>
    public override Classifier ToSingle(Rows sample, double tolerance = 1e-4) =>
        InSingle<Classifier>(sample, tolerance);

    /// <summary>The label of one row's class. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">The row has another length, or a value that is not finite.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on this row.</exception>
    [MethodImpl(Jit.Loop)]
    public int Predict(ReadOnlySpan<double> row) => _labels[Best(row)];

    /// <inheritdoc cref="Predict(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public int Predict(ReadOnlySpan<float> row) => _labels[Best(row)];

    /// <summary>The name of one row's class. Allocates nothing.</summary>
    /// <inheritdoc cref="Predict(ReadOnlySpan{double})" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public string PredictName(ReadOnlySpan<double> row) => _names[Best(row)];

    /// <inheritdoc cref="PredictName(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public string PredictName(ReadOnlySpan<float> row) => _names[Best(row)];

    /// <summary>Writes the label of each of one or more row-major rows. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or a value is not finite.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    [MethodImpl(Jit.Loop)]
    public void Predict(ReadOnlySpan<double> rows, Span<int> destination) => Decide(rows, destination, _labels);

    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{int})"/>
    [MethodImpl(Jit.Loop)]
    public void Predict(ReadOnlySpan<float> rows, Span<int> destination) => Decide(rows, destination, _labels);

    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{int})"/>
    public void Predict(Rows rows, Span<int> destination) => Predict(ValuesOf(rows), destination);

    /// <summary>A new array with the label of each row.</summary>
    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{int})" path="/exception"/>
    public int[] Predict(Rows rows)
    {
        int[] labels = new int[rows.Count];
        Predict(rows, labels);
        return labels;
    }

    /// <summary>
    /// Writes one score per class, in the order of <see cref="Labels"/>, for each row. Allocates nothing.
    /// </summary>
    /// <remarks>
    /// Scores are not <see cref="Probabilities(Rows)"/>. Two classes get −f and f, for the decision value f.
    /// One-versus-one gives the votes, plus less than ⅓ for the margins (in a model from LIBSVM, for its order of the
    /// classes). One-versus-rest gives the decision values, and minimum output codes their product with each code.
    /// A default model's decision values are logits, plus the logs of any class weights.
    /// </remarks>
    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{int})" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Scores(ReadOnlySpan<double> rows, Span<double> destination) => Decode(rows, destination);

    /// <inheritdoc cref="Scores(ReadOnlySpan{double}, Span{double})"/>
    [MethodImpl(Jit.Loop)]
    public void Scores(ReadOnlySpan<float> rows, Span<double> destination) => Decode(rows, destination);

    /// <inheritdoc cref="Scores(ReadOnlySpan{double}, Span{double})"/>
    public void Scores(Rows rows, Span<double> destination) => Scores(ValuesOf(rows), destination);

    /// <summary>A new array with one score per class for each row, row after row.</summary>
    /// <inheritdoc cref="Scores(ReadOnlySpan{double}, Span{double})" path="/remarks|/exception"/>
    public double[] Scores(Rows rows)
    {
        double[] scores = new double[Guard.ArrayLength(rows.Count, _labels.Length)];
        Scores(rows, scores);
        return scores;
    }

    /// <summary>
    /// Writes <see cref="DecisionCount"/> values for each of one or more row-major rows. Allocates nothing.
    /// </summary>
    /// <remarks>
    /// One-versus-one takes the pairs of <see cref="Labels"/> in the order (0, 1), (0, 2), …, (1, 2), …, and a
    /// value is positive for the second class of its pair.
    /// </remarks>
    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{int})" path="/exception"/>
    public void DecisionValues(ReadOnlySpan<double> rows, Span<double> destination) => Answer(rows, destination);

    /// <summary>A new array with <see cref="DecisionCount"/> values for each row, row after row.</summary>
    /// <inheritdoc cref="DecisionValues(ReadOnlySpan{double}, Span{double})" path="/remarks|/exception"/>
    public double[] DecisionValues(Rows rows)
    {
        double[] values = new double[Guard.ArrayLength(rows.Count, DecisionCount)];
        DecisionValues(ValuesOf(rows), values);
        return values;
    }

    /// <summary>
    /// Writes one probability per class, in the order of <see cref="Labels"/>, for each row. Allocates nothing.
    /// </summary>
    /// <remarks>
    /// They are calibrated on held-out rows, without class weights. A default model's label is the likeliest class
    /// unless it has class weights. In other models the label follows the scores, which can differ in a close call.
    /// </remarks>
    /// <exception cref="InvalidOperationException"><see cref="HasProbabilities"/> is false.</exception>
    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{int})" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Probabilities(ReadOnlySpan<double> rows, Span<double> destination) => Calibrate(rows, destination);

    /// <inheritdoc cref="Probabilities(ReadOnlySpan{double}, Span{double})"/>
    [MethodImpl(Jit.Loop)]
    public void Probabilities(ReadOnlySpan<float> rows, Span<double> destination) => Calibrate(rows, destination);

    /// <inheritdoc cref="Probabilities(ReadOnlySpan{double}, Span{double})"/>
    public void Probabilities(Rows rows, Span<double> destination) => Probabilities(ValuesOf(rows), destination);

    /// <summary>A new array with one probability per class for each row, row after row.</summary>
    /// <inheritdoc cref="Probabilities(ReadOnlySpan{double}, Span{double})" path="/remarks|/exception"/>
    public double[] Probabilities(Rows rows)
    {
        double[] probabilities = new double[Guard.ArrayLength(rows.Count, _labels.Length)];
        Probabilities(rows, probabilities);
        return probabilities;
    }

    internal override void Answer(ReadOnlySpan<double> rows, Span<double> destination) =>
        OutputCopier.Score(Pipeline, rows, destination, AnswerLength);

    private protected override void Exercise(double[] rows, float[] singleRows, int count)
    {
        Predict(rows, new int[count]);
        Predict(singleRows, new int[count]);
        Scores(rows, new double[count * _labels.Length]);
        Scores(singleRows, new double[count * _labels.Length]);
        if (HasProbabilities)
        {
            Probabilities(rows, new double[count * _labels.Length]);
            Probabilities(singleRows, new double[count * _labels.Length]);
        }
        if (count == 1)
        {
            Predict(rows);
            Predict(singleRows);
            PredictName(rows);
            PredictName(singleRows);
        }
    }

    [MethodImpl(Jit.Inline)]
    private int Best<TInput>(ReadOnlySpan<TInput> row)
        where TInput : unmanaged, IFloatingPointIeee754<TInput> =>
        _labels.Length == 2 && Pipeline.TryOneOutput(row, out double margin) && margin != 0
            ? Side(margin)
            : BestChecked(row);

    [MethodImpl(Jit.Inline)]
    private static int Side(double margin) => margin > 0 ? 1 : 0;

    [MethodImpl(Jit.Loop)]
    private int BestChecked<TInput>(ReadOnlySpan<TInput> row)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Guard.Length(row.Length, Features, nameof(row));
        int best = 0;
        Decide(row, new Span<int>(ref best), labels: null);
        return best;
    }

    [MethodImpl(Jit.Inline)]
    private void Decide<TInput>(ReadOnlySpan<TInput> rows, Span<int> destination, int[]? labels)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Pipeline.Check(rows, destination, 1);
        var reader = new Decoder(Code, Vote, scores: [], best: destination, labels);
        Pipeline.Score(rows, AnswerLength, 2 * _labels.Length, ref reader);
    }

    [MethodImpl(Jit.Inline)]
    private void Decode<TInput>(ReadOnlySpan<TInput> rows, Span<double> destination)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Pipeline.Check(rows, destination, _labels.Length);
        var reader = new Decoder(Code, Vote, scores: destination, best: [], labels: null);
        Pipeline.Score(rows, AnswerLength, 2 * _labels.Length, ref reader);
    }

    [MethodImpl(Jit.Inline)]
    private void Calibrate<TInput>(ReadOnlySpan<TInput> rows, Span<double> destination)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Calibration calibration = RequiredCalibration;
        Pipeline.Check(rows, destination, _labels.Length);
        var reader = new Calibrator(Code, calibration, destination);
        Pipeline.Score(rows, AnswerLength, calibration.SpareLength(Code), ref reader);
    }

    private readonly ref struct Calibrator(OutputCode code, Calibration calibration, Span<double> probabilities)
        : IOutputReader
    {
        private readonly Span<double> _probabilities = probabilities;

        [MethodImpl(Jit.Inline)]
        public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            Span<double> ofRow = _probabilities.Slice(row * code.Classes, code.Classes);
            calibration.Apply(code, outputs[..code.Outputs], ofRow, spare: outputs[code.Outputs..]);
        }
    }

    /// <summary>
    /// Fills whichever of <paramref name="scores"/> and <paramref name="best"/> is not empty. The best class is given
    /// by its label, or without labels by its place. It needs spare room for two values for each class.
    /// </summary>
    private readonly ref struct Decoder(
        OutputCode code, OrderedVote? vote, Span<double> scores, Span<int> best, int[]? labels) : IOutputReader
    {
        private readonly Span<double> _scores = scores;
        private readonly Span<int> _best = best;

        [MethodImpl(Jit.Inline)]
        public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            int classes = code.Classes;
            Span<double> scores = _best.IsEmpty ? _scores.Slice(row * classes, classes) : outputs[^classes..];
            if (vote is null)
                code.Decode(outputs, scores, outputs[^(2 * classes)..]);
            else
                vote.Decode(outputs, scores);

            // Finite outputs can still overflow as they are summed.
            if (classes > 2)
                Guard.NoOverflow<double>(scores);
            if (_best.IsEmpty)
                return;
            int place = Vectors.IndexOfMax(scores);
            _best[row] = labels is null ? place : labels[place];
        }
    }
}
