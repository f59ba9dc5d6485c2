using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>Reads checked columns into memory, without the rows that have no label.</summary>
internal static class TableReader
{
    public static RowBatch Read(IDataView data, Columns columns)
    {
        DataViewSchema schema = data.Schema;
        string?[] names = [columns.Features, columns.Label, columns.Weights];
        using DataViewRowCursor cursor = data.GetRowCursor(names.OfType<string>().Distinct().Select(name => schema[name]));
        Func<T> Getter<T>(string name) => cursor.Reader<T>(schema[name]);

        Func<VBuffer<float>> features = Getter<VBuffer<float>>(columns.Features);
        Func<float>? weight = columns.Weights is null ? null : Getter<float>(columns.Weights);
        Func<double> label = columns.Task switch
        {
            KernelTask.Binary when Getter<bool>(columns.Label!) is var get => () => get() ? 1 : 0,
            KernelTask.Multiclass when Getter<uint>(columns.Label!) is var get =>
                () => get() is > 0 and uint key ? key - 1 : double.NaN,
            KernelTask.Regression when Getter<float>(columns.Label!) is var get => () => get(),
            _ => () => 0,
        };
        float[] row = new float[((VectorDataViewType)schema[columns.Features].Type).Size];
        List<float> values = [];
        List<double> labels = [], weights = [];
        while (cursor.MoveNext())
        {
            double known = label();
            if (double.IsNaN(known))
                continue;
            features().CopyTo(row);
            if (Array.FindIndex(row, value => !float.IsFinite(value)) is >= 0 and int slot)
            {
                throw new ArgumentException(
                    $"Row {cursor.Position + 1} has no finite number in slot {slot} of '{columns.Features}'. "
                    + "Put ReplaceMissingValues before this step.");
            }
            values.AddRange(row);
            labels.Add(known);
            if (weight is not null)
                weights.Add(weight());
        }
        return new RowBatch(new Rows(CollectionsMarshal.AsSpan(values), row.Length))
        {
            Labels = labels.Select(value => (int)value).ToArray(),
            Targets = labels.ToArray(),
            Weights = weights.ToArray(),
        };
    }
}
