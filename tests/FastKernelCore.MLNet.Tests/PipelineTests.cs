using System.Diagnostics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet.Tests;

public class PipelineTests
{
    private static readonly LsSvmOptions Small = new() { Centers = 12, Effort = Effort.Quick };
    private static readonly LsSvmOptions Given = new() { Kernel = Kernel.Gaussian(1), Cost = 100, Centers = 30 };

    private static readonly Point[] Points = [.. Enumerable.Range(0, 150).Select(i => new Point
    {
        Features = [(1 + i % 3) * MathF.Cos(i), (1 + i % 3) * MathF.Sin(i)],
        Radius = 1 + i % 3,
        IsInner = i % 3 == 0,
        Weight = 1 + i % 5,
    })];

    private static readonly Rows Table = new([.. Points.Select(point => point.Features)]);

    private readonly MLContext _ml = new(seed: 0);

    private IDataView Data => _ml.Data.LoadFromEnumerable(Points);

    [Fact]
    public void A_trainer_promises_only_the_probabilities_that_it_will_give()
    {
        void Fit(LsSvmOptions options) => _ml.BinaryClassification.Trainers.LsSvm("IsInner", options: options)
            .Append(_ml.Transforms.CopyColumns("Copy", "Probability")).Fit(Data);

        Fit(Small);
        var log = new StartWatch();
        Assert.ThrowsAny<ArgumentException>(() => Fit(Given with { Progress = log }));
        Assert.False(log.Started);
    }

    [Fact]
    public void A_binary_trainer_cross_validates_and_gives_the_answers_of_its_model()
    {
        var trainer = _ml.BinaryClassification.Trainers.LsSvm("IsInner", options: Small);
        Assert.All(_ml.BinaryClassification.CrossValidate(Data, trainer, 2, "IsInner"),
            fold => Assert.InRange(fold.Metrics.Accuracy, 0.95, 1));
        KernelTransformer<Classifier> fitted = trainer.Fit(Data);
        IDataView scored = Reloaded(fitted).Transform(Data);
        Assert.Equal(Second(fitted.Model.Scores(Table)), scored.GetColumn<float>("Score"));
        Assert.Equal(Second(fitted.Model.Probabilities(Table)), scored.GetColumn<float>("Probability"));
        Assert.Equal(fitted.Model.Predict(Table).Select(label => label == 1), scored.GetColumn<bool>("PredictedLabel"));
        Assert.Equal(
            ["PredictedLabel", "Probability", "Score"],
            scored.Schema.Select(column => column.Name).Except(Data.Schema.Select(column => column.Name)).Order());

        IDataView plain = _ml.BinaryClassification.Trainers.LsSvm("IsInner", options: Given).Fit(Data).Transform(Data);
        Assert.Null(plain.Schema.GetColumnOrNull("Probability"));
        Assert.Equal(1, _ml.BinaryClassification.EvaluateNonCalibrated(plain, "IsInner").Accuracy);

        static IEnumerable<float> Second(double[] pairs) => pairs.Chunk(2).Select(pair => (float)pair[1]);
    }

    [Fact]
    public void A_multiclass_trainer_cross_validates_and_keeps_a_slot_for_a_key_that_it_never_saw()
    {
        var keyed = _ml.Transforms.Conversion.MapValueToKey("Label", "Radius");
        var trainer = _ml.MulticlassClassification.Trainers.LsSvm(options: Small);
        Assert.All(
            _ml.MulticlassClassification.CrossValidate(Data, keyed.Append(trainer), 2),
            fold => Assert.InRange(fold.Metrics.LogLossReduction, 0.6, 1));

        IDataView all = keyed.Fit(Data).Transform(Data);
        IDataView outer = _ml.Data.FilterRowsByColumn(all, "Radius", lowerBound: 2);
        var pipeline = trainer.Append(_ml.Transforms.Conversion.MapKeyToValue("Value", "PredictedLabel"));
        IDataView scored = Reloaded(pipeline.Fit(outer), all).Transform(outer);
        Assert.Equal(outer.GetColumn<float>("Radius"), scored.GetColumn<float>("Value"));
        Assert.All(scored.GetColumn<float[]>("Score"),
            score => Assert.Equal((3, 0, 1), (score.Length, score[0], Math.Round(score.Sum(), 5))));
        Assert.Equal(1, _ml.MulticlassClassification.Evaluate(scored).MicroAccuracy);
    }

