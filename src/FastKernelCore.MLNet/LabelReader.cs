using Microsoft.ML;

namespace FastKernelCore.MLNet;

/// <summary>Collects the labels and weights of the rows that a fit uses. A key's label is counted from 0.</summary>
internal sealed class LabelReader
{
    private readonly Func<double> _label;
    private readonly Func<float>? _weight;

    public LabelReader(DataViewRowCursor cursor, Columns columns)
    {
        _weight = columns.Weights is null ? null : cursor.Reader<float>(cursor.Schema[columns.Weights]);
        _label = LabelsOf(cursor, columns);
    }

    public List<double> Labels { get; } = [];

    /// <summary>Empty if the rows have none.</summary>
    public List<double> Weights { get; } = [];

    /// <summary>False for a row without a label, or whose weight is NaN or negative, as in ML.NET's trainers.</summary>
    public bool TryAddRow()
    {
        double label = _label();
        double weight = _weight?.Invoke() ?? 1;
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

    /// <summary>Gives NaN for a row without a label.</summary>
    private static Func<double> LabelsOf(DataViewRowCursor cursor, Columns columns)
    {
        Func<double> Read<T>(Func<T, double> toLabel)
        {
            Func<T> read = cursor.Reader<T>(cursor.Schema[columns.Label!]);
            return () => toLabel(read());
        }

        return columns.Task switch
        {
            KernelTask.Binary => Read<bool>(isPositive => isPositive ? 1 : 0),
            KernelTask.Multiclass => Read<uint>(key => key > 0 ? key - 1 : double.NaN),
            KernelTask.Regression => Read<float>(target => target),

            // A projection has no labels, and keeps every row.
            _ => () => 0,
        };
    }
}
