using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet.Tests;

public class TypedTests
{
    private static readonly TableFitOptions Quick = new() { Effort = Effort.Quick, Centers = 16 };
    private static readonly string[] Towns = ["Köln", "Bonn", "Ulm", ""];

    private static readonly Sale[] Sales = [.. Enumerable.Range(0, 240).Select(i =>
    {
        float size = i % 7 == 0 ? float.NaN : i % 11 / 5f - 1;
        float price = (float.IsNaN(size) ? 3 : size) + i % 4 + 2 * (i % 3) + 0.3f * MathF.Sin(i);
        return new Sale
        {
            Town = Towns[i % 4],
            Size = size,
            Shop = 10 * (i % 3),
            Pair = [i % 5, i % 2],
            Price = price,
            IsDear = price > 4,
            Grade = (price + 2 * MathF.Cos(7 * i)) switch { < 0.5f => "low", < 7 => "mid", _ => "high" },
        };
    })];

    private readonly MLContext _ml = new(seed: 0);

    private IDataView Data => _ml.Data.LoadFromEnumerable(Sales);

    [Fact]
    public void A_regression_takes_text_keys_vectors_and_gaps_and_answers_as_its_model_does()
    {
        var fitted = _ml.Transforms.Conversion.MapValueToKey("ShopKey", "Shop")
            .Append(_ml.Regression.Trainers.LsSvm("Price", ["Town", "Size", "ShopKey", "Pair"], options: Quick))
                .Fit(Data);
        ITransformer loaded = Reloaded(fitted);
        Assert.InRange(_ml.Regression.Evaluate(loaded.Transform(Data), "Price").RSquared, 0.95, 1);

        Regressor model = fitted.LastTransformer.Model;
        Assert.Equal(
            ["0", "10", "20"], model.Schema!.Columns.Single(column => column.Name == "ShopKey").Categories.Order());
        using var engine = _ml.Model.CreatePredictionEngine<Sale, Scored>(loaded);
        foreach (Sale sale in Sales.Take(8).Append(new() { Town = "new", Shop = 99 }).Append(new() { Town = "ULM" }))
        {
            double[] row = new double[model.Features];
            model.Schema.Encode(
                new Dictionary<string, object?>
                {
                    ["Town"] = sale.Town,
                    ["Size"] = sale.Size,
                    ["ShopKey"] = sale.Shop == 99 ? null : sale.Shop,
                    ["Pair[0]"] = sale.Pair[0],
                    ["Pair[1]"] = sale.Pair[1],
                },
                row);
            Assert.Equal((float)model.Predict(row), engine.Predict(sale).Score);
        }
        Assert.Equal(float.NaN, engine.Predict(new() { Size = float.PositiveInfinity }).Score);
    }

    [Theory]
    [InlineData("Town")]
    [InlineData("Shop")]
    public void A_binary_trainer_takes_columns_of_one_kind(string column)
    {
        var fitted = _ml.BinaryClassification.Trainers.LsSvm("IsDear", [column], options: Quick).Fit(Data);
        IDataView scored = Reloaded(fitted).Transform(Data);
        Assert.Equal(
            fitted.Model.Probabilities(Data.ToTable(column)).Chunk(2).Select(pair => (float)pair[1]),
            scored.GetColumn<float>("Probability"));
        Assert.Equal(
            ["PredictedLabel", "Probability", "Score"],
            scored.Schema.Select(own => own.Name).Except(Data.Schema.Select(own => own.Name)).Order());
    }

    [Fact]
    public void A_wide_sparse_vector_stands_beside_text()
    {
        var pipeline = _ml.Transforms.Categorical.OneHotHashEncoding("Hashed", "Shop", numberOfBits: 7)
            .Append(_ml.Regression.Trainers.LsSvm("Price", ["Town", "Hashed", "Size"], options: Quick));
        Assert.InRange(_ml.Regression.Evaluate(pipeline.Fit(Data).Transform(Data), "Price").RSquared, 0.95, 1);
    }

