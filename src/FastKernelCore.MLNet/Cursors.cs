using Microsoft.ML;

namespace FastKernelCore.MLNet;

internal static class Cursors
{
    /// <summary>
    /// Reads a column's value in the current row. A vector's or a text's memory is used again for the next.
    /// </summary>
    public static Func<T> Reader<T>(this DataViewRowCursor cursor, DataViewSchema.Column column)
    {
        ValueGetter<T> get = cursor.GetGetter<T>(column);
        T value = default!;
        return () =>
        {
            get(ref value);
            return value;
        };
    }
}
