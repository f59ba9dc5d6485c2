namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>
    /// The means of k-means clusters: k-means++ seeds and at most 8 steps, on a sample of a large table.
    /// </summary>
    /// <remarks>
    /// The sample has 24 rows for each center, and at least 4,096. A classifier with 100 rows or more per center
    /// clusters each class alone, so that rare classes get centers too.
    /// </remarks>
    public static Selector KMeans() => new KMeansSelector();
}

/// <summary>
/// Where classes are given, each is clustered alone, with centers in proportion to the root of its size.
/// </summary>
internal sealed class KMeansSelector() : Selector("kmeans")
{
    private const int RowsPerCenter = 24;
    private const int MinSampleRows = 4096;

    internal override bool AveragesRows => true;

    internal override CenterSet Select(SelectionRequest request)
    {
        int[][] groups = request.RowsByClass();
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
            long sampleRows = Math.Max((long)RowsPerCenter * shares[g], MinSampleRows / groups.Length);
            if (members.Length > sampleRows)
                members = [.. random.Sample(members.Length, (int)sampleRows).Select(i => groups[g][i])];
            Rows rows = members.Length == request.Rows.Count ? request.Rows : request.Rows.Gather(members);
            var ownRandom = new SeededRandom((long)random.NextBits());
            CenterSet set = KMeans.Cluster(rows, shares[g], ownRandom, request.Run.Workers);
            centers.AddRange(set.Centers.Values.Span);
            rowNumbers.AddRange(set.RowNumbers.Select(row => row < 0 ? -1 : members[row]));
        }
        return new CenterSet(new Rows(centers.ToArray(), request.Rows.Columns), [.. rowNumbers]);
    }
}
