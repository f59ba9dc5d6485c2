using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// A fitted, immutable model: a <see cref="Classifier"/>, a <see cref="Regressor"/> or a <see cref="Projection"/>.
/// </summary>
/// <remarks>
/// Scoring takes raw features and runs on the caller's thread, with no lock, native library or allocation, so any
/// number of threads can share a model. (A thread's first call with very wide rows, over 750 values in a batch or 2,000
/// alone, sizes a buffer that it then keeps.) A row gives the same bits alone and in a batch.
/// </remarks>
public abstract partial class Model
{
    private IReadOnlyList<string>? _columns;

    private protected Model(ScoringPipeline pipeline, FitReport report)
    {
        Pipeline = pipeline;
        Report = report;
        ChooseCompactPath();
    }

    /// <summary>The names of the input columns, in the order of a <see cref="CompactRow"/> and of effects.</summary>
    /// <remarks>Without a schema they are the features' numbers, from 1. The first use allocates.</remarks>
    public IReadOnlyList<string> Columns => _columns ??= Schema is null
        ? [.. Enumerable.Range(1, Features).Select(number => number.ToString(CultureInfo.InvariantCulture))]
        : [.. Schema.Inputs.Select(column => column.Name)];

    /// <summary>The number of values in a row of features, which has a 0/1 place for each category.</summary>
    public int Features => Pipeline.Features;

    /// <summary>The number of centers, which scoring time grows with.</summary>
    public int Centers => Pipeline.Centers.Count;

    /// <summary>The kernel, which acts on scaled features, or on those that the fit has learned.</summary>
    public Kernel Kernel => Pipeline.Kernel;

    /// <summary>The arithmetic that this model scores in.</summary>
    public Precision Precision => Pipeline.Precision;

    /// <summary>How this model was fitted.</summary>
    public FitReport Report { get; private set; }

    /// <summary>The columns that the features came from, if the model was given them.</summary>
    public Schema? Schema { get; private set; }

    internal ScoringPipeline Pipeline { get; private set; }

    internal Safeguards Safeguards { get; private set; } = new();

    /// <summary>The values that <see cref="Answer"/> gives for a row.</summary>
    internal abstract int AnswerLength { get; }

    /// <summary>
    /// Whether probabilities or intervals were asked for, so that a host knows what a reload must keep.
    /// </summary>
    internal bool CalibrationWasUsed { get; set; }

    /// <summary>
    /// Loads a model of any kind. Every length is checked against the file before memory is allocated for it.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file is no model, is cut short or damaged, or is of a newer version.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">Reading the file is not allowed.</exception>
    public static Model Load(string path) => ModelFile.Load<Model>(path);

    /// <summary>Loads a model from the rest of a stream, which stays open. Allocates.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static Model Load(Stream stream) => ModelFile.Load<Model>(stream);

    /// <summary>
    /// Saves through a temporary file that is flushed and then renamed: an existing file is whole or wholly replaced.
    /// Allocates.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">Writing in its folder is not allowed.</exception>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the model file to a stream, which stays open. Allocates.</summary>
    /// <exception cref="IOException">The stream cannot be written.</exception>
    public void Save(Stream stream) => ModelFile.Describe(this).Write(stream);

    /// <summary>A copy of the centers, in the units of the raw features.</summary>
    /// <remarks>
    /// A learned center lies in the learned space, and is given as the row within the training range that maps nearest
    /// to it. A feature that the model does not use has its median there.
    /// </remarks>
    public Rows GetCenters() => Pipeline.Map.Undo(Pipeline.Centers);

    /// <summary>A copy of the learned curve of each feature that the model uses; empty if it learned none.</summary>
    /// <remarks>
    /// A default model gives, for each column of numbers, the distance that its vector has travelled.
    /// </remarks>
    public IReadOnlyList<FeatureCurve> GetCurves() =>
        [.. Pipeline.Map.Curves(Kernel.Sigma ?? 1).OrderBy(curve => curve.Feature)];

    /// <summary>
    /// The first feature of a row that lies far outside the training range, or −1. Allocates nothing.
    /// </summary>
    /// <remarks>
    /// Far is beyond the range by twice its width. A model that was not tuned knows no range; if it standardises, far
    /// is 30 deviations from the mean.
    /// </remarks>
    /// <exception cref="ArgumentException">The row has another length.</exception>
    public int IndexOutsideRange(ReadOnlySpan<double> row) => RangeCheck.FirstFar(this, row);

    /// <inheritdoc cref="IndexOutsideRange(ReadOnlySpan{double})"/>
    public int IndexOutsideRange(ReadOnlySpan<float> row) => RangeCheck.FirstFar(this, row);

    /// <summary>
    /// A warning for each of up to five features in which a row lies far outside the training range. Allocates.
    /// </summary>
    /// <param name="rows">Raw rows.</param>
    /// <param name="firstRow">The number of the first, counted from 0, if they are part of a larger table.</param>
    /// <exception cref="ArgumentException">The rows have other columns.</exception>
    public IReadOnlyList<ModelWarning> CheckRanges(Rows rows, long firstRow = 0) =>
        RangeCheck.Warnings(this, rows, firstRow);

