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
        var carried = CarriedModel.Read(input.FkcModel);
        Model model = carried.Model;
        VBuffer<float> features = input.FkcFeatures;
        if (features.Length != model.Features)
            throw new ArgumentException($"The row has {features.Length} features, but the model takes {model.Features}.");
        double[] memory = ArrayPool<double>.Shared.Rent(model.Features);
        Span<double> row = memory.AsSpan(0, model.Features);
        RowScoring.Score(carried, TryWiden(features, row) ? row : [], isCompact: false, output);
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
}
