using System.Buffers;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace FastKernelCore.MLNet;

/// <summary>Gives each row the key under which the model is looked up.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class LookupKeyMapping : CustomMappingFactory<FeatureRow, LookupKey>
{
    public const string Contract = "FastKernelCore.LookupKey.1";

    public override Action<FeatureRow, LookupKey> GetMapping() => (_, key) => key.FkcLookup = true;
}

/// <summary>Scores a row with the model that it brings.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class ScoreMapping : CustomMappingFactory<ModelRow, ScoredRow>
{
    public const string Contract = "FastKernelCore.Score.1";

    public override Action<ModelRow, ScoredRow> GetMapping() => Score;

    private static void Score(ModelRow input, ScoredRow output)
    {
        (Model model, int length) = CarriedModel.Read(input.FkcModel);
        VBuffer<float> features = input.FkcFeatures;
        if (features.Length != model.Features)
            throw new ArgumentException($"The row has {features.Length} features, but the model takes {model.Features}.");
        int classes = (model as Classifier)?.Labels.Count ?? 0;
        double[] memory = ArrayPool<double>.Shared.Rent(model.Features + length + classes);
        Span<double> row = memory.AsSpan(0, model.Features), vector = memory.AsSpan(row.Length, length);
        (output.FkcScore, output.FkcProbability, output.FkcPositive, output.FkcKey) = (float.NaN, float.NaN, false, 0);
        if (!TryWiden(features, row))
            vector.Fill(double.NaN);
        else if (model is Classifier classifier)
            Classify(classifier, row, memory.AsSpan(row.Length + length, classes), vector, output);
        else if (model is Projection projection)
            projection.Transform(row, vector);
        else
            output.FkcScore = (float)((Regressor)model).Predict(row);
        Blocks.Fill(vector, output.Parts);
        ArrayPool<double>.Shared.Return(memory);
    }

    private static bool TryWiden(in VBuffer<float> features, Span<double> row)
    {
        row.Clear();
        ReadOnlySpan<float> values = features.GetValues();
        for (int i = 0; i < values.Length; i++)
        {
            if (!float.IsFinite(values[i]))
                return false;
            row[features.IsDense ? i : features.GetIndices()[i]] = values[i];
        }
        return true;
    }

    private static void Classify(
        Classifier model, ReadOnlySpan<double> row, Span<double> values, Span<double> byKey, ScoredRow output)
    {
        model.Scores(row, values);
        int best = Vectors.IndexOfMax(values);
        (output.FkcScore, output.FkcPositive, output.FkcKey) = ((float)values[1], best == 1, (uint)model.Labels[best] + 1);
        if (model.HasProbabilities)
        {
            model.Probabilities(row, values);
            output.FkcProbability = (float)values[1];
        }

        // A key that no training row had can never win.
        byKey.Fill(model.HasProbabilities ? 0 : float.MinValue);
        for (int c = 0; c < values.Length && !byKey.IsEmpty; c++)
            byKey[model.Labels[c]] = values[c];
    }
}
