namespace FastKernelCore;

/// <summary>
/// Raises the entropy −log Σₖ Σₗ exp(−‖(xₖ − xₗ) / h‖² / 4) of a set of rows by random swaps.
/// </summary>
/// <remarks>
/// Packed centers cannot change, so each round packs the set together with its candidates, and a mask says who is in
/// the set. A trial takes one kernel row, and a swap one more.
/// </remarks>
internal sealed class EntropySearch
{
    private const int MaxSweeps = 20;
    private const double MinGain = 1e-3;

    /// <summary>Far enough to give a kernel value of 0, and near enough to be squared.</summary>
    private const double MaxCoordinate = 1e140;

    private static readonly Kernel Overlap = Kernel.GaussianFromGamma(0.25);

    private readonly Rows _rows;
    private readonly int[] _group;
    private readonly double[] _bandwidths;
    private readonly int _count;
    private readonly bool[] _taken;

    /// <summary>Places in the group: the set as it was when the round began, and then the round's candidates.</summary>
    private readonly int[] _pool;

    /// <summary>For each member of the set, its place in the pool.</summary>
    private readonly int[] _members;

    /// <summary>
    /// For each member, by its place in the pool: the sum of its kernel values with the other members.
    /// </summary>
    private readonly double[] _sums;

    private readonly double[] _points, _mask, _incoming, _outgoing;
    private SeededRandom _random;

    /// <summary>
    /// Starts from <paramref name="count"/> random rows among those numbered in <paramref name="group"/>.
    /// </summary>
    public EntropySearch(Rows rows, int[] group, double[] bandwidths, int count, long seed)
    {
        _rows = rows;
        _group = group;
        _bandwidths = bandwidths;
        _count = count;
        _random = new SeededRandom(seed);
        int size = count + Math.Max(32, count / 4);
        _pool = [.. _random.Sample(group.Length, count), .. new int[size - count]];
        _members = [.. Enumerable.Range(0, count)];
        _taken = new bool[group.Length];
        _points = new double[Guard.ArrayLength(size, rows.Columns)];
        _sums = new double[size];
        _mask = new double[size];
        _incoming = new double[size];
        _outgoing = new double[size];
        for (int place = 0; place < count; place++)
        {
            Load(place, _pool[place]);
            _taken[_pool[place]] = true;
            _mask[place] = 1;
        }
    }

    public int[] Chosen => [.. _members.Select(place => _group[_pool[place]])];

    /// <summary>The double sum, from the running sums.</summary>
    public double Potential => _count + Vectors.Dot<double>(_sums, _mask);

    public void Run(CancellationToken cancellation)
    {
        if (_count < 2 || _count == _group.Length)
            return;
        PackedCenters<double> packed = Overlap.Pack<double>(_points, _rows.Columns);
        for (int place = 0; place < _count; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            packed.KernelRow(Point(place), _outgoing);
            _outgoing[place] = 0;
            _sums[place] = Vectors.Dot<double>(_outgoing, _mask);
        }

        int rounds = Math.Max(1000, 10 * _count) / (_pool.Length - _count);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double before = Potential;
            for (int round = 0; round < rounds; round++)
                Round(cancellation);
            if (Math.Log(before / Potential) < MinGain)
                return;
        }
    }

    private void Round(CancellationToken cancellation)
    {
        for (int place = _count; place < _pool.Length; place++)
            Load(place, _random.Next(_group.Length));
        PackedCenters<double> packed = Overlap.Pack<double>(_points, _rows.Columns);
        for (int place = _count; place < _pool.Length; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!_taken[_pool[place]])
                TrySwap(packed, _random.Next(_count), place);
        }

        // The new members move to the front of the pool, which frees the rest for the next round's candidates.
        for (int member = 0; member < _count; member++)
        {
            int place = _members[member];
            if (place == member)
                continue;
            Load(member, _pool[place]);
            _members[member] = member;
            _sums[member] = _sums[place];
            _mask[member] = 1;
            _mask[place] = 0;
        }
    }

    private void TrySwap(PackedCenters<double> packed, int member, int candidate)
    {
        int leaving = _members[member];
        _mask[leaving] = 0;
        packed.KernelRow(Point(candidate), _incoming);
        double sum = Vectors.Dot<double>(_incoming, _mask);
        if (sum < _sums[leaving])
        {
            // A running sum keeps the rounding of neighbors that have left, so the exact one decides.
            packed.KernelRow(Point(leaving), _outgoing);
            _sums[leaving] = Vectors.Dot<double>(_outgoing, _mask);
        }
        if (sum < _sums[leaving])
        {
            Vectors.AddScaled<double>(_sums, -1, _outgoing);
            Vectors.AddScaled<double>(_sums, 1, _incoming);
            _taken[_pool[leaving]] = false;
            _taken[_pool[candidate]] = true;
            _members[member] = candidate;
            _sums[candidate] = sum;
        }
        _mask[_members[member]] = 1;
    }

    private Span<double> Point(int place) => _points.AsSpan(place * _rows.Columns, _rows.Columns);

    private void Load(int place, int placeInGroup)
    {
        _pool[place] = placeInGroup;
        ReadOnlySpan<double> row = _rows[_group[placeInGroup]];
        Span<double> point = Point(place);
        for (int j = 0; j < point.Length; j++)
            point[j] = Math.Clamp(row[j] / _bandwidths[j], -MaxCoordinate, MaxCoordinate);
    }
}
