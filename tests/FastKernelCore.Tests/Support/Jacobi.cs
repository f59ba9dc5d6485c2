namespace FastKernelCore.Tests;

/// <summary>Symmetric eigenproblems by Jacobi's rotations, which share no code with the library.</summary>
internal static class Jacobi
{
    /// <summary>The values, descending, and a unit vector for each.</summary>
    public static (double[] Values, double[][] Vectors) Eigen(double[] matrix)
    {
        int n = (int)Math.Sqrt(matrix.Length);
        double[][] a = [.. matrix.Chunk(n)];
        double[][] v = [.. a.Select((row, i) => row.Select((_, j) => i == j ? 1.0 : 0).ToArray())];
        for (int sweep = 0; sweep < 15; sweep++)
        {
            for (int p = 0; p < n; p++)
            {
                for (int q = p + 1; q < n; q++)
                {
                    if (Math.Abs(a[p][q]) < 1e-30)
                        continue;
                    (double s, double c) = Math.SinCos(Math.Atan(2 * a[p][q] / (a[q][q] - a[p][p])) / 2);
                    for (int k = 0; k < n; k++)
                        (a[k][p], a[k][q]) = (c * a[k][p] - s * a[k][q], s * a[k][p] + c * a[k][q]);
                    for (int k = 0; k < n; k++)
                    {
                        (a[p][k], a[q][k]) = (c * a[p][k] - s * a[q][k], s * a[p][k] + c * a[q][k]);
                        (v[p][k], v[q][k]) = (c * v[p][k] - s * v[q][k], s * v[p][k] + c * v[q][k]);
                    }
                }
            }
        }
        int[] order = [.. Enumerable.Range(0, n).OrderByDescending(i => a[i][i])];
        return ([.. order.Select(i => a[i][i])], [.. order.Select(i => v[i])]);
    }
}
