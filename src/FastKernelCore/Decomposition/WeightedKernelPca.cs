namespace FastKernelCore;

/// <summary>
/// Exact kernel PCA of data in which center i stands wᵢ times: with W = diag √w and the centred K, the eigenpairs
/// of W K W give A = W v / √λ. The exact, subsampled and reduced-set methods differ only in their centers and
/// weights.
/// </summary>
internal static class WeightedKernelPca
{
    public static Axes Solve(ProjectionFit fit, CenterSet set)
    {
        int m = set.Centers.Count;
        fit.Run.Report("kernel matrix", 0);
        PackedCenters<double> packed = fit.Kernel.Pack(set.Centers);
        using var memory = fit.Workers.Rent(Guard.ArrayLength(m, m));
        Matrix matrix = packed.Lower(set.Centers, fit.Workers, memory.Values);
        double[] weights = set.Weights ?? [.. Enumerable.Repeat(1.0, m)];
        double[] roots = [.. weights.Select(Math.Sqrt)];
        double uncentredTrace = weights.Select((weight, i) => weight * matrix[i, i]).Sum();

        double[] shares = Shares(fit, weights);
        var mean = new FeatureMean(shares, SymmetricProduct.Of(matrix, shares, fit.Workers));
        mean.Centre(matrix, [.. Enumerable.Range(0, m)], set.Weights is null ? null : roots, fit.Workers);

        double total = Eigenpairs.Trace(matrix);
        Eigenpairs pairs = fit.Components.Solve(matrix, uncentredTrace, total);
        Matrix coefficients = Axes.Columns(pairs, i => roots[i], value => 1 / Math.Sqrt(value), spare: 1);
        return mean.Expand(set, coefficients, pairs.Values, total) with { Packed = packed };
    }

    /// <summary>Each row's share in the mean.</summary>
    public static double[] Shares(ProjectionFit fit, double[] weights)
    {
        double sum = Vectors.Sum(weights);
        return [.. weights.Select(weight => fit.Centred ? weight / sum : 0)];
    }

    public static Projection Exact(ProjectionFit fit)
    {
        Rows rows = fit.Data.Rows;
        RequireRoom(fit);
        return fit.Finish(Solve(fit, CenterSet.All(rows)));
    }

    /// <summary>For the kernel matrix of some of the rows, and a model that keeps them all.</summary>
    public static void RequireRoom(ProjectionFit fit, double share = 1)
    {
        int OrderOf(int rows) => (int)Math.Ceiling(share * rows);

        int count = fit.Data.Rows.Count, features = fit.Data.Rows.Columns;
        MethodMemory memory = MethodMemory.Squares(1).Plus(order => 3 * order / share * features);
        MemoryNeed need = fit.Components.Need(memory);
        string matrix = MemoryBudget.Describe(sizeof(double) * Math.Pow(OrderOf(count), 2));
        string work = $"A fit of {count} rows, whose kernel matrix takes {matrix},";
        const string WayOut = "Use a reduced method, such as nystrom or greedy, with a number of centers.";
        fit.Run.Memory.Require(count, rows => need(OrderOf(rows)), work, "rows", WayOut);
        fit.Components.Holds(memory.Held(OrderOf(count)));
    }

    public static Projection Subsampled(ProjectionFit fit)
    {
        CenterSet subset = fit.Centers().Counted();
        return fit.Finish(Solve(fit, subset));
    }

    public static Projection ReducedSet(ProjectionFit fit)
    {
        CenterSet set = fit.Centers().Weighted();
        return fit.Finish(Solve(fit, set), new FitReport { CenterWeights = [.. set.Weights!] });
    }
}
