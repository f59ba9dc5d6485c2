namespace FastKernelCore;

/// <summary>
/// The square matrices of one evaluation, which the next one takes over. New ones at every step would go to the
/// large-object heap, and bring full collections on the host.
/// </summary>
internal sealed class StepMatrices
{
    private readonly List<double[]> _arrays = [];
    private int _taken;

    /// <summary>Every matrix that was taken is spent.</summary>
    public void Restart() => _taken = 0;

    /// <summary>Zeros. Its values have exactly the given length, or else rows × columns.</summary>
    public Matrix Take(int rows, int columns, int? length = null)
    {
        int count = length ?? Guard.ArrayLength(rows, columns);
        if (_taken == _arrays.Count)
            _arrays.Add([]);
        if (_arrays[_taken].Length == count)
            Array.Clear(_arrays[_taken]);
        else
            _arrays[_taken] = Heap.Allocate(count, zeroed: true);
        return new(_arrays[_taken++], rows, columns);
    }
}
