using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.Benchmarks;

/// <summary>Default LightGBM: in ML.NET's prediction engine, and compiled to C.</summary>
internal static class LightGbmPeer
{
    public static Predictor InMlNet(ArenaTable table)
    {
        var context = new MLContext(seed: 0);
        var schema = SchemaDefinition.Create(typeof(Row));
        int features = table.Train.Rows.Columns;
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, features);
        IDataView data = context.Data.LoadFromEnumerable(RowsOf(table.Train), schema);
        IEstimator<ITransformer> trainer = table.Classes?.Count switch
        {
            null => context.Regression.Trainers.LightGbm(),
            2 => context.BinaryClassification.Trainers.LightGbm(nameof(Row.Positive)),
            _ => context.Transforms.Conversion.MapValueToKey(
                    "Key", nameof(Row.Label),
                    keyOrdinality: Microsoft.ML.Transforms.ValueToKeyMappingEstimator.KeyOrdinality.ByValue)
                .Append(context.MulticlassClassification.Trainers.LightGbm("Key")),
        };
        ITransformer model = trainer.Fit(data);
        Row[] test = RowsOf(table.Test);

        // The result is reused, which is the engine's fastest form.
        Predictor Engine<TResult>(Func<TResult, double> answer)
            where TResult : class, new()
        {
            var engine = context.Model.CreatePredictionEngine<Row, TResult>(model, inputSchemaDefinition: schema);
            var result = new TResult();
            double Predict(int row)
            {
                engine.Predict(test[row], ref result);
                return answer(result);
            }

            return new(Predict, engine.Dispose);
        }

        return table.Classes?.Count switch
        {
            null => Engine<Scored>(result => result.Score),
            2 => Engine<Scored>(result => result.Score > 0 ? 1 : 0),
            _ => Engine<Keyed>(result => result.PredictedLabel - 1.0),
        };
    }

    public static Predictor Compiled(ArenaTable table)
    {
        using var booster = new Booster(table);
        return CompiledTrees.Of(booster, table);
    }

    private static Row[] RowsOf(RowBatch batch) => [.. Enumerable.Range(0, batch.Rows.Count).Select(i => new Row
    {
        Features = Array.ConvertAll(batch.Rows[i].ToArray(), value => (float)value),
        Label = batch.Labels.IsEmpty ? (float)batch.Targets.Span[i] : batch.Labels.Span[i],
        Positive = !batch.Labels.IsEmpty && batch.Labels.Span[i] == 1,
    })];

    private sealed class Row
    {
        public float[] Features { get; set; } = [];

        public float Label { get; set; }

        public bool Positive { get; set; }
    }

    private sealed class Scored
    {
        public float Score { get; set; }
    }

    private sealed class Keyed
    {
        public uint PredictedLabel { get; set; }
    }
}
