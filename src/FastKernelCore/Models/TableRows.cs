using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A dataset's rows as compact rows. Each is valid until the next is asked for.</summary>
internal sealed class TableRows(Table inputs)
{
    private readonly TableColumn[] _columns = [.. inputs.Columns];
    private readonly double[] _row =
        new double[inputs.Columns is [SparseBlock] ? 0 : inputs.Columns.Sum(column => column.Width)];

    public CompactRow this[int row]
    {
        [MethodImpl(Jit.Hot)]
        get
        {
            if (_columns is [SparseBlock only])
                return new(only.IndicesOf(row), only.ValuesOf(row));
            int input = 0;
            foreach (TableColumn column in _columns)
            {
                if (column is NumberColumn numbers)
                    _row[input] = numbers.Values[row];
                else if (column is CategoryColumn categories)
                    _row[input] = categories.Codes[row] == CategoryColumn.Gap ? double.NaN : categories.Codes[row];
                else if (column is SparseBlock block)
                    new CompactRow(block.IndicesOf(row), block.ValuesOf(row)).CopyTo(_row.AsSpan(input, block.Width));
                input += column.Width;
            }
            return new(_row);
        }
    }
}
