using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>One pass over a training file that gathers each column's moments, gaps and values, in flat memory.</summary>
internal sealed class TableScan : IMergeable
{
    // A power of two, so scaling is exact; it keeps the sum of any count of finite numbers finite.
    private const double Scale = 1.0 / (1UL << 63) / 4;

    private readonly Table _table;
    private readonly Layout _layout;
    private readonly ColumnPlan _plan;
    private readonly double[] _origins, _sums, _squares;
    private readonly ColumnProfile?[] _profiles;
    private readonly List<int> _counted = [];

    /// <param name="table">The file.</param>
    /// <param name="plan">The role of each column, as far as it is known.</param>
    /// <param name="dropIncomplete">Whether to pass over the rows that lack a feature.</param>
    public TableScan(Table table, ColumnPlan plan, bool dropIncomplete)
        : this(table, plan)
    {
        using TableReader reader = table.Open();
        Run(reader, dropIncomplete);
        reader.Report(Warnings);
    }

    private TableScan(Table table, ColumnPlan plan)
    {
        Layout layout = _layout = table.Layout;
        _table = table;
        _plan = plan;
        (_origins, _sums, _squares) = (new double[layout.Width], new double[layout.Width], new double[layout.Width]);
        _profiles = new ColumnProfile?[layout.Width];
        for (int i = 0; i < _profiles.Length; i++)
        {
            if (plan.Roles[i] is SchemaRole.Target or SchemaRole.Text)
                StartCounting(i);
        }
    }

    public RowCounters Counters { get; } = new();

    public long WithoutGroup { get; private set; }

    public long Rows { get; private set; }

    public long WithoutTarget { get; private set; }

    /// <summary>The first mark for a missing target that could as well be a class.</summary>
    public string? TargetMark { get; private set; }

    public long Incomplete { get; private set; }

    public List<string> Warnings { get; } = [];

    public ColumnProfile this[int column] => _profiles[column] ?? ColumnProfile.Empty;

    public long Numbers(int column) => Rows - this[column].Missing - this[column].Words;

    public double Mean(int column) =>
        Math.Clamp((_origins[column] + _sums[column] / Numbers(column)) / Scale, double.MinValue, double.MaxValue);

    public double Deviation(int column)
    {
        double mean = _sums[column] / Numbers(column);
        return Math.Sqrt(Math.Max(0, _squares[column] / Numbers(column) - mean * mean)) / Scale;
    }

    public TableScan OfNoRows() => new(_table, _plan);

    public void Write(BinaryWriter writer)
    {
        for (int i = 0; i < _profiles.Length; i++)
        {
            writer.Write(Numbers(i));
            writer.WriteArray([_origins[i], _sums[i], _squares[i]]);
            writer.Write(_profiles[i] is not null);
            _profiles[i]?.Write(writer);
        }
        writer.WriteArray([Rows, WithoutTarget, WithoutGroup, Incomplete]);
        writer.WriteOptional(TargetMark);
        writer.WriteTexts(Warnings);
        Counters.Write(writer);
    }

