namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>
    /// Cholesky pivots by the largest gain in trace, ‖residual column‖² / residual diagonal (Xu's IKPCA).
    /// </summary>
    /// <remarks>
    /// It works on a sample of 2,048 rows, or of twice the centers if that is more. Without a number of centers it
    /// stops once 1% of the sample's trace is left.
    /// </remarks>
    public static Selector Gain() => new GainSelector();
}

internal sealed class GainSelector() : Selector("gain")
{
    private const int SampleRows = 2048;

    internal override bool FindsCount => true;

    internal override bool UsesKernel => true;

    internal override bool TakesTolerance => true;

    internal override CenterSet Select(SelectionRequest request)
    {
        int size = (int)Math.Min(request.Rows.Count, Math.Max(SampleRows, 2L * (request.Count ?? 0)));
        int maxCenters = request.Count ?? size;
        double square = (double)size * size;
        request.Run.Memory.Require(square, square, $"Selecting {maxCenters} centers by gain", "Select by rpcholesky.");
        int[] sample = [.. new SeededRandom(request.Run.Seed).Sample(request.Rows.Count, size).Order()];
        Workers workers = request.Run.Workers.ForFlops(16.0 * size * size);
        Matrix residual = KernelMatrices.Lower(request.Kernel, request.Rows.Gather(sample), workers);
        residual.MirrorLower();

        // With a largest diagonal of 1, no square overflows and one noise level serves every kernel.
        double largest = Enumerable.Range(0, size).Max(i => residual[i, i]);
        Vectors.Scale<double>(residual.Values, largest > 0 ? 1 / largest : 0);
        double[] column = new double[size], gains = new double[size];
        double trace = Eigenpairs.Trace(residual);
        List<int> pivots = [];
        while (pivots.Count < maxCenters && Eigenpairs.Trace(residual) > request.Tolerance * trace)
        {
            request.Run.Report("selecting", (double)pivots.Count / maxCenters);
            Deflate(residual, column, gains, Eigenpairs.Rounding * Math.Max(64, 2 * pivots.Count), workers);
            int pivot = Vectors.IndexOfMax(gains);
            if (gains[pivot] == 0)
                break;
            pivots.Add(sample[pivot]);
            residual.Row(pivot).CopyTo(column);
            Vectors.Scale<double>(column, 1 / Math.Sqrt(residual[pivot, pivot]));
            for (int i = 0; i < size; i++)
                residual[i, i] = i == pivot ? 0 : residual[i, i] - column[i] * column[i];
        }
        return CenterSet.OfRows(request.Rows, [.. pivots]);
    }

    /// <summary>Subtracts the last column's square off the diagonal, and finds the gains in the same pass.</summary>
    private static void Deflate(Matrix residual, double[] column, double[] gains, double noise, Workers workers) =>
        workers.ForBlocks(residual.Rows, Blocking.RowBlock, (top, height) =>
        {
            for (int i = top; i < top + height; i++)
            {
                Span<double> row = residual.Row(i);
                double diagonal = row[i];
                gains[i] = 0;
                if (diagonal <= noise)
                    continue;
                Vectors.AddScaled<double>(row, -column[i], column);
                row[i] = diagonal;
                gains[i] = Vectors.Dot<double>(row, row) / diagonal;
            }
        });
}
