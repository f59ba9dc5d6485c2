using FastKernelCore;
using FastKernelCore.Onnx;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNetApp;

/// <summary>
/// 'train FOLDER' saves a pipeline, and 'score FOLDER' loads it in another process; both print the same answers.
/// 'convert FOLDER' turns svm.model and svm.range into model.onnx.
/// </summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        Action? command = args switch
        {
            ["train", _] => Train,
            ["score", _] => Score,
            ["convert", _] => Convert,
            _ => null,
        };
        if (command is null)
        {
            Console.Error.WriteLine("Usage: MLNetApp train|score|convert FOLDER");
            return 2;
        }
        Directory.SetCurrentDirectory(args[1]);
        command();
        return 0;
    }

    private static void Train()
    {
        var ml = new MLContext(seed: 0);
        IDataView data = ml.Data.LoadFromEnumerable(Rings(300));

        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label", "Ring")
            .Append(ml.Transforms.Concatenate("Features", "X", "Y"))
            .Append(ml.Transforms.ProjectToKernelPrincipalComponents("Features", options: new() { Components = 5 }))
            .Append(ml.MulticlassClassification.Trainers.LsSvm())
            .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"));
        ITransformer model = pipeline.Fit(data);
        ml.Model.Save(model, data.Schema, "rings.zip");

        Print(ml.Model.CreatePredictionEngine<Point, Answer>(model));
    }

    private static void Score()
    {
        var ml = new MLContext();
        ITransformer model = ml.Model.Load("rings.zip", out _);
        using var engine = ml.Model.CreatePredictionEngine<Point, Answer>(model);
        Print(engine);
    }

    private static void Convert()
    {
        Model model = LibSvm.Import("svm.model", "svm.range");
        model.SaveOnnx("model.onnx");
        Console.WriteLine(model.DescribeOnnxInput());
        model.SaveC("model.c");
    }

    private static void Print(PredictionEngine<Point, Answer> engine)
    {
        foreach (Answer answer in Rings(3).Select(engine.Predict))
            Console.WriteLine($"{answer.PredictedLabel} {string.Join(' ', answer.Score)}");
    }

    private static IEnumerable<Point> Rings(int count) => Enumerable.Range(0, count).Select(i => new Point
    {
        X = (1 + i % 3) * MathF.Cos(i),
        Y = (1 + i % 3) * MathF.Sin(i),
        Ring = (i % 3) switch { 0 => "inner", 1 => "middle", _ => "outer" },
    });

    private sealed class Point
    {
        public float X { get; set; }

        public float Y { get; set; }

        public string Ring { get; set; } = "";
    }

    private sealed class Answer
    {
        public string PredictedLabel { get; set; } = "";

        [VectorType(3)]
        public float[] Score { get; set; } = [];
    }
}
