using System.Collections;
using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>Copies one column of a cursor into the columns of a table.</summary>
/// <param name="AddRow">Takes the value of the cursor's current row.</param>
/// <param name="Build">Gives one column, or one for each slot of a dense vector.</param>
internal sealed record ColumnCollector(Action AddRow, Func<IEnumerable<TableColumn>> Build)
{
    /// <summary>A vector with more slots, of which at most a tenth are not 0, stays sparse.</summary>
    private const int MaxNarrowSlots = 64;

    public static ColumnCollector For(IDataView data, DataViewRowCursor cursor, DataViewSchema.Column column)
    {
        DataViewType item = (column.Type as VectorDataViewType)?.ItemType ?? column.Type;
        Type raw = item.RawType;
        ColumnCollector Of<T>()
            where T : struct => column.Type switch
            {
                KeyDataViewType => Keys<T>(cursor, column),
                VectorDataViewType { IsKnownSize: true, ItemType: NumberDataViewType or BooleanDataViewType } vector =>
                    Vectors<T>(cursor, column, vector.Size),
                VectorDataViewType => throw Unsupported(column),
                _ => Numbers<T>(cursor, column, CellsOfDataFrame(data, column.Name)),
            };

        return Type.GetTypeCode(raw) switch
        {
            TypeCode.Boolean => Of<bool>(),
            TypeCode.SByte => Of<sbyte>(),
            TypeCode.Byte => Of<byte>(),
            TypeCode.Int16 => Of<short>(),
            TypeCode.UInt16 => Of<ushort>(),
            TypeCode.Int32 => Of<int>(),
            TypeCode.UInt32 => Of<uint>(),
            TypeCode.Int64 => Of<long>(),
            TypeCode.UInt64 => Of<ulong>(),
            TypeCode.Single => Of<float>(),
            TypeCode.Double => Of<double>(),
            TypeCode.DateTime => Of<DateTime>(),
            _ when raw == typeof(DateTimeOffset) => Of<DateTimeOffset>(),
            _ when raw == typeof(TimeSpan) => Of<TimeSpan>(),
            _ when column.Type is TextDataViewType => Text(column.Name, cursor.Reader<ReadOnlyMemory<char>>(column)),
            _ => throw Unsupported(column),
        };
    }

    private static ColumnCollector Text(string name, Func<ReadOnlyMemory<char>> read)
    {
        var levels = new CategoryBuilder();
        return new(() => levels.Add(read().Span), () => [levels.Build(name)]);
    }

    private static ColumnCollector Keys<T>(DataViewRowCursor cursor, DataViewSchema.Column column)
        where T : struct
    {
        Func<T> read = cursor.Reader<T>(column);
        string[] values = Annotation(column, "KeyValues");
        string? Level(ulong key)
        {
            if (key == 0)
                return null;
            return key <= (ulong)values.Length ? values[key - 1] : key.ToString(CultureInfo.InvariantCulture);
        }

        return Text(column.Name, () => Level(Convert.ToUInt64(read(), CultureInfo.InvariantCulture)).AsMemory());
    }

    private static ColumnCollector Numbers<T>(
        DataViewRowCursor cursor, DataViewSchema.Column column, IEnumerator? cells)
        where T : struct
    {
        Func<T> read = cursor.Reader<T>(column);
        MemberKind kind = column.Type switch
        {
            DateTimeDataViewType or DateTimeOffsetDataViewType => MemberKind.Time,
            TimeSpanDataViewType => MemberKind.Duration,
            _ => MemberKind.Number,
        };
        List<double> numbers = [];
        void AddRow()
        {
            T value = read();
            bool isNull = cells is not null && cells.MoveNext() && cells.Current is null;

            // ML.NET's loaders give the first day of the year 1 for a date that is missing.
            bool isGap = isNull || (kind == MemberKind.Time && value.Equals(default(T)));
            numbers.Add(isGap ? double.NaN : CellValue.Of(value));
        }

        return new(AddRow, () => [TableColumn.Checked(column.Name, [.. numbers], kind)]);
    }

    private static ColumnCollector Vectors<T>(DataViewRowCursor cursor, DataViewSchema.Column column, int slots)
        where T : struct
    {
        Func<VBuffer<T>> read = cursor.Reader<VBuffer<T>>(column);
        var cells = new SparseBuilder();
        void AddRow()
        {
            VBuffer<T> vector = read();
            if (vector.Length != slots)
            {
                throw new ArgumentException(
                    $"Column '{column.Name}' has {vector.Length} slots in row {cursor.Position} "
                    + $"(counted from 0), not {slots}.");
            }
            ReadOnlySpan<T> values = vector.GetValues();
            for (int i = 0; i < values.Length; i++)
            {
                double value = TableColumn.Finite(column.Name, cursor.Position, CellValue.Of(values[i]));
                if (value != 0)
                    cells.Add(vector.IsDense ? i : vector.GetIndices()[i], value);
            }
            cells.EndRow();
        }

        return new(AddRow, () => ColumnsOf(cells.Build(column.Name, slots), Annotation(column, "SlotNames")));
    }

    private static IEnumerable<TableColumn> ColumnsOf(SparseBlock block, string[] slotNames)
    {
        if (block.Width > MaxNarrowSlots && block.Cells <= 0.1 * block.Count * block.Width)
            return [block];

        // A wide vector has the names of a sparse block's columns, however full its rows happen to be.
        bool named = block.Width <= MaxNarrowSlots
            && slotNames.Where(name => name != "").Distinct().Count() == block.Width;
        return Enumerable.Range(0, block.Width).Select(slot => TableColumn.Numbers(
            named ? $"{block.Name}.{slotNames[slot]}" : $"{block.Name}[{slot}]",
            Enumerable.Range(0, block.Count).Select(row => block.GetNumber(row, slot))));
    }

    /// <summary>The values of a column's annotation as text; empty if it has none.</summary>
    private static string[] Annotation(DataViewSchema.Column column, string kind)
    {
        string[] Read<T>()
        {
            VBuffer<T> values = default;
            column.Annotations.GetValue(kind, ref values);
            return [.. values.DenseValues().Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)!)];
        }

        if (column.Annotations.Schema.GetColumnOrNull(kind)?.Type is not VectorDataViewType vector)
            return [];

        // Key values may be of any type that ML.NET has.
        Func<string[]> read = Read<int>;
        return (string[])read.Method.GetGenericMethodDefinition().MakeGenericMethod(vector.ItemType.RawType)
            .Invoke(read.Target, null)!;
    }

    /// <summary>
    /// A DataFrame's cursor gives 0 or false for null, so its own column must say where the gaps are. It is found by
    /// name, which spares this package a dependency.
    /// </summary>
    private static IEnumerator? CellsOfDataFrame(IDataView data, string name)
    {
        Type? frame = data.GetType();
        while (frame is not (null or { FullName: "Microsoft.Data.Analysis.DataFrame" }))
            frame = frame.BaseType;
        return (frame?.GetProperty("Item", [typeof(string)])?.GetValue(data, [name]) as IEnumerable)?.GetEnumerator();
    }

    private static ArgumentException Unsupported(DataViewSchema.Column column) => new(
        $"Column '{column.Name}' is a {column.Type}, which no table holds. "
        + "Name the columns to read, and leave it out.");
}
