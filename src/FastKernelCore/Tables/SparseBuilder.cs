namespace FastKernelCore;

/// <summary>Makes a <see cref="SparseBlock"/>, row by row.</summary>
internal sealed class SparseBuilder
{
    private readonly List<int> _starts = [0];
    private readonly List<int> _indices = [];
    private readonly List<double> _values = [];

    public int Cells => _indices.Count;

    /// <summary>The rows of blocks of one width, one block after the other.</summary>
    public static SparseBuilder Join(IEnumerable<SparseBlock> parts)
    {
        var joined = new SparseBuilder();
        foreach (SparseBlock part in parts)
        {
            for (int row = 0; row < part.Count; row++)
            {
                joined.AddRange(part, row, 0, part.Width, shift: 0);
                joined.EndRow();
            }
        }
        return joined;
    }

    /// <summary>Adds a cell to the current row. Its index must be the highest so far.</summary>
    public void Add(int index, double value)
    {
        // −0 is kept, so that a dense copy has the bits that were read.
        if (BitConverter.DoubleToInt64Bits(value) == 0)
            return;
        _indices.Add(index);
        _values.Add(value);
    }

    /// <summary>Adds the cells that a row has in a range of columns, with their indices shifted.</summary>
    public void AddRange(SparseBlock source, int row, int start, int end, int shift)
    {
        ReadOnlySpan<int> indices = source.IndicesOf(row);
        ReadOnlySpan<double> values = source.ValuesOf(row);
        int found = indices.BinarySearch(start);
        for (int i = found < 0 ? ~found : found; i < indices.Length && indices[i] < end; i++)
            Add(indices[i] + shift, values[i]);
    }

    public void EndRow() => _starts.Add(_indices.Count);

    public SparseBlock Build(string name, int width, string[]? names = null, Declaration?[]? declarations = null) =>
        new(name, width, [.. _starts], [.. _indices], [.. _values]) { Names = names, Declarations = declarations };
}
