using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Kingravi's shadow centers, in one pass: a row joins the first center that is nearer than the radius, or else becomes
/// a center. That is what absorbing center by center gives, however the rows are cut into batches.
/// </summary>
internal sealed class ShadowSet(int features, double radius)
{
    /// <summary>Rows that are settled together, and centers that are packed together.</summary>
    private const int Block = 512;

    private readonly List<double> _values = [];
    private readonly List<double> _weights = [];
    private readonly List<int> _rowNumbers = [];
    private readonly List<NearestCenters> _packs = [];
    private long _seen;

    public int Count => _weights.Count;

    public CenterSet ToCenters() => new(new Rows(_values.ToArray(), features), [.. _rowNumbers], [.. _weights]);

    public void Add(Rows rows, Workers workers)
    {
        for (int top = 0; top < rows.Count; top += Block)
        {
            Rows block = rows.Slice(top, Math.Min(Block, rows.Count - top));
            int[] open = [.. Enumerable.Range(0, block.Count)];
            for (int pack = 0; pack < _packs.Count && open.Length > 0; pack++)
                open = Absorb(pack, block, open, workers);
            if (open.Length > 0)
                AddCenters(block, open, workers);
            _seen += block.Count;
        }
    }

    /// <summary>Gives the open rows to one pack's centers, and returns those that none of them takes.</summary>
    private int[] Absorb(int pack, Rows block, int[] open, Workers workers)
    {
        int[] owners = new int[open.Length];
        _packs[pack].ForEach(block.Gather(open), workers, (row, distances) => owners[row] = FirstWithin(distances));
        List<int> left = [];
        for (int i = 0; i < open.Length; i++)
        {
            if (owners[i] < 0)
                left.Add(open[i]);
            else
                _weights[pack * Block + owners[i]]++;
        }
        return [.. left];
    }

    /// <summary>Makes centers of rows that lie in no shadow yet.</summary>
    private void AddCenters(Rows block, int[] open, Workers workers)
    {
        Rows rows = block.Gather(open);
        PackedCenters<double> packed = Kernel.Linear.Pack(rows);
        double[] distances = new double[open.Length];
        bool[] taken = new bool[open.Length];
        int fullPacks = Count / Block;
        for (int i = 0; i < open.Length; i++)
        {
            if (taken[i])
                continue;
            workers.Cancellation.ThrowIfCancellationRequested();
            packed.SquaredFeatureDistances(rows[i], distances, threads: 1);
            int weight = 1;
            for (int j = i + 1; j < open.Length; j++)
            {
                if (!taken[j] && distances[j] < radius * radius)
                {
                    taken[j] = true;
                    weight++;
                }
            }
            _values.AddRange(rows[i]);
            _weights.Add(weight);
            _rowNumbers.Add(_seen + open[i] <= int.MaxValue ? (int)(_seen + open[i]) : -1);
        }

        // The last pack had room, so it is packed again with the new centers.
        _packs.RemoveRange(fullPacks, _packs.Count - fullPacks);
        for (int first = fullPacks * Block; first < Count; first += Block)
        {
            double[] values = [.. _values.Slice(first * features, Math.Min(Block, Count - first) * features)];
            _packs.Add(new NearestCenters(new Rows(values, features)));
        }
    }

    [MethodImpl(Jit.Hot)]
    private int FirstWithin(ReadOnlySpan<double> distances)
    {
        double limit = radius * radius;
        for (int i = 0; i < distances.Length; i++)
        {
            if (distances[i] < limit)
                return i;
        }
        return -1;
    }
}
