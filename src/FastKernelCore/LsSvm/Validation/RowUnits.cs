using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Which rows validation must keep together, because one of them would give the others' answer away.</summary>
/// <param name="Keys">For each row its unit, counted from 0 in the order of first appearance.</param>
/// <param name="Count">The number of units.</param>
internal sealed record RowUnits(int[] Keys, int Count)
{
    /// <summary>With fewer distinct rows, duplicates are what a few discrete features give.</summary>
    private const int MinUnits = 10;

    /// <summary>Groups if the rows have them, and otherwise sets of duplicates.</summary>
    public static RowUnits Of(TrainingSet set)
    {
        if (set.Groups.Length == 0)
            return OfDuplicates(set);
        RowUnits groups = Numbered(set.Groups);
        if (groups.Count < 2)
            throw new ArgumentException("All rows are of one group, so none can be held out for validation.");
        return groups;
    }

    public static RowUnits Numbered(long[] keys)
    {
        Dictionary<long, int> places = [];
        foreach (long key in keys)
            places.TryAdd(key, places.Count);
        return new RowUnits(Array.ConvertAll(keys, key => places[key]), places.Count);
    }

    /// <summary>One row for each set of duplicates, with the weight of all: the same least-squares problem.</summary>
    public TrainingSet Merge(TrainingSet set)
    {
        int[] firsts = new int[Count];
        double[] weights = new double[Count];
        for (int row = Keys.Length - 1; row >= 0; row--)
        {
            firsts[Keys[row]] = row;
            weights[Keys[row]] += set.Weight(row);
        }
        return set.Subset(firsts) with { Weights = weights };
    }

    /// <summary>Each row's fold. Units are dealt class by class, each to the fold with the fewest rows.</summary>
    public int[] Deal(int[]? classes, int folds, int seed)
    {
        int[] sizes = new int[Count];
        int[] unitClasses = new int[Count];
        for (int row = 0; row < Keys.Length; row++)
        {
            sizes[Keys[row]]++;
            unitClasses[Keys[row]] = classes?[row] ?? 0;
        }

        var emptiest = new PriorityQueue<int, (int Rows, int Fold)>();
        for (int fold = 0; fold < folds; fold++)
            emptiest.Enqueue(fold, (0, fold));
        int[] foldOf = new int[Count];
        foreach (int unit in Folds.Deal(Count, unitClasses, 1, seed)[0])
        {
            emptiest.TryDequeue(out int fold, out (int Rows, int Fold) load);
            foldOf[unit] = fold;
            emptiest.Enqueue(fold, (load.Rows + sizes[unit], fold));
        }
        return Array.ConvertAll(Keys, key => foldOf[key]);
    }

    /// <summary>The same deal, as the rows of each fold that has any.</summary>
    public int[][] Split(int[]? classes, int folds, int seed) =>
        Folds.ByClass([.. Enumerable.Range(0, Keys.Length)], Deal(classes, folds, seed));

    /// <summary>
    /// Copies of a row, answer and all. Equal features with unequal answers are separate observations, and so is a row
    /// that makes up a fifth of the table: a few discrete features give both, and new rows will repeat them too.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static RowUnits OfDuplicates(TrainingSet set)
    {
        int maxCopies = Math.Max(set.Count / 5, 2);
        Dictionary<long, int> firstByHash = [];
        int[] firsts = new int[set.Count];
        int[] copies = new int[set.Count];
        bool[] isSeparate = new bool[set.Count];
        for (int row = 0; row < set.Count; row++)
        {
            long hash = HashOf(set.Rows[row]);
            int first = firstByHash.TryAdd(hash, row) ? row : firstByHash[hash];
            firsts[row] = first;
            copies[first]++;
            bool sameAnswer = set.Classes?[row] == set.Classes?[first]
                && set.Targets.Row(row).SequenceEqual(set.Targets.Row(first));
            if (!sameAnswer || copies[first] > maxCopies)
                isSeparate[first] = true;
        }
        RowUnits units = Numbered([.. firsts.Select((first, row) => isSeparate[first] ? row : (long)first)]);
        return units.Count >= MinUnits ? units : new([.. Enumerable.Range(0, set.Count)], set.Count);
    }

    [MethodImpl(Jit.Hot)]
    private static long HashOf(ReadOnlySpan<double> row)
    {
        // Adding 0 turns −0 into 0.
        long hash = 0;
        foreach (double value in row)
            hash = (long)new SeededRandom(hash ^ BitConverter.DoubleToInt64Bits(value + 0.0)).NextBits();
        return hash;
    }
}
