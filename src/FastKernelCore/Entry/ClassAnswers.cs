namespace FastKernelCore;

/// <summary>What the metrics need to know of some labelled rows. A class is given by its place in the model.</summary>
/// <param name="Actual">Each row's true class; beyond the model's classes if it lacks that one.</param>
/// <param name="Predicted">Each row's predicted class.</param>
/// <param name="SecondScores">Of two classes, each row's score for the second; otherwise empty.</param>
/// <param name="TrueProbabilities">The probability given to each true class; empty without a calibration.</param>
internal sealed record ClassAnswers(int[] Actual, int[] Predicted, double[] SecondScores, double[] TrueProbabilities)
{
    public static ClassAnswers Of(Classifier model, Dataset data)
    {
        int classes = model.Labels.Count;
        int[] actual = data.Labels.ToArray();
        double[][] scores = [.. model.Scores(data).Chunk(classes)];
        int[] predicted = Array.ConvertAll(scores, row => Vectors.IndexOfMax(row));
        double[] secondScores = classes == 2 ? Array.ConvertAll(scores, row => row[1]) : [];
        if (!model.HasProbabilities)
            return new ClassAnswers(actual, predicted, secondScores, TrueProbabilities: []);

        double[] probabilities = model.Probabilities(data);
        double OfTrueClass(int place, int row) => place < classes ? probabilities[row * classes + place] : 0;
        return new ClassAnswers(actual, predicted, secondScores, [.. actual.Select(OfTrueClass)]);
    }

    public void AddTo(ClassificationMetrics metrics, Converter<int, int> labelOfPlace)
    {
        metrics.Add(Array.ConvertAll(Actual, labelOfPlace), Array.ConvertAll(Predicted, labelOfPlace), SecondScores);

        // One at a time, so that the sum does not depend on how the rows were split.
        foreach (double probability in TrueProbabilities)
            metrics.AddProbabilities([probability]);
    }
}
