using Microsoft.ML;

namespace FastKernelCore.MLNet;

/// <summary>Collects the labels and weights of the rows that a fit uses. A key's label is counted from 0.</summary>
internal sealed class LabelReader
{
    private readonly Func<double> _label;
    private readonly Func<float>? _weight;

    public LabelReader(DataViewRowCursor cursor, Columns columns)
    {
        Func<T> Getter<T>(string? name) => cursor.Reader<T>(cursor.Schema[name!]);

        _weight = columns.Weights is null ? null : Getter<float>(columns.Weights);
        _label = columns.Task switch
        {
            KernelTask.Binary when Getter<bool>(columns.Label) is var get => () => get() ? 1 : 0,
            KernelTask.Multiclass when Getter<uint>(columns.Label) is var get =>
                () => get() is > 0 and uint key ? key - 1 : double.NaN,
            KernelTask.Regression when Getter<float>(columns.Label) is var get => () => get(),
            _ => () => 0,
        };
    }

    public List<double> Labels { get; } = [];

    /// <summary>Empty if the rows have none.</summary>
    public List<double> Weights { get; } = [];

    /// <summary>False for a row without a label, or whose weight is NaN or negative, as in ML.NET's trainers.</summary>
    public bool TryAddRow()
    {
        double label = _label(), weight = _weight?.Invoke() ?? 1;
        if (double.IsNaN(label) || !(weight >= 0))
            return false;
        Labels.Add(label);
        if (_weight is not null)
            Weights.Add(weight);
        return true;
    }

    public RowBatch BatchOf(Rows rows) => new(rows)
    {
        Labels = Labels.Select(value => (int)value).ToArray(),
        Targets = Labels.ToArray(),
        Weights = Weights.ToArray(),
    };
}