    public void Absorb(BinaryReader reader)
    {
        for (int i = 0; i < _profiles.Length; i++)
        {
            (long earlier, long later, double[] theirs) = (Numbers(i), reader.ReadInt64(), reader.ReadArray<double>());
            _origins[i] = earlier == 0 ? theirs[0] : _origins[i];
            double shift = later == 0 ? 0 : theirs[0] - _origins[i];
            _sums[i] += theirs[1] + later * shift;
            _squares[i] += theirs[2] + shift * (2 * theirs[1] + later * shift);
            if (reader.ReadBoolean())
                Profile(i).Absorb(reader, earlier, later);
            else
                _profiles[i]?.PassOver(later);
        }
        long[] counts = reader.ReadArray<long>();
        (Rows, WithoutTarget) = (Rows + counts[0], WithoutTarget + counts[1]);
        (WithoutGroup, Incomplete) = (WithoutGroup + counts[2], Incomplete + counts[3]);
        string? mark = reader.ReadOptional();
        TargetMark ??= mark;
        Warnings.AddRange(reader.ReadTexts()!);
        Counters.Absorb(reader);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(TableReader reader, bool dropIncomplete)
    {
        int[] targets = _plan.NeedsTarget ? _plan.Targets : [];
        int[] features = dropIncomplete ? _plan.Features() : [];
        while (reader.Read())
        {
            Counters.Add(reader.Numbers);
            if (reader.LacksAny(targets))
            {
                WithoutTarget++;
                if (TargetMark is null && reader.Text(targets[0]) is [char first, ..] mark && char.IsLetter(first))
                    TargetMark = mark.ToString();
                continue;
            }
            if (reader.LacksAny(features))
            {
                Incomplete++;
                continue;
            }
            ReadOnlySpan<double> numbers = reader.Numbers;
            if (_plan.Weights >= 0)
                RowEncoder.Weight(_layout, reader, _plan.Weights);
            if (_plan.Groups >= 0 && double.IsNaN(numbers[_plan.Groups]) && reader.IsGap(_plan.Groups))
                WithoutGroup++;

            // Sums taken from the first row's values keep the spread of a column that lies far from 0.
            for (int i = 0; Rows == 0 && i < numbers.Length; i++)
                _origins[i] = double.IsFinite(numbers[i]) ? numbers[i] * Scale : 0;
            Add(reader, numbers);
            foreach (int column in _counted)
            {
                if (!double.IsFinite(numbers[column]))
                    continue;
                ColumnProfile profile = _profiles[column]!;
                profile.HasFractions |= !double.IsInteger(numbers[column]);
                if (profile.Levels is not null)
                    profile.Count(reader.Text(column));
            }
            Rows++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(TableReader reader, ReadOnlySpan<double> numbers)
    {
        int lanes = Vector<double>.Count;
        for (int i = 0; i < numbers.Length;)
        {
            if (i + lanes <= numbers.Length && Vector.AllWhereAllBitsSet(Vector.IsFinite(new Vector<double>(numbers[i..]))))
            {
                Vector<double> offsets = new Vector<double>(numbers[i..]) * Scale - new Vector<double>(_origins, i);
                (new Vector<double>(_sums, i) + offsets).CopyTo(_sums, i);
                (new Vector<double>(_squares, i) + offsets * offsets).CopyTo(_squares, i);
                i += lanes;
                continue;
            }
            if (double.IsFinite(numbers[i]))
                Add(i, numbers[i]);
            else if (_plan.Roles[i] != SchemaRole.Ignored)
                AddOther(reader, i);
            i++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int column, double number)
    {
        double offset = number * Scale - _origins[column];
        _sums[column] += offset;
        _squares[column] += offset * offset;
    }

    private void AddOther(TableReader reader, int column)
    {
        ColumnProfile profile = Profile(column);
        ReadOnlySpan<char> text = reader.Text(column);
        if (reader.IsGap(column, text))
        {
            profile.AddMissing(reader.Line, text);
            return;
        }
        if (!_layout.HoldsText)
            throw _layout.NotANumber(reader.Line, column, text, "");
        if (reader.Amount(column, text) is var amount && double.IsFinite(amount))
        {
            // The sum then has the bits that plain numbers would give.
            _origins[column] = Rows == 0 ? amount * Scale : _origins[column];
            Add(column, amount);
            if (profile.Values is not null)
                profile.Count(amount.ToString(CultureInfo.InvariantCulture));
            return;
        }
        if (!profile.IsCounted)
            StartCounting(column);
        profile.AddWord(reader.Line, text, _table.Notations[column]);
        profile.Count(text);
    }

    private ColumnProfile Profile(int column) => _profiles[column] ??= new ColumnProfile(
        _plan.Roles[column] == SchemaRole.Target || _plan.Categorical.Contains(column)
            ? Limits.Categories
            : Limits.InferredCategories);

    private void StartCounting(int column)
    {
        Profile(column).StartCounting(Rows);
        _counted.Add(column);
    }
}
