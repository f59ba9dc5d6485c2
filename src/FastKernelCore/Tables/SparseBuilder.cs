namespace FastKernelCore;

/// <summary>Makes a <see cref="SparseBlock"/>, row by row.</summary>
internal sealed class SparseBuilder
{
    private readonly List<int> _starts = [0], _indices = [];
    private readonly List<double> _values = [];

    /// <summary>Adds a cell to the current row. Its index must be the highest so far.</summary>
    public void Add(int index, double value)
    {
        _indices.Add(index);
        _values.Add(value);
    }

    public void EndRow() => _starts.Add(_indices.Count);

    public void AddRow(ReadOnlySpan<double> dense)
    {
        for (int i = 0; i < dense.Length; i++)
        {
            if (dense[i] != 0)
                Add(i, dense[i]);
        }
        EndRow();
    }

    public SparseBlock Build(string name, int width) => new(name, width, [.. _starts], [.. _indices], [.. _values]);
}