    /// <summary>A copy that keeps <paramref name="schema"/>, so that it can score records by column name.</summary>
    /// <remarks>Allocates one small object; the copy shares this model's arrays.</remarks>
    /// <exception cref="ArgumentException">The schema gives another number of features.</exception>
    public abstract Model WithSchema(Schema schema);

    /// <summary>
    /// A copy that scores in single precision, if that is accurate enough on <paramref name="sample"/>.
    /// </summary>
    /// <remarks>
    /// The error is the largest change of any output, over that output's largest deviation from its mean on the sample.
    /// The coefficients of a lightly regularised model cancel, so it can be large. The report keeps it.
    /// A default model scores in single precision as it is, so its copy gives the same answers.
    /// Allocates the new model, and both models' outputs for the sample.
    /// </remarks>
    /// <param name="sample">Raw rows like those that will be scored.</param>
    /// <param name="tolerance">The largest error to accept.</param>
    /// <exception cref="ArithmeticException">The error is above the tolerance.</exception>
    /// <exception cref="ArgumentException">
    /// The sample is empty, has other columns, or a value that is not finite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The model was converted already.</exception>
    public abstract Model ToSingle(Rows sample, double tolerance = 1e-4);

    /// <summary>
    /// Compiles every way to score or explain rows, so that the first real call is as fast as the rest. Allocates.
    /// </summary>
    public void WarmUp()
    {
        WarmUpOn(Pipeline.Map.Undo(Pipeline.Centers.Slice(0, 1)).Values.ToArray());

        // Shares of categories, which a filled gap has in place of 0 and 1, take a path of their own.
        if (Pipeline.Map is ColumnMap)
            WarmUpOn([.. Enumerable.Repeat(0.5, Features)]);
    }

    internal TModel Copy<TModel>(
        Schema? schema = null, FitReport? report = null, ScoringPipeline? pipeline = null,
        Safeguards? safeguards = null)
        where TModel : Model
    {
        if (schema is not null && schema.Features != Features)
        {
            throw new ArgumentException(
                $"The schema gives {schema.Features} features, but the model takes {Features}.", nameof(schema));
        }
        var copy = (TModel)MemberwiseClone();
        copy._columns = null;
        copy.Schema = schema ?? Schema;
        copy.Report = report ?? Report;
        copy.Pipeline = (pipeline ?? Pipeline).WithNamesOf(copy.Schema);
        copy.Safeguards = safeguards ?? Safeguards;
        copy.ChooseCompactPath();
        return copy;
    }

    /// <summary>Notes a calibration's use. It writes once, so that threads do not fight for the cache line.</summary>
    private protected T? Used<T>(T? calibration)
        where T : class
    {
        if (calibration is not null && !CalibrationWasUsed)
            CalibrationWasUsed = true;
        return calibration;
    }

    /// <summary>The continuous values behind this model's answers.</summary>
    internal abstract void Answer(ReadOnlySpan<double> rows, Span<double> destination);

    /// <summary>Calls every public scoring method.</summary>
    private protected abstract void Exercise(double[] rows, float[] singleRows, int count);

    /// <summary>The same for those that take a compact row.</summary>
    private protected virtual void Exercise(CompactRow row)
    {
    }

    /// <summary>Calls the public methods that explain one row, if the model has any.</summary>
    private protected virtual void ExerciseEffects(double[] wide, CompactRow compact, double[] effects)
    {
    }

    private protected ReadOnlySpan<double> ValuesOf(Rows rows)
    {
        if (rows.Columns == Features)
            return rows.Values.Span;
        string message = $"The rows have {rows.Columns} columns, but the model takes {Features}.";
        throw new ArgumentException(message, nameof(rows));
    }

    private protected TModel InSingle<TModel>(Rows sample, double tolerance)
        where TModel : Model
    {
        TableGuard.Fittable(sample, nameof(sample), Schema?.FeatureNames, Pipeline.KnowsGaps);
        Guard.Positive(tolerance, nameof(tolerance));

        // A default model is single from its fit. Programs that convert every new model must still work with it.
        if (Precision == Precision.Single && Pipeline.Fused is null)
            throw new InvalidOperationException("The model is already in single precision.");
        var rounding = Rounding.Of(this, ValuesOf(sample));
        return rounding.Largest <= tolerance ? (TModel)rounding.Model : throw rounding.Refusal(tolerance);
    }

    private void WarmUpOn(double[] wide)
    {
        // One row, and more rows than a tile holds, take loops of their own.
        foreach (int count in (int[])[1, Blocking.TileRows + 1])
        {
            double[] rows = [.. Enumerable.Repeat(wide, count).SelectMany(row => row)];
            float[] singleRows = [.. rows.Select(value => (float)Math.Clamp(value, float.MinValue, float.MaxValue))];
            Exercise(rows, singleRows, count);
        }

        var dense = new CompactRow(new double[Inputs]);
        var sparse = new CompactRow(columns: [], values: []);
        Exercise(dense);
        Exercise(sparse);
        try
        {
            ExerciseEffects(wide, dense, new double[Inputs]);
            ExerciseEffects(wide, sparse, new double[Inputs]);
        }
        catch (OverflowException)
        {
            // A polynomial's gradient can overflow where its value does not. Such a model still scores.
        }
    }
}
