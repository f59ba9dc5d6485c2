namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>
    /// The mean, then each time the row with the largest summed squared feature distance to those (Xu).
    /// </summary>
    /// <param name="startAtRow">Starts at the row nearest to the mean, for data whose mean lies outside it.</param>
    public static Selector Dissimilar(bool startAtRow = false) => new DissimilarSelector(startAtRow);
}

internal sealed class DissimilarSelector(bool startAtRow) : Selector("dissimilar")
{
    internal override bool UsesKernel => true;

    internal override CenterSet Select(SelectionRequest request)
    {
        Rows rows = request.Rows;
        Matrix nodes = Matrix.Uninitialized(request.Count!.Value, rows.Columns);
        int[] chosen = new int[nodes.Rows];
        double[] mean = Vectors.ColumnMeans(rows);
        double[] sums = new double[rows.Count], distances = new double[rows.Count];
        PackedCenters<double> packed = request.Kernel.Pack(rows);

        // The row that becomes the next node; −1 stands for the mean.
        int next = -1;
        if (startAtRow)
            next = new NearestCenters(rows).Assign(new Rows(mean, rows.Columns), request.Run.Workers)[0];
        for (int node = 0; node < nodes.Rows; node++)
        {
            request.Run.Report("selecting", (double)node / nodes.Rows);
            chosen[node] = next;
            ReadOnlySpan<double> values = next < 0 ? mean : rows[next];
            values.CopyTo(nodes.Row(node));
            packed.SquaredFeatureDistances(nodes.Row(node), distances, threads: 1);
            Vectors.AddScaled<double>(sums, 1, distances);
            if (next >= 0)
                sums[next] = double.NegativeInfinity;
            next = Vectors.IndexOfMax(sums);
        }
        return new CenterSet(nodes.AsRows(), chosen);
    }
}
