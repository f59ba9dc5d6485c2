using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Follows the columns whose whole numbers only rise, or count down. Most drop out within a few rows.</summary>
internal sealed class RowCounters : IMergeable
{
    private (int Column, double Last, double Step, bool Even)[] _followed = [];
    private double[] _first = [];
    private int _count;
    private long _rows;

    public void Add(CellBlock block)
    {
        if (block.Count == 0)
            return;
        int start = _rows == 0 ? 1 : 0;
        if (_rows == 0)
        {
            _count = block.Columns.Length;
            _first = [.. Enumerable.Range(0, _count).Select(column => block.NumberAt(0, column))];
            _followed = new (int, double, double, bool)[_count];
            for (int i = 0; i < _count; i++)
                _followed[i] = (i, _first[i], double.NaN, true);
        }
        _rows += block.Count;
        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            if (Follow(block, start, ref _followed[i]))
                _followed[kept++] = _followed[i];
        }
        _count = kept;
    }

    /// <summary>The columns that held to the end, and whether each did so in steps of 1.</summary>
    public Dictionary<int, bool> Survivors(int fewestRows)
    {
        Dictionary<int, bool> survivors = [];
        for (int i = 0; _rows >= fewestRows && i < _count; i++)
            survivors[_followed[i].Column] = _followed[i].Even;
        return survivors;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_rows);
        writer.WriteArray<double>(_first);
        writer.WriteArray<(int, double, double, bool)>(_followed.AsSpan(0, _count));
    }

    public void Absorb(BinaryReader reader)
    {
        (long rows, double[] first) = (reader.ReadInt64(), reader.ReadArray<double>());
        (int Column, double Last, double Step, bool Even)[] later = reader.ReadArray<(int, double, double, bool)>();
        if (_rows == 0)
        {
            (_first, _followed, _count) = (first, later, later.Length);
        }
        else if (rows > 0)
        {
            _followed = [..
                from own in _followed.Take(_count)
                join next in later on own.Column equals next.Column
                let step = first[own.Column] - own.Last
                where GoesOn(own.Last, step, own.Step) && !(step * next.Step < 0)
                select (own.Column, next.Last, step, own.Even && next.Even && Math.Abs(step) == 1)];
            _count = _followed.Length;
        }
        _rows += rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Follow(CellBlock block, int start, ref (int Column, double Last, double Step, bool Even) run)
    {
        for (int row = start; row < block.Count; row++)
        {
            double value = block.NumberAt(row, run.Column), step = value - run.Last;
            if (!GoesOn(run.Last, step, run.Step))
                return false;
            run = (run.Column, value, step, run.Even && Math.Abs(step) == 1);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool GoesOn(double last, double step, double before) =>
        double.IsInteger(last) && double.IsInteger(step) && (step > 0 || step == -1) && !(step * before < 0);
}