    [Theory]
    [InlineData("typed")]
    [InlineData("vector")]
    [InlineData("papers")]
    public void With_balanced_classes_the_label_is_the_largest_score_and_Evaluate_counts_those_labels(string fit)
    {
        var options = new LsSvmOptions { BalanceClasses = true, Centers = 16 };
        var trainers = _ml.MulticlassClassification.Trainers;
        var trainer = fit switch
        {
            "typed" => trainers.LsSvm("Label", ["Town", "Shop"], options: Quick with { BalanceClasses = true }),
            "vector" => trainers.LsSvm(options: options with { Effort = Effort.Quick }),
            _ => trainers.LsSvm(options: options with { Learn = Learning.None }),
        };
        var fitted = _ml.Transforms.Conversion.MapValueToKey("Label", "Grade")
            .Append(_ml.Transforms.Conversion.ConvertType("Number", "Shop"))
            .Append(_ml.Transforms.Concatenate("Features", "Number", "Pair")).Append(trainer).Fit(Data);
        IDataView scored = Reloaded(fitted).Transform(Data);
        uint[] labels = [.. scored.GetColumn<uint>("PredictedLabel")];

        Assert.Equal(
            scored.GetColumn<float[]>("Score").Select(score => (uint)Array.IndexOf(score, score.Max()) + 1), labels);
        Assert.Equal(
            labels.Zip(scored.GetColumn<uint>("Label")).Average(pair => pair.First == pair.Second ? 1.0 : 0),
            _ml.MulticlassClassification.Evaluate(scored).MicroAccuracy, 1e-9);

        // Unweighted, the commonest class would win nearly every row.
        Assert.All(labels.CountBy(label => label), count => Assert.InRange(count.Value, 1, 0.6 * Sales.Length));
        if (fit == "typed")
            Assert.Equal(["high", "low", "mid"], fitted.LastTransformer.Model.ClassNames.Order());
    }

    [Fact]
    public void A_class_weight_is_given_by_the_value_of_its_key()
    {
        TableFitOptions options = Quick with { ClassWeights = new Dictionary<string, double> { ["mid"] = 1e-6 } };
        IDataView scored = _ml.Transforms.Conversion.MapValueToKey("Label", "Grade")
            .Append(_ml.MulticlassClassification.Trainers.LsSvm("Label", ["Town", "Shop"], options: options))
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel")).Fit(Data).Transform(Data);
        Assert.Equal(["high", "low"], scored.GetColumn<string>("PredictedLabel").Distinct().Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Rows_whose_weight_is_NaN_or_negative_are_skipped(bool isTyped)
    {
        var trainer = isTyped
            ? _ml.Regression.Trainers.LsSvm("Price", ["Town", "Pair"], "Weight", Quick)
            : _ml.Regression.Trainers.LsSvm("Price", "Pair", "Weight", new() { Kernel = Kernel.Gaussian(1), Cost = 1 });
        IEnumerable<float> Scores(Sale[] sales) =>
            trainer.Fit(_ml.Data.LoadFromEnumerable(sales)).Transform(Data).GetColumn<float>("Score");

        Assert.Equal(
            Scores(Sales), Scores([new() { Weight = float.NaN }, .. Sales, new() { Weight = -1, Price = 1e6f }]));
    }

    [Fact]
    public void A_column_that_is_absent_or_of_another_type_is_named()
    {
        string Refusal(string column, IDataView data) =>
            Assert.Throws<ArgumentException>(() => _ml.Regression.Trainers.LsSvm("Price", [column]).Fit(data)).Message;

        Assert.Contains("no column 'Rooms'", Refusal("Rooms", Data));
        Assert.Contains(
            "'Town' must hold",
            Refusal("Town", _ml.Transforms.Text.TokenizeIntoWords("Town").Fit(Data).Transform(Data)));
        Assert.Contains(
            "'Town' has over", Refusal("Town", _ml.Transforms.Conversion.Hash("Town").Fit(Data).Transform(Data)));
    }

    [Fact]
    public void A_pipeline_that_was_saved_without_class_weights_keeps_its_answers()
    {
        Rows rows = new([.. Sales.Select(sale => (float[])[sale.Shop])]);
        int[] grades = [.. Sales.Select(sale => sale.Grade switch { "low" => 0, "mid" => 1, _ => 2 })];
        Classifier model = LsSvm.Classify(rows, grades, new() { BalanceClasses = true, Learn = Learning.None });
        using var file = new MemoryStream();
        model.Save(file);
        string carried = $"3:{Convert.ToBase64String(file.ToArray())}";
        var input = new ModelRow { FkcFeatures = new(1, [20]), FkcModel = carried.AsMemory() };
        var output = new ScoredRow();
        new Mappings.ScoreFeatures().GetMapping()(input, output);

        Assert.Equal(model.Predict([20.0]) + 1, (int)output.FkcKey);
        Assert.Equal(
            model.Probabilities(new Rows(new[] { 20.0 }, 1)).Select(value => (float)value),
            output.FkcBlock0.Concat(output.FkcBlock1));
    }

    private ITransformer Reloaded(ITransformer model)
    {
        using var file = new MemoryStream();
        _ml.Model.Save(model, Data.Schema, file);
        return new MLContext().Model.Load(new MemoryStream(file.ToArray()), out _);
    }

    private sealed class Sale
    {
        public string Town { get; set; } = "";

        public float Size { get; set; }

        public int Shop { get; set; }

        [VectorType(2)]
        public float[] Pair { get; set; } = [0, 0];

        public float Price { get; set; }

        public bool IsDear { get; set; }

        public string Grade { get; set; } = "";

        public float Weight { get; set; } = 1;
    }

    private sealed class Scored
    {
        public float Score { get; set; }
    }
}
