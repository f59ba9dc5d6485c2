using System.Buffers;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace FastKernelCore.MLNet;

/// <summary>Gives each row the model's key, and empty vectors for a kind of column that it may lack.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class EmptyCellsMapping : CustomMappingFactory<EmptyRow, KeyedCellRow>
{
    public const string Contract = "FastKernelCore.EmptyCells.1";

    public override Action<EmptyRow, KeyedCellRow> GetMapping() => (_, row) => row.FkcLookup = true;
}

/// <summary>Scores a row of typed cells with the model that it brings.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class ScoreCellsMapping : CustomMappingFactory<ModelCellRow, ScoredRow>
{
    public const string Contract = "FastKernelCore.ScoreCells.1";

    public override Action<ModelCellRow, ScoredRow> GetMapping() => Score;

    private static void Score(ModelCellRow input, ScoredRow output)
    {
        var carried = CarriedModel.Read(input.FkcModel);
        double[] memory = ArrayPool<double>.Shared.Rent(carried.Model.Inputs);
        Span<double> row = memory.AsSpan(0, carried.Model.Inputs);
        RowScoring.Score(carried, TryEncode(input, carried.Model.Schema!, row) ? row : [], isCompact: true, output);
        ArrayPool<double>.Shared.Return(memory);
    }

    private static bool TryEncode(CellRow cells, Schema schema, Span<double> row)
    {
        VBuffer<double> numbers = cells.FkcNumbers;
        VBuffer<ReadOnlyMemory<char>> texts = cells.FkcTexts;
        for (int place = 0, input = 0; input < row.Length; place++)
        {
            SchemaColumn column = schema.Columns[place];
            if (column.Features == 0)
                continue;
            row[input] = place < numbers.Length
                ? column.Encode(numbers.GetItemOrDefault(place), column.Name)
                : column.EncodeText(texts.GetItemOrDefault(place - numbers.Length).Span);
            if (double.IsInfinity(row[input++]))
                return false;
        }
        return true;
    }
}
