using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>Reads checked columns into memory, without the rows that <see cref="LabelReader"/> leaves out.</summary>
internal static class TableReader
{
    public static RowBatch Read(IDataView data, Columns columns)
    {
        using DataViewRowCursor cursor = Open(data, columns.Features, columns.Label, columns.Weights);
        DataViewSchema.Column vector = data.Schema[columns.Features!];
        Func<VBuffer<float>> features = cursor.Reader<VBuffer<float>>(vector);
        var labels = new LabelReader(cursor, columns);
        float[] row = new float[((VectorDataViewType)vector.Type).Size];
        List<float> values = [];
        while (cursor.MoveNext())
        {
            if (!labels.TryAddRow())
                continue;
            features().CopyTo(row);
            int slot = Array.FindIndex(row, value => !float.IsFinite(value));
            if (slot >= 0)
            {
                throw new ArgumentException(
                    $"Row {cursor.Position + 1} has no finite number in slot {slot} of '{columns.Features}'. "
                    + "Put ReplaceMissingValues before this step, or give the trainer a list of columns.");
            }
            values.AddRange(row);
        }
        return labels.BatchOf(new Rows(CollectionsMarshal.AsSpan(values), row.Length));
    }

    /// <summary>The typed features, in the order of their cells when scoring.</summary>
    public static (Table Features, LabelReader Labels) ReadTyped(IDataView data, Columns columns)
    {
        using DataViewRowCursor cursor = Open(data, columns.Label, columns.Weights);
        var labels = new LabelReader(cursor, columns);
        List<int> kept = [];
        while (cursor.MoveNext())
        {
            if (labels.TryAddRow())
                kept.Add(checked((int)cursor.Position));
        }
        return (new TypedSteps(data.Schema, columns.Typed).Read(data).Gather([.. kept]), labels);
    }

    private static DataViewRowCursor Open(IDataView data, params string?[] names) =>
        data.GetRowCursor(names.OfType<string>().Distinct().Select(name => data.Schema[name]));
}
