using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Gathers each column's moments, gaps and values from the blocks of one pass, in bounded memory.</summary>
/// <param name="heading">The columns.</param>
/// <param name="plan">The role of each column, as far as it is known.</param>
/// <param name="filter">The rows to pass over, and how each column is written.</param>
internal sealed class TableScan(Heading heading, ColumnPlan plan, RowFilter filter) : IMergeable
{
    // A power of two, so scaling is exact; it keeps the sum of any count of finite numbers finite.
    private const double Scale = 1.0 / (1UL << 63) / 4;

    private readonly Sums[] _sums = new Sums[heading.Width];
    private readonly ColumnProfile?[] _profiles = new ColumnProfile?[heading.Width];

    public RowFilter Filter => filter;

    public RowCounters Counters { get; } = new();

    /// <summary>The rows that were passed over.</summary>
    public Tally Dropped { get; } = new();

    public long WithoutGroup { get; private set; }

    public long Rows { get; private set; }

    public long Records => Rows + Dropped.WithoutTarget + Dropped.Incomplete;

    public List<string> Warnings { get; } = [];

    public ColumnProfile this[int column] => _profiles[column] ?? ColumnProfile.Empty;

    public long Present(int column) => Rows - this[column].Missing;

    public long Numbers(int column) => Present(column) - this[column].Words.Count;

    public bool HasFractions(int column) => _sums[column].HasFractions;

    /// <summary>Whether every value came with its text, so that the profile's levels are all that there are.</summary>
    public bool IsCounted(int column) => this[column].Counted == Present(column);

    public double Mean(int column)
    {
        double scaledMean = _sums[column].Origin + _sums[column].Sum / Numbers(column);
        return Math.Clamp(scaledMean / Scale, double.MinValue, double.MaxValue);
    }

    public double Deviation(int column)
    {
        double mean = _sums[column].Sum / Numbers(column);
        return Math.Sqrt(Math.Max(0, _sums[column].Squares / Numbers(column) - mean * mean)) / Scale;
    }

    public TableScan OfNoRows() => new(heading, plan, filter);

    public void Add(CellBlock block)
    {
        Counters.Add(block);
        if (filter.Keep(block, Dropped) is int[] kept)
            block = block.Gather(kept);
        if (block.Count == 0)
            return;
        if (plan.Weights >= 0)
            _ = BlockEncoder.Weights(heading, block, plan.Weights); // Refuses a bad weight before any fit starts.
        if (plan.Groups >= 0)
            WithoutGroup += block.Dense(plan.Groups).Gaps(filter.Notations[plan.Groups]).Count;
        for (int column = 0; column < _sums.Length; column++)
        {
            bool isUsed = plan.Roles[column] != SchemaRole.Ignored || plan.Dates.ContainsKey(column);
            if (isUsed && block.Columns[column] is CellColumn cells)
                Add(column, cells, block.Lines);
        }
        if (block.Sparse is not null)
            AddSparse(block, block.Sparse);
        Rows += block.Count;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<Sums>(_sums);
        for (int i = 0; i < _profiles.Length; i++)
        {
            writer.Write(Numbers(i));
            writer.Write(_profiles[i] is not null);
            _profiles[i]?.Write(writer);
        }
        writer.Write(Rows);
        writer.Write(WithoutGroup);
        writer.Write(Dropped.WithoutTarget);
        writer.Write(Dropped.Incomplete);
        writer.WriteOptional(Dropped.TargetMark);
        writer.WriteTexts(Warnings);
        Counters.Write(writer);
    }

    public void Absorb(BinaryReader reader)
    {
        Sums[] sums = reader.ReadArray<Sums>();
        for (int i = 0; i < _profiles.Length; i++)
        {
            _sums[i].Absorb(sums[i], Numbers(i), reader.ReadInt64());
            if (reader.ReadBoolean())
                Profile(i).Absorb(reader);
        }
        Rows += reader.ReadInt64();
        WithoutGroup += reader.ReadInt64();
        Dropped.WithoutTarget += reader.ReadInt64();
        Dropped.Incomplete += reader.ReadInt64();
        string? mark = reader.ReadOptional();
        Dropped.TargetMark ??= mark;
        Warnings.AddRange(reader.ReadTexts()!);
        Counters.Absorb(reader);
    }

