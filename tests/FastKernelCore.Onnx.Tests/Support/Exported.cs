using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace FastKernelCore.Onnx.Tests;

/// <summary>A model's export, loaded into ONNX Runtime with all of its optimisations.</summary>
public sealed class Exported : IDisposable
{
    private readonly Model _model;

    static Exported() => OrtEnv.Instance().DisableTelemetryEvents();

    public Exported(Model model, OnnxInput input = OnnxInput.Features)
    {
        using var file = new MemoryStream();
        model.SaveOnnx(file, input);
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        _model = model;
        Session = new InferenceSession(file.ToArray(), options);
        Length = file.Length;
    }

    public long Length { get; }

    public InferenceSession Session { get; }

    public T[] Run<T>(string output, Rows rows) => Run<T>(output, Features(rows));

    /// <summary>For an array of doubles or of strings for each column.</summary>
    public T[] Run<T>(string output, Array[] columns) => Run<T>(output, Named(columns));

    /// <summary>
    /// Every output that the model has, for <paramref name="given"/>, is the model's for <paramref name="rows"/>.
    /// </summary>
    public void AssertAgrees(Rows rows, double tolerance = 1e-9, Rows? given = null) =>
        AssertAgrees(rows, Features(given ?? rows), tolerance);

    public void AssertAgrees(Rows rows, Array[] columns, double tolerance) =>
        AssertAgrees(rows, Named(columns), tolerance);

    public void Dispose() => Session.Dispose();

    private static NamedOnnxValue[] Features(Rows rows) => [NamedOnnxValue.CreateFromTensor(
        "features", new DenseTensor<double>(rows.Values.ToArray(), [rows.Count, rows.Columns]))];

    private NamedOnnxValue[] Named(Array[] columns) =>
    [
        .. _model.Schema!.Inputs.Zip(columns, (column, values) => values is string[] texts
            ? NamedOnnxValue.CreateFromTensor(column.Name, new DenseTensor<string>(texts, [texts.Length]))
            : NamedOnnxValue.CreateFromTensor(column.Name, new DenseTensor<double>((double[])values, [values.Length]))),
    ];

    private T[] Run<T>(string output, NamedOnnxValue[] inputs)
    {
        using var results = Session.Run(inputs, [Session.OutputNames.Contains(output) ? output : output + "_"]);
        return [.. results[0].AsEnumerable<T>()];
    }

    private void AssertAgrees(Rows rows, NamedOnnxValue[] input, double tolerance)
    {
        void Close(string output, ReadOnlySpan<double> expected) =>
            Check.Close(expected, Run<double>(output, input), tolerance, output);

        Assert.Equal(Enumerable.Repeat(true, rows.Count), Run<bool>("valid", input));
        if (_model is Regressor regressor)
            Close("prediction", regressor.Predict(rows));
        if (_model is Classifier classifier)
        {
            Assert.Equal(classifier.Predict(rows).Select(label => (long)label), Run<long>("label", input));
            IEnumerable<string> names = Enumerable.Range(0, rows.Count).Select(i => classifier.PredictName(rows[i]));
            Assert.Equal(names, Run<string>("class", input));
            Close("scores", classifier.Scores(rows));
            if (classifier.HasProbabilities)
                Close("probabilities", classifier.Probabilities(rows));
        }
        if (_model is Projection projection)
        {
            Close("components", projection.Transform(rows).Values.Span);
            if (projection.HasResidual)
                Close("residual", projection.Residual(rows));
            if (projection.HasNovelty)
                Close("novelty", projection.Novelty(rows));
        }
    }
}