    [Fact]
    public void A_regression_takes_weights_and_leaves_out_rows_without_a_label()
    {
        var trainer = _ml.Regression.Trainers.LsSvm("Radius", exampleWeightColumnName: "Weight", options: Given);
        var folds = _ml.Regression.CrossValidate(Data, trainer, 2, "Radius");
        Assert.All(folds, fold => Assert.InRange(fold.Metrics.RSquared, 0.9, 1));

        double[] radii = [.. Points.Select(point => (double)point.Radius)];
        double[] weights = [.. Points.Select(point => (double)point.Weight)];
        double[] expected = LsSvm.Regress(Table, radii, Given with { Weights = weights }).Predict(Table);
        IDataView withUnlabelled = _ml.Data.LoadFromEnumerable([new() { Radius = float.NaN }, .. Points]);
        using var engine = _ml.Model.CreatePredictionEngine<Point, Scored>(Reloaded(trainer.Fit(withUnlabelled)));
        Assert.Equal(expected.Select(value => (float)value), Points.Select(point => engine.Predict(point).Score));
        Assert.Equal(float.NaN, engine.Predict(new() { Features = [1, float.NaN] }).Score);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(11)]
    public void Components_have_a_known_size_and_feed_a_built_in_trainer(int components)
    {
        var options = new ProjectionOptions { Components = components };
        var pipeline = _ml.Transforms
            .ProjectToKernelPrincipalComponents("Features", options: options, method: KernelPca.Exact)
            .Append(_ml.BinaryClassification.Trainers.AveragedPerceptron("IsInner"));
        IDataView scored = Reloaded(pipeline.Fit(Data)).Transform(Data);
        Assert.Equal(components, ((VectorDataViewType)scored.Schema["Features"].Type).Size);
        Assert.Equal(
            KernelPca.Exact(Table, options).Transform(Table).Values.ToArray().Select(value => (float)value),
            scored.GetColumn<float[]>("Features").SelectMany(row => row));
        Assert.All(scored.GetColumn<float>("Score"), score => Assert.True(float.IsFinite(score)));
    }

    [Fact]
    public void Sparse_features_are_read_as_their_dense_values()
    {
        IDataView sparse = _ml.Transforms.Categorical.OneHotEncoding("Features", "Weight").Fit(Data).Transform(Data);
        IDataView scored = _ml.Regression.Trainers.LsSvm("Weight", options: Given).Fit(sparse).Transform(sparse);
        Assert.InRange(_ml.Regression.Evaluate(scored, "Weight").RSquared, 0.999, 1);
    }

    [Fact]
    public void A_wrong_column_or_value_is_named()
    {
        string Refusal(IEstimator<ITransformer> step, IDataView data) =>
            Assert.Throws<ArgumentException>(() => step.Fit(data)).Message;

        Assert.Contains("no column 'Label'", Refusal(_ml.Regression.Trainers.LsSvm(), Data));
        Assert.Contains("MapValueToKey", Refusal(_ml.MulticlassClassification.Trainers.LsSvm("Radius"), Data));
        var onScalar = _ml.Transforms.CopyColumns("Label", "Radius")
            .Append(_ml.Regression.Trainers.LsSvm(featureColumnName: "Weight"));
        Assert.Contains("'Weight' must hold float vectors", Refusal(onScalar, Data));
        IDataView withGap = _ml.Data.LoadFromEnumerable([.. Points, new() { Features = [0, float.NaN] }]);
        Assert.Contains(
            "Row 151 has no finite number in slot 1", Refusal(_ml.Regression.Trainers.LsSvm("Radius"), withGap));
    }

    [Fact]
    public void A_fresh_process_loads_a_saved_pipeline()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("fkc-");
        string Run(string command)
        {
            string[] arguments = [Path.Combine(AppContext.BaseDirectory, "MLNetApp.dll"), command, folder.FullName];
            var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true };
            using Process app = Process.Start(start)!;
            string output = app.StandardOutput.ReadToEnd();
            app.WaitForExit();
            Assert.Equal(0, app.ExitCode);
            return output;
        }

        string trained = Run("train"), loaded = Run("score");
        folder.Delete(recursive: true);
        Assert.Matches("(?s)^inner .*middle .*outer ", trained);
        Assert.Equal(trained, loaded);
    }

    private ITransformer Reloaded(ITransformer model, IDataView? data = null)
    {
        using var file = new MemoryStream();
        _ml.Model.Save(model, (data ?? Data).Schema, file);
        return new MLContext().Model.Load(new MemoryStream(file.ToArray()), out _);
    }

    private sealed class Point
    {
        [VectorType(2)]
        public float[] Features { get; set; } = [0, 0];

        public float Radius { get; set; }

        public bool IsInner { get; set; }

        public float Weight { get; set; }
    }

    private sealed class Scored
    {
        public float Score { get; set; }
    }

    private sealed class StartWatch : IProgress<FitProgress>
    {
        public bool Started { get; private set; }

        public void Report(FitProgress value) => Started = true;
    }
}
