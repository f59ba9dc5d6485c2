namespace FastKernelCore;

/// <summary>Stratified splits that do not care in which order the rows arrive.</summary>
internal static class Folds
{
    /// <summary>Deals the shuffled rows of each class in turn, so every fold gets its share of every class.</summary>
    public static int[][] Deal(int rows, int[]? classes, int folds, int seed)
    {
        int[] order = Shuffled(rows, classes, seed);
        folds = Math.Min(folds, rows);
        int[] RowsOf(int fold) =>
            [.. Enumerable.Range(0, Blocking.Blocks(rows - fold, folds)).Select(i => order[fold + i * folds])];

        return [.. Enumerable.Range(0, folds).Select(RowsOf)];
    }

    /// <summary>At most <paramref name="count"/> rows, ascending, with each class in proportion.</summary>
    public static int[] Sample(int rows, int[]? classes, int count, int seed)
    {
        if (count >= rows)
            return [.. Enumerable.Range(0, rows)];
        int[] order = Shuffled(rows, classes, seed);
        return [.. Enumerable.Range(0, count).Select(i => order[(long)i * rows / count]).Order()];
    }

    /// <summary>
    /// The rows of each class that has any, in the order given. Counting first keeps millions of rows quick.
    /// </summary>
    public static int[][] ByClass(int[] rows, int[] classes)
    {
        int[] sizes = new int[classes.Max() + 1], filled = new int[sizes.Length];
        foreach (int row in rows)
            sizes[classes[row]]++;
        int[][] members = [.. sizes.Select(size => new int[size])];
        foreach (int row in rows)
        {
            int own = classes[row];
            members[own][filled[own]++] = row;
        }
        return [.. members.Where(own => own.Length > 0)];
    }

    // A seed of its own, so that the folds owe nothing to randomly drawn centers.
    private static int[] Shuffled(int rows, int[]? classes, int seed)
    {
        int[] order = new SeededRandom(~(long)seed << 32).Sample(rows, rows);
        return classes is null ? order : [.. ByClass(order, classes).SelectMany(members => members)];
    }
}
