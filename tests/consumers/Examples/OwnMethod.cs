using FastKernelCore;

namespace Examples;

/// <summary>A method that the library lacks, built on its core: interpolation at greedy Cholesky pivots.</summary>
internal static class OwnMethod
{
    public static void Run()
    {
        Rows rows = Rings.Draw(1000, rings: 2, seed: 1).Rows;
        Rows test = Rings.Draw(200, rings: 2, seed: 2).Rows;
        double[] predicted = new double[test.Count];

        const int MaxRank = 200;
        Kernel kernel = Kernel.Gaussian(sigma: 1);
        double[] factor = new double[rows.Count * MaxRank];
        double[] workspace = new double[PivotedCholesky.WorkspaceLength(rows.Count, rows.Columns, MaxRank)];
        int[] pivots = new int[MaxRank];
        var options = new CholeskyOptions { Tolerance = 1e-8 };
        int rank = PivotedCholesky.Factor(kernel, rows.Values.Span, rows.Columns, options, factor, pivots, workspace);

        // The pivots' rows of the factor are L, with L Lᵀ = k(centers, centers).
        double[] coefficients = [.. pivots[..rank].Select(pivot => Target(rows[pivot]))];
        SolveInPlace((i, j) => factor[pivots[i] * MaxRank + j], coefficients);

        PackedCenters<double> centers = kernel.Pack(rows.Gather(pivots.AsSpan(0, rank)));
        var expansion = new KernelExpansion<double>(centers, coefficients, intercepts: [0]);
        expansion.Evaluate(test.Values.Span, predicted);

        double error = predicted.Select((value, i) => Math.Abs(value - Target(test[i]))).Max();
        Expect.That(rank < MaxRank && error < 1e-3, $"largest error {error:G2} with {rank} centers");

        double[] kernelRow = new double[rank];
        centers.KernelRow(test[0], kernelRow);
        double gap = Math.Abs(kernelRow.Zip(coefficients, (k, a) => k * a).Sum() - predicted[0]);
        Expect.That(gap < 1e-9, $"a kernel row times the coefficients is within {gap:G2} of the expansion");
    }

    private static double Target(ReadOnlySpan<double> row) => Math.Sin(row[0]) * Math.Cos(row[1]);

    /// <summary>Replaces b by the x with L Lᵀ x = b.</summary>
    private static void SolveInPlace(Func<int, int, double> lower, double[] b)
    {
        for (int i = 0; i < b.Length; i++)
            b[i] = (b[i] - Enumerable.Range(0, i).Sum(j => lower(i, j) * b[j])) / lower(i, i);
        for (int i = b.Length - 1; i >= 0; i--)
            b[i] = (b[i] - Enumerable.Range(i + 1, b.Length - i - 1).Sum(j => lower(j, i) * b[j])) / lower(i, i);
    }
}
