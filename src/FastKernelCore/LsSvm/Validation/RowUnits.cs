using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Which rows validation must keep together, because one of them would give the others' answer away.</summary>
/// <param name="Keys">For each row its unit, counted from 0 in the order of first appearance.</param>
/// <param name="Count">The number of units.</param>
internal sealed record RowUnits(int[] Keys, int Count)
{
    /// <summary>Groups if the rows have them, and otherwise twins.</summary>
    public static RowUnits Of(TrainingSet set) => set.Groups.Length == 0 ? Twins(set)
        : Numbered(set.Groups) is { Count: > 1 } groups ? groups
        : throw new ArgumentException("All rows are of one group, so none can be held out for validation.");

    /// <summary>One row for each set of twins, with the weight of all: the same least-squares problem.</summary>
    public TrainingSet Merge(TrainingSet set)
    {
        int[] firsts = new int[Count];
        double[] weights = new double[Count];
        for (int row = Keys.Length - 1; row >= 0; row--)
            (firsts[Keys[row]], weights[Keys[row]]) = (row, weights[Keys[row]] + set.Weight(row));
        return set.Subset(firsts) with { Weights = weights };
    }

    /// <summary>Each row's fold. Units are dealt class by class, each to the fold that has the fewest rows so far.</summary>
    public int[] Deal(int[]? classes, int folds, int seed)
    {
        int[] sizes = new int[Count], unitClasses = new int[Count], foldOf = new int[Count];
        for (int row = 0; row < Keys.Length; row++)
            (sizes[Keys[row]], unitClasses[Keys[row]]) = (sizes[Keys[row]] + 1, classes?[row] ?? 0);
        var emptiest = new PriorityQueue<int, (int Rows, int Fold)>(Enumerable.Range(0, folds).Select(fold => (fold, (0, fold))));
        foreach (int unit in Folds.Deal(Count, unitClasses, 1, seed)[0])
        {
            emptiest.TryDequeue(out foldOf[unit], out (int Rows, int Fold) load);
            emptiest.Enqueue(load.Fold, (load.Rows + sizes[unit], load.Fold));
        }
        return Array.ConvertAll(Keys, key => foldOf[key]);
    }

    public static RowUnits Numbered(long[] keys)
    {
        Dictionary<long, int> places = [];
        return new(Array.ConvertAll(keys, key => places.TryGetValue(key, out int place) ? place : places[key] = places.Count),
            places.Count);
    }

    /// <summary>
    /// Copies of a row, answer and all. Equal features with unequal answers are separate observations, and so is a row that makes
    /// up a fifth of the table: both are what a few discrete features give, and new rows will repeat them too.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static RowUnits Twins(TrainingSet set)
    {
        const int FewestUnits = 10;
        Dictionary<long, int> firsts = [];
        int[] first = new int[set.Count], copies = new int[set.Count];
        bool[] separate = new bool[set.Count];
        for (int row = 0; row < set.Count; row++)
        {
            ulong hash = 0;
            foreach (double value in set.Rows[row])
                hash = new SeededRandom((long)hash ^ BitConverter.DoubleToInt64Bits(value + 0.0)).NextBits();
            ref int found = ref CollectionsMarshal.GetValueRefOrAddDefault(firsts, (long)hash, out bool seen);
            int twin = first[row] = found = seen ? found : row;
            separate[twin] |= ++copies[twin] > Math.Max(set.Count / 5, 2)
                || set.Classes?[row] != set.Classes?[twin] || !set.Targets.Row(row).SequenceEqual(set.Targets.Row(twin));
        }
        RowUnits units = Numbered([.. first.Select((twin, row) => separate[twin] ? row : (long)twin)]);
        return units.Count >= FewestUnits ? units : new([.. Enumerable.Range(0, set.Count)], set.Count);
    }
}
