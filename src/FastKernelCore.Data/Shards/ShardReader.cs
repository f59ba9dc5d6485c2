using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>One pass over the rows of several files, one after the other, with their columns in one order.</summary>
internal sealed class ShardReader(IReadOnlyList<Shard> shards, int width) : RecordReader
{
    private readonly double[] _reordered = new double[width];
    private readonly List<string> _warnings = [];
    private RowReader? _reader;
    private int[]? _places;
    private int _current = -1;

    public override ReadOnlySpan<double> Numbers => _places is null ? _reader!.Records.Numbers : _reordered;

    public override List<int>? Filled => _places is null ? _reader!.Records.Filled : null;

    public override long Line => ShardSet.LineOf(shards[_current].Number, _reader!.Records.Line);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        while (_reader?.Read() != true)
        {
            if (!OpenNext())
                return false;
        }
        if (_places is int[] places)
        {
            ReadOnlySpan<double> numbers = _reader.Records.Numbers;
            for (int i = 0; i < places.Length; i++)
                _reordered[i] = numbers[places[i]];
        }
        return true;
    }

    public override ReadOnlySpan<char> Text(int column) => _reader!.Records.Text(_places?[column] ?? column);

    public override double Parse(ReadOnlySpan<char> text) => _reader!.Records.Parse(text);

    public override void Report(List<string> warnings) => warnings.AddRange(_warnings);

    public override void Dispose()
    {
        _reader?.Dispose();
        base.Dispose();
    }

    private bool OpenNext()
    {
        if (_reader is not null)
        {
            List<string> own = [];
            _reader.Report(own);
            _warnings.AddRange(own.Select(warning => $"{shards[_current].Layout.Input.Name}: {warning}"));
            _reader.Dispose();
            _reader = null;
        }
        if (_current + 1 == shards.Count)
            return false;
        _current++;
        Shard next = shards[_current];
        _reader = new RowReader(next.Layout, next.Summaries);
        _places = next.Places;
        return true;
    }
}