    /// <summary>Sums the values, and returns the count and the first row of the gaps that have no text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Count, int First) Add(ref Sums total, double[] values, int[]? codes)
    {
        Sums sums = total;
        int gaps = 0;
        int firstGap = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                sums.Add(values[row]);
            }
            else if (codes is null || codes[row] == CellColumn.NoText)
            {
                if (gaps == 0)
                    firstGap = row;
                gaps++;
            }
        }
        total = sums;
        return (gaps, firstGap);
    }

    private void Add(int column, CellColumn cells, long[] lines)
    {
        Notation notation = filter.Notations[column];
        double[] values = cells.Codes is null
            ? cells.Values([], notation)
            : Profile(column).Add(cells, lines, notation, heading.Names[column]);
        if (!heading.HoldsText && this[column].Words is { Count: > 0 } word)
            throw heading.NotANumber(word.Line, column, word.Text, "");
        if (Rows == 0)
            _sums[column].Start(values[0]);
        (int gaps, int first) = Add(ref _sums[column], values, cells.Codes);
        if (gaps > 0)
            Profile(column).AddMissing(lines[first], gaps);
    }

    /// <summary>
    /// A zero adds nothing to sums that start from 0, so only the other columns are walked row by row.
    /// </summary>
    private void AddSparse(CellBlock block, SparseBlock sparse)
    {
        if (Rows == 0)
            StartSparse(block, sparse);
        bool[] walked = new bool[_sums.Length];
        for (int column = 0; column < _sums.Length; column++)
        {
            bool isSparse = block.Columns[column] is null;
            bool takesZeros = _sums[column].Origin != 0 || filter.Notations[column].HasNumericMarks;
            walked[column] = !isSparse || takesZeros;
            if (isSparse && takesZeros)
                Add(column, block.Dense(column), block.Lines);
        }
        for (int row = 0; row < block.Count; row++)
        {
            ReadOnlySpan<int> columns = sparse.IndicesOf(row);
            ReadOnlySpan<double> values = sparse.ValuesOf(row);
            for (int i = 0; i < columns.Length; i++)
            {
                if (walked[columns[i]])
                    continue;
                if (double.IsNaN(values[i]))
                    Profile(columns[i]).AddMissing(block.Lines[row], 1);
                else
                    _sums[columns[i]].Add(values[i]);
            }
        }
    }

    private void StartSparse(CellBlock block, SparseBlock sparse)
    {
        ReadOnlySpan<int> columns = sparse.IndicesOf(0);
        for (int i = 0; i < columns.Length; i++)
        {
            if (block.Columns[columns[i]] is null)
                _sums[columns[i]].Start(sparse.ValuesOf(0)[i]);
        }
    }

    private ColumnProfile Profile(int column) => _profiles[column] ??= new ColumnProfile(MaxValuesOf(column));

    private int MaxValuesOf(int column) => plan.Roles[column] == SchemaRole.Target || plan.Categorical.Contains(column)
        ? ColumnLimits.Categories
        : ColumnLimits.InferredCategories;

    /// <summary>Sums taken from the first row's value keep the spread of a column that lies far from 0.</summary>
    private struct Sums
    {
        public double Origin, Sum, Squares;
        public bool HasFractions;

        public void Start(double first) => Origin = double.IsNaN(first) ? 0 : first * Scale;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double number)
        {
            double offset = number * Scale - Origin;
            Sum += offset;
            Squares += offset * offset;
            HasFractions |= number != Math.Floor(number);
        }

        public void Absorb(Sums other, long ownCount, long otherCount)
        {
            if (ownCount == 0)
                Origin = other.Origin;
            double shift = otherCount == 0 ? 0 : other.Origin - Origin;
            Sum += other.Sum + otherCount * shift;
            Squares += other.Squares + shift * (2 * other.Sum + otherCount * shift);
            HasFractions |= other.HasFractions;
        }
    }
}
