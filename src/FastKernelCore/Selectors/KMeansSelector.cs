namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>The means of k-means clusters: k-means++ seeds and at most 8 steps, on a sample of a large table.</summary>
    /// <remarks>
    /// The sample has 24 rows for each center, and at least 4,096. A classifier with 100 rows or more per center clusters each
    /// class alone, so that rare classes get centers too.
    /// </remarks>
    public static Selector KMeans() => new KMeansSelector();
}

/// <summary>Where classes are given, each is clustered alone, with centers in proportion to the root of its size.</summary>
internal sealed class KMeansSelector() : Selector("kmeans")
{
    private const int RowsPerCenter = 24;
    private const int FewestRows = 4096;

    internal override bool AveragesRows => true;

    internal override CenterSet Select(SelectionRequest request)
    {
        int[][] groups = Groups(request.Classes, request.Rows.Count);
        int[] shares = Apportionment.ByRoot([.. groups.Select(group => group.Length)], request.Count!.Value);
        var random = new SeededRandom(request.Run.Seed);
        List<double> centers = [];
        List<int> rowNumbers = [];
        for (int g = 0; g < groups.Length; g++)
        {
            if (shares[g] == 0)
                continue;
            request.Run.Report("selecting", (double)rowNumbers.Count / request.Count.Value);
            int[] members = groups[g];
            long most = Math.Max((long)RowsPerCenter * shares[g], FewestRows / groups.Length);
            if (members.Length > most)
                members = [.. random.Sample(members.Length, (int)most).Select(i => groups[g][i])];
            Rows rows = members.Length == request.Rows.Count ? request.Rows : request.Rows.Gather(members);
            CenterSet set = KMeans.Cluster(rows, shares[g], new SeededRandom((long)random.NextBits()), request.Run.Workers);
            centers.AddRange(set.Centers.Values.Span);
            rowNumbers.AddRange(set.RowNumbers.Select(row => row < 0 ? -1 : members[row]));
        }
        return new CenterSet(new Rows(centers.ToArray(), request.Rows.Columns), [.. rowNumbers]);
    }

    private static int[][] Groups(int[]? classes, int rows) => classes is null
        ? [[.. Enumerable.Range(0, rows)]]
        : [.. Enumerable.Range(0, rows).GroupBy(row => classes[row]).Select(group => group.ToArray())];
}
