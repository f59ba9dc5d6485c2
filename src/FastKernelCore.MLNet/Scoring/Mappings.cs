using System.Buffers;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace FastKernelCore.MLNet;

/// <summary>
/// The two custom steps of scoring: one gives each row the key under which the model is looked up, and one scores it.
/// Each exists for a vector of features and for typed cells, since ML.NET fixes a mapping's columns by its row types.
/// </summary>
/// <remarks>A saved pipeline finds a mapping by its contract, so no contract may change.</remarks>
internal static class Mappings
{
    /// <summary>Fills a row for the model; false if a value cannot be scored.</summary>
    private delegate bool RowReader<in TInput>(TInput input, Model model, Span<double> row);

    /// <summary>A row that cannot be scored gets NaN.</summary>
    private static void Score<TInput>(
        TInput input, ReadOnlyMemory<char> modelColumn, bool isCompact, RowReader<TInput> tryRead, ScoredRow output)
    {
        var carried = CarriedModel.Read(modelColumn);
        int length = isCompact ? carried.Model.Inputs : carried.Model.Features;
        double[] memory = ArrayPool<double>.Shared.Rent(length);
        Span<double> row = memory.AsSpan(0, length);
        bool canScore = tryRead(input, carried.Model, row);
        RowScoring.Score(carried, canScore ? row : [], isCompact, output);
        ArrayPool<double>.Shared.Return(memory);
    }

    private static bool TryReadFeatures(FeatureRow input, Model model, Span<double> row)
    {
        VBuffer<float> features = input.FkcFeatures;
        if (features.Length != model.Features)
        {
            throw new ArgumentException(
                $"The row has {features.Length} features, but the model takes {model.Features}.");
        }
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

    /// <summary>The schema has the numbers first and then the texts, some of which the fit may have left out.</summary>
    private static bool TryReadCells(CellRow cells, Model model, Span<double> row)
    {
        VBuffer<double> numbers = cells.FkcNumbers;
        VBuffer<ReadOnlyMemory<char>> texts = cells.FkcTexts;
        int input = 0;
        for (int place = 0; input < row.Length; place++)
        {
            SchemaColumn column = model.Schema!.Columns[place];
            if (column.Features == 0)
                continue;
            row[input] = place < numbers.Length
                ? column.Encode(numbers.GetItemOrDefault(place), column.Name)
                : column.EncodeText(texts.GetItemOrDefault(place - numbers.Length).Span);
            if (double.IsInfinity(row[input]))
                return false;
            input++;
        }
        return true;
    }

    [CustomMappingFactoryAttribute(Contract)]
    internal sealed class KeyFeatures : CustomMappingFactory<FeatureRow, LookupKey>
    {
        public const string Contract = "FastKernelCore.LookupKey.1";

        public override Action<FeatureRow, LookupKey> GetMapping() => (_, row) => row.FkcLookup = true;
    }

    /// <summary>It also gives empty vectors, for a kind of column that the rows may lack.</summary>
    [CustomMappingFactoryAttribute(Contract)]
    internal sealed class KeyCells : CustomMappingFactory<EmptyRow, KeyedCellRow>
    {
        public const string Contract = "FastKernelCore.EmptyCells.1";

        public override Action<EmptyRow, KeyedCellRow> GetMapping() => (_, row) => row.FkcLookup = true;
    }

    [CustomMappingFactoryAttribute(Contract)]
    internal sealed class ScoreFeatures : CustomMappingFactory<ModelRow, ScoredRow>
    {
        public const string Contract = "FastKernelCore.Score.1";

        public override Action<ModelRow, ScoredRow> GetMapping() =>
            (input, output) => Score(input, input.FkcModel, isCompact: false, TryReadFeatures, output);
    }

    [CustomMappingFactoryAttribute(Contract)]
    internal sealed class ScoreCells : CustomMappingFactory<ModelCellRow, ScoredRow>
    {
        public const string Contract = "FastKernelCore.ScoreCells.1";

        public override Action<ModelCellRow, ScoredRow> GetMapping() =>
            (input, output) => Score(input, input.FkcModel, isCompact: true, TryReadCells, output);
    }
}
