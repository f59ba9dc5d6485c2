using System.Buffers;

namespace FastKernelCore.MLNet;

/// <summary>Turns a model's answers for one row into ML.NET's columns.</summary>
internal static class RowScoring
{
    /// <summary>An empty row stands for one that cannot be scored, and gets NaN.</summary>
    public static void Score(CarriedModel carried, ReadOnlySpan<double> row, bool isCompact, ScoredRow output)
    {
        int classes = (carried.Model as Classifier)?.Labels.Count ?? 0;
        double[] memory = ArrayPool<double>.Shared.Rent(carried.Length + classes);
        Span<double> vector = memory.AsSpan(0, carried.Length);
        output.FkcScore = float.NaN;
        output.FkcProbability = float.NaN;
        output.FkcPositive = false;
        output.FkcKey = 0;
        if (row.IsEmpty)
            vector.Fill(double.NaN);
        else if (carried.Model is Classifier)
            Classify(carried, row, isCompact, memory.AsSpan(vector.Length, classes), vector, output);
        else if (carried.Model is Regressor regressor)
            output.FkcScore = (float)(isCompact ? regressor.Predict(new CompactRow(row)) : regressor.Predict(row));
        else
            ((Projection)carried.Model).Transform(row, vector);
        Blocks.Fill(vector, output.Parts);
        ArrayPool<double>.Shared.Return(memory);
    }

    private static void Classify(
        CarriedModel carried, ReadOnlySpan<double> row, bool isCompact, Span<double> values, Span<double> byKey,
        ScoredRow output)
    {
        var model = (Classifier)carried.Model;
        if (isCompact)
            model.Scores(new CompactRow(row), values);
        else
            model.Scores(row, values);
        int best = Vectors.IndexOfMax(values);
        output.FkcScore = (float)values[1];
        output.FkcPositive = best == 1;
        if (model.HasProbabilities)
        {
            if (isCompact)
                model.Probabilities(new CompactRow(row), values);
            else
                model.Probabilities(row, values);
            output.FkcProbability = (float)values[1];
        }
        if (carried.ClassWeights.Length > 0)
            best = Weigh(values, model.HasProbabilities ? carried.ClassWeights : []);
        output.FkcKey = (uint)model.Labels[best] + 1;

        // Two classes get no vector. In it, a key that no training row had can never win.
        if (byKey.IsEmpty)
            return;
        byKey.Fill(model.HasProbabilities ? 0 : float.MinValue);
        for (int c = 0; c < values.Length; c++)
            byKey[model.Labels[c]] = values[c];
    }

    /// <summary>Applies any weights, and returns the place of the largest value once all are floats.</summary>
    private static int Weigh(Span<double> values, ReadOnlySpan<double> weights)
    {
        if (!weights.IsEmpty)
        {
            double total = Vectors.Dot(values, weights);
            for (int c = 0; c < values.Length; c++)
                values[c] = values[c] * weights[c] / total;
        }

        // ML.NET's metrics take the largest float of Score for the label, so the key must be found in floats too.
        foreach (ref double value in values)
            value = (float)value;
        return Vectors.IndexOfMax(values);
    }
}
