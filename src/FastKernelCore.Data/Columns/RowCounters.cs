using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Follows the columns whose whole numbers only rise, or count down. Most drop out within a few rows.</summary>
internal sealed class RowCounters : IMergeable
{
    private (int Column, double Last, double Step, bool Even)[] _followed = [];
    private double[] _first = [];
    private int _count;
    private long _rows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> row)
    {
        if (_rows++ == 0)
        {
            _first = row.ToArray();
            _followed = new (int, double, double, bool)[_count = row.Length];
            for (int i = 0; i < row.Length; i++)
                _followed[i] = (i, row[i], double.NaN, true);
            return;
        }
        int kept = 0;
        foreach ((int column, double last, double before, bool even) in _followed.AsSpan(0, _count))
        {
            double step = row[column] - last;
            if (GoesOn(last, step, before))
                _followed[kept++] = (column, row[column], step, even && Math.Abs(step) == 1);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool GoesOn(double last, double step, double before) =>
        double.IsInteger(last) && double.IsInteger(step) && (step > 0 || step == -1) && !(step * before < 0);
}
