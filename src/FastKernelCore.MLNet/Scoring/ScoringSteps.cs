using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>
/// Scoring as a chain of ML.NET's own steps, since only those can be saved. A custom mapping is saved by its name alone, so a
/// lookup with one entry holds the model and hands it to the mapping with each row.
/// </summary>
internal sealed class ScoringSteps(Columns columns)
{
    private const string PredictedLabel = "PredictedLabel";

    private readonly MLContext _context = new(seed: 0);

    private TransformsCatalog Transforms => _context.Transforms;

    /// <summary>The label's keys, also those that no training row has; 0 for the other tasks.</summary>
    public int KeyCount(DataViewSchema schema) =>
        columns.Task == KernelTask.Multiclass ? Blocks.CheckedLength(((KeyDataViewType)schema[columns.Label!].Type).Count) : 0;

    public IEstimator<ITransformer> For(Trained trained, int keys, DataViewSchema schema)
    {
        Model model = trained.Model;
        int length = model is Projection projection ? Blocks.CheckedLength((ulong)projection.Components) : keys;
        IEstimator<ITransformer>? label = null;
        if (columns.Task == KernelTask.Multiclass)
        {
            var table = new KeyTable(schema[columns.Label!]);
            label = Transforms.Conversion.MapValue(
                PredictedLabel, table, table.Schema[0], table.Schema[1], nameof(ScoredRow.FkcKey));
        }
        bool hasProbability = model is Classifier { HasProbabilities: true };
        return Chain(Scoring(CarriedModel.Write(trained, length), schema), length, hasProbability, label);
    }

    /// <summary>Steps that give columns of the same kinds, before there is a model.</summary>
    public IEstimator<ITransformer> Outline() => Chain(
        Scoring("", schema: null), length: 2, columns.Calibrated,
        columns.Task == KernelTask.Multiclass ? Transforms.CopyColumns(PredictedLabel, columns.Label) : null);

    /// <summary>The steps from the features to a <see cref="ScoredRow"/>.</summary>
    private IEstimator<ITransformer>[] Scoring(string model, DataViewSchema? schema)
    {
        KeyValuePair<bool, ReadOnlyMemory<char>>[] entry = [new(true, model.AsMemory())];
        var lookup = Transforms.Conversion.MapValue(nameof(ModelRow.FkcModel), entry, nameof(LookupKey.FkcLookup));
        if (columns.Features is null)
        {
            return
            [
                Transforms.CustomMapping(new EmptyCellsMapping().GetMapping(), EmptyCellsMapping.Contract),
                .. schema is null ? [] : new TypedSteps(schema, columns.Typed).Gather(),
                lookup,
                Transforms.CustomMapping(new ScoreCellsMapping().GetMapping(), ScoreCellsMapping.Contract),
            ];
        }
        return
        [
            Transforms.CopyColumns(nameof(FeatureRow.FkcFeatures), columns.Features),
            Transforms.CustomMapping(new LookupKeyMapping().GetMapping(), LookupKeyMapping.Contract),
            lookup,
            Transforms.CustomMapping(new ScoreMapping().GetMapping(), ScoreMapping.Contract),
        ];
    }

    private EstimatorChain<ITransformer> Chain(
        IEstimator<ITransformer>[] scoring, int length, bool hasProbability, IEstimator<ITransformer>? label)
    {
        Type input = columns.Features is null ? typeof(ModelCellRow) : typeof(ModelRow);
        IEstimator<ITransformer>?[] steps =
        [
            .. scoring,
            columns.Task == KernelTask.Binary ? Transforms.CopyColumns(PredictedLabel, nameof(ScoredRow.FkcPositive)) : label,
            columns.Task is KernelTask.Multiclass or KernelTask.Projection
                ? Transforms.Concatenate(columns.Output, Blocks.Names(length))
                : Transforms.CopyColumns(columns.Output, nameof(ScoredRow.FkcScore)),
            columns.Task == KernelTask.Binary && hasProbability
                ? Transforms.CopyColumns("Probability", nameof(ScoredRow.FkcProbability))
                : null,
            Transforms.DropColumns([.. ((Type[])[input, typeof(LookupKey), typeof(ScoredRow)])
                .SelectMany(row => row.GetProperties()).Select(property => property.Name)]),
        ];
        return steps.OfType<IEstimator<ITransformer>>()
            .Aggregate(new EstimatorChain<ITransformer>(), (chain, step) => chain.Append(step));
    }
}
