using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>
/// The numbers 1, 2, 3, … beside the same as keys of a label column, with its annotations, whatever their types.
/// </summary>
internal sealed class KeyTable : IDataView
{
    private readonly long _keys;

    public KeyTable(DataViewSchema.Column label)
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumn("Number", NumberDataViewType.UInt32);
        builder.AddColumn("Key", label.Type, label.Annotations);
        Schema = builder.ToSchema();
        _keys = (long)((KeyDataViewType)label.Type).Count;
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    /// <summary>Each key's value as text, or its number if it has none.</summary>
    public static string[] Names(DataViewSchema.Column column)
    {
        if (((KeyDataViewType)column.Type).Count > ColumnLimits.Levels)
        {
            throw new ArgumentException(
                $"The column '{column.Name}' has over {ColumnLimits.Levels} keys. Give the trainer its text instead.");
        }
        var keys = (CategoryColumn)new KeyTable(column).ToTable("Key").Columns[0];
        return Array.ConvertAll(keys.Codes, code => code == CategoryColumn.Gap ? "" : keys.Levels[code]);
    }

    public long? GetRowCount() => _keys;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) => [new Cursor(this)];

    private sealed class Cursor(KeyTable table) : DataViewRowCursor
    {
        private uint _number;

        public override long Position => _number <= table._keys ? _number - 1L : -1;

        public override long Batch => 0;

        public override DataViewSchema Schema => table.Schema;

        public override bool MoveNext() => ++_number <= table._keys;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new(_number, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)(Delegate)new ValueGetter<uint>((ref value) => value = _number);
    }
}
