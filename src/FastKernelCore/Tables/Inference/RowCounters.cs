using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Follows the columns whose whole numbers only rise, or count down. Most drop out in a few rows.</summary>
internal sealed class RowCounters : IMergeable
{
    // The first _count runs are those that still hold.
    private Run[] _runs = [];
    private int _count;
    private double[] _firstRow = [];
    private long _rows;

    public void Add(CellBlock block)
    {
        if (block.Count == 0)
            return;
        bool isFirstBlock = _rows == 0;
        if (isFirstBlock)
            Start(block);
        _rows += block.Count;
        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            if (Follow(block, isFirstBlock ? 1 : 0, ref _runs[i]))
                _runs[kept++] = _runs[i];
        }
        _count = kept;
    }

    /// <summary>The columns that held to the end, and whether each did so in steps of 1.</summary>
    public Dictionary<int, bool> Survivors(int minRows)
    {
        Dictionary<int, bool> survivors = [];
        if (_rows < minRows)
            return survivors;
        foreach (Run run in _runs.AsSpan(0, _count))
            survivors[run.Column] = run.StepsByOne;
        return survivors;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_rows);
        writer.WriteArray<double>(_firstRow);
        writer.WriteArray<Run>(_runs.AsSpan(0, _count));
    }

    public void Absorb(BinaryReader reader)
    {
        long laterRows = reader.ReadInt64();
        double[] laterFirstRow = reader.ReadArray<double>();
        Run[] laterRuns = reader.ReadArray<Run>();
        if (laterRows == 0)
            return;
        if (_rows == 0)
        {
            _firstRow = laterFirstRow;
            _runs = laterRuns;
        }
        else
        {
            _runs = [.. Continued(laterFirstRow, laterRuns)];
        }
        _count = _runs.Length;
        _rows += laterRows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Follow(CellBlock block, int firstRow, ref Run run)
    {
        for (int row = firstRow; row < block.Count; row++)
        {
            double value = block.NumberAt(row, run.Column);
            double step = value - run.Last;
            if (!run.GoesOnWith(step))
                return false;
            run = new Run(run.Column, value, step, run.StepsByOne && Math.Abs(step) == 1);
        }
        return true;
    }

    private void Start(CellBlock block)
    {
        _count = block.Columns.Length;
        _firstRow = new double[_count];
        _runs = new Run[_count];
        for (int column = 0; column < _count; column++)
        {
            _firstRow[column] = block.NumberAt(0, column);
            _runs[column] = new Run(column, _firstRow[column], Step: double.NaN, StepsByOne: true);
        }
    }

    /// <summary>The runs that hold here, in the later rows, and in the step between the two.</summary>
    private IEnumerable<Run> Continued(double[] laterFirstRow, Run[] laterRuns) =>
        from own in _runs.Take(_count)
        join later in laterRuns on own.Column equals later.Column
        let step = laterFirstRow[own.Column] - own.Last
        where own.GoesOnWith(step) && !later.IsReversedBy(step)
        select new Run(own.Column, later.Last, step, own.StepsByOne && later.StepsByOne && Math.Abs(step) == 1);

    /// <summary>A column's last value, and the step that led to it: NaN after only one row.</summary>
    private readonly record struct Run(int Column, double Last, double Step, bool StepsByOne)
    {
        public bool IsReversedBy(double step) => step * Step < 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool GoesOnWith(double step) =>
            double.IsInteger(Last) && double.IsInteger(step) && (step > 0 || step == -1) && !IsReversedBy(step);
    }
}
