using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>k-means++ seeds, then a few of Lloyd's steps.</summary>
internal static class KMeans
{
    /// <summary>Centers serve as a basis, which later steps hardly improve.</summary>
    private const int MaxSteps = 8;

    /// <summary>It has settled once no more than this share of the rows changes its cluster.</summary>
    private const double SettledShare = 0.01;

    /// <summary>At most <paramref name="count"/> centers: fewer if there are fewer distinct rows.</summary>
    public static CenterSet Cluster(Rows rows, int count, SeededRandom random, Workers workers)
    {
        int[] clusters = new int[rows.Count];
        int[] seeds = Seed(rows, count, clusters, random, workers);
        var centers = new Matrix(rows.Gather(seeds).Values.ToArray(), seeds.Length, rows.Columns);
        MoveToMeans(centers, rows, clusters);
        int moved = rows.Count;
        for (int step = 1; step < MaxSteps && moved > SettledShare * rows.Count; step++)
        {
            int[] next = new NearestCenters(centers.AsRows()).Assign(rows, workers);
            moved = 0;
            for (int i = 0; i < next.Length; i++)
                moved += next[i] == clusters[i] ? 0 : 1;
            clusters = next;
            MoveToMeans(centers, rows, clusters);
        }

        // A center that is still its seed keeps that row's number.
        int[] rowNumbers = [.. seeds.Select((row, c) => rows[row].SequenceEqual(centers.Row(c)) ? row : -1)];
        return new CenterSet(centers.AsRows(), rowNumbers);
    }

    /// <summary>
    /// Each seed is drawn in proportion to its squared distance from those before it. Many are proposed by the old
    /// distances and kept with the share that is left, which gives the same distribution in few passes over the rows.
    /// </summary>
    private static int[] Seed(Rows rows, int count, int[] clusters, SeededRandom random, Workers workers)
    {
        double[] gaps = new double[rows.Count];
        Array.Fill(gaps, double.PositiveInfinity);
        int[] proposals = new int[Blocking.PivotCandidates];
        List<int> seeds = [], added = [random.Next(rows.Count)];
        while (added.Count > 0)
        {
            int first = seeds.Count;
            seeds.AddRange(added);
            new NearestCenters(rows.Gather([.. added])).ForEach(rows, workers, (row, distances) =>
            {
                int nearest = NearestCenters.IndexOfMin(distances);
                if (distances[nearest] < gaps[row])
                {
                    gaps[row] = distances[nearest];
                    clusters[row] = first + nearest;
                }
            });
            int proposed = seeds.Count < count ? PivotCandidates.Draw<double>(gaps, 0, proposals, ref random) : 0;
            added = Accept(rows, proposals.AsSpan(0, proposed), gaps, count - seeds.Count, ref random);
        }
        return [.. seeds];
    }

    private static List<int> Accept(
        Rows rows, ReadOnlySpan<int> proposals, double[] gaps, int wanted, ref SeededRandom random)
    {
        // Few rows are proposed many times over, and a copy for each proposal could outweigh the table.
        int[] distinct = [.. proposals.ToArray().Distinct()];
        int[] places = Array.ConvertAll(proposals.ToArray(), row => Array.IndexOf(distinct, row));
        PackedCenters<double> packed = Kernel.Linear.Pack(rows.Gather(distinct));
        double[] left = new double[proposals.Length], distances = new double[distinct.Length];
        Array.Fill(left, double.PositiveInfinity);
        List<int> accepted = [];
        for (int i = 0; i < proposals.Length && accepted.Count < wanted; i++)
        {
            if (random.NextDouble() * gaps[proposals[i]] >= left[i])
                continue;
            accepted.Add(proposals[i]);
            packed.SquaredFeatureDistances(rows[proposals[i]], distances, threads: 1);
            for (int j = i + 1; j < left.Length; j++)
                left[j] = Math.Min(left[j], distances[places[j]]);
        }
        return accepted;
    }

    // Offsets from the old center are summed, so that equal rows stay exactly their own mean. An empty cluster stays
    // put.
    [MethodImpl(Jit.Hot)]
    private static void MoveToMeans(Matrix centers, Rows rows, int[] clusters)
    {
        var offsets = new Matrix(centers.Rows, centers.Columns);
        int[] sizes = new int[centers.Rows];
        for (int i = 0; i < clusters.Length; i++)
        {
            ReadOnlySpan<double> row = rows[i], center = centers.Row(clusters[i]);
            Span<double> offset = offsets.Row(clusters[i]);
            for (int j = 0; j < row.Length; j++)
                offset[j] += row[j] - center[j];
            sizes[clusters[i]]++;
        }
        for (int c = 0; c < sizes.Length; c++)
            Vectors.AddScaled<double>(centers.Row(c), 1.0 / Math.Max(sizes[c], 1), offsets.Row(c));
    }
}
