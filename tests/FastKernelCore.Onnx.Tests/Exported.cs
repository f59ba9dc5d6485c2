using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace FastKernelCore.Onnx.Tests;

/// <summary>A model's export, loaded into ONNX Runtime with all of its optimisations.</summary>
public sealed class Exported : IDisposable
{
    private readonly Model _model;

    static Exported() => OrtEnv.Instance().DisableTelemetryEvents();

    public Exported(Model model)
    {
        using var file = new MemoryStream();
        model.SaveOnnx(file);
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        (_model, Session) = (model, new InferenceSession(file.ToArray(), options));
        Length = file.Length;
    }

    public long Length { get; }

    public InferenceSession Session { get; }

    public T[] Run<T>(string output, Rows rows)
    {
        var input = new DenseTensor<double>(rows.Values.ToArray(), [rows.Count, rows.Columns]);
        using var results = Session.Run([NamedOnnxValue.CreateFromTensor("features", input)], [output]);
        return [.. results[0].AsEnumerable<T>()];
    }

    /// <summary>
    /// Every output that the model has, for <paramref name="given"/>, is the model's for <paramref name="rows"/>.
    /// </summary>
    public void AssertAgrees(Rows rows, double tolerance = 1e-9, Rows? given = null)
    {
        Rows input = given ?? rows;
        void Close(string output, ReadOnlySpan<double> expected) =>
            Check.Close(expected, Run<double>(output, input), tolerance, output);

        Assert.Equal(Enumerable.Repeat(true, rows.Count), Run<bool>("valid", input));
        if (_model is Regressor regressor)
            Close("prediction", regressor.Predict(rows));
        if (_model is Classifier classifier)
        {
            Assert.Equal(classifier.Predict(rows).Select(label => (long)label), Run<long>("label", input));
            Assert.Equal(
                Enumerable.Range(0, rows.Count).Select(i => classifier.PredictName(rows[i])), Run<string>("class", input));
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

    public void Dispose() => Session.Dispose();
}
