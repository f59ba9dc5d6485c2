using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>
/// Scoring as a chain of ML.NET's own steps, since only those can be saved. A custom mapping is saved by its name
/// alone, so a lookup with one entry holds the model and hands it to the mapping with each row.
/// </summary>
internal sealed class ScoringSteps(Columns columns)
{
    private const string PredictedLabel = "PredictedLabel";

    private readonly MLContext _context = new(seed: 0);

    private TransformsCatalog Transforms => _context.Transforms;

    /// <summary>The label's keys, also those that no training row has; 0 for the other tasks.</summary>
    public int KeyCount(DataViewSchema schema)
    {
        if (columns.Task != KernelTask.Multiclass)
            return 0;
        var keys = (KeyDataViewType)schema[columns.Label!].Type;
        return Blocks.CheckedLength(keys.Count);
    }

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
    public IEstimator<ITransformer> Outline()
    {
        IEstimator<ITransformer>? label =
            columns.Task == KernelTask.Multiclass ? Transforms.CopyColumns(PredictedLabel, columns.Label) : null;
        return Chain(Scoring(model: "", schema: null), length: 2, columns.Calibrated, label);
    }

    /// <summary>The steps from the features to a <see cref="ScoredRow"/>.</summary>
    private IEstimator<ITransformer>[] Scoring(string model, DataViewSchema? schema)
    {
        KeyValuePair<bool, ReadOnlyMemory<char>>[] entry = [new(true, model.AsMemory())];
        var lookup = Transforms.Conversion.MapValue(nameof(ModelRow.FkcModel), entry, nameof(LookupKey.FkcLookup));
        if (columns.Features is null)
        {
            return
            [
                Transforms.CustomMapping(new Mappings.KeyCells().GetMapping(), Mappings.KeyCells.Contract),
                .. schema is null ? [] : new TypedSteps(schema, columns.Typed).Gather(),
                lookup,
                Transforms.CustomMapping(new Mappings.ScoreCells().GetMapping(), Mappings.ScoreCells.Contract),
            ];
        }
        return
        [
            Transforms.CopyColumns(nameof(FeatureRow.FkcFeatures), columns.Features),
            Transforms.CustomMapping(new Mappings.KeyFeatures().GetMapping(), Mappings.KeyFeatures.Contract),
            lookup,
            Transforms.CustomMapping(new Mappings.ScoreFeatures().GetMapping(), Mappings.ScoreFeatures.Contract),
        ];
    }

    private EstimatorChain<ITransformer> Chain(
        IEstimator<ITransformer>[] scoring, int length, bool hasProbability, IEstimator<ITransformer>? label)
    {
        List<IEstimator<ITransformer>> steps = [.. scoring];
        if (columns.Task == KernelTask.Binary)
            steps.Add(Transforms.CopyColumns(PredictedLabel, nameof(ScoredRow.FkcPositive)));
        if (label is not null)
            steps.Add(label);
        if (columns.Task is KernelTask.Multiclass or KernelTask.Projection)
            steps.Add(Transforms.Concatenate(columns.Output, Blocks.Names(length)));
        else
            steps.Add(Transforms.CopyColumns(columns.Output, nameof(ScoredRow.FkcScore)));
        if (columns.Task == KernelTask.Binary && hasProbability)
            steps.Add(Transforms.CopyColumns("Probability", nameof(ScoredRow.FkcProbability)));

        Type input = columns.Features is null ? typeof(ModelCellRow) : typeof(ModelRow);
        Type[] mappedRows = [input, typeof(LookupKey), typeof(ScoredRow)];
        string[] temporary = [.. mappedRows.SelectMany(row => row.GetProperties()).Select(property => property.Name)];
        steps.Add(Transforms.DropColumns(temporary));
        return steps.Aggregate(new EstimatorChain<ITransformer>(), (chain, step) => chain.Append(step));
    }
}
