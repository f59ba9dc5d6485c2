namespace FastKernelCore;

/// <summary>
/// PCA of the Nyström features φ(x) = L⁻¹ k(centers, x) of all rows (Teixeira): with the eigenvectors E of their
/// scatter, A = L⁻ᵀ E and b = −Eᵀ mean(φ). The greedy, Nyström and improved methods differ only in their
/// selectors.
/// </summary>
internal static class NystromKernelPca
{
    /// <summary>The share of an eigenvalue that whitening late may put at risk.</summary>
    private const double EigenvalueTolerance = 1e-8;

    /// <summary>A growth of rounding that seldom risks more, so that the rows are seldom accumulated twice.</summary>
    private const double MaxGrowth = 2e5;

    public static Projection Fit(ProjectionFit fit)
    {
        CenterChoice choice = fit.Centers(Memory(fit));
        if (!fit.Data.IsStreamed && choice.Selector.Factor(choice.Request()) is { } pivoted)
        {
            choice.RequireRoom(pivoted.Rank);
            MethodMemory need = Memory(fit);
            double values = need.Held(pivoted.Rank) + need.Passing(pivoted.Rank) + pivoted.UnusedValues;
            string wayOut = $"Ask for {pivoted.Rank} centers in place of a tolerance.";
            fit.Run.Memory.Require(values, largestArray: 0, $"A fit on {pivoted.Rank} centers", wayOut);
            using var lower = fit.Workers.Rent(Guard.ArrayLength(pivoted.Rank, pivoted.Rank));
            using var gram = fit.Workers.Rent(Guard.ArrayLength(pivoted.Rank, pivoted.Rank));
            return Solve(fit, choice, FromFactor(fit, pivoted, lower.Values, gram.Values));
        }
        CenterSet set = choice.Select();
        using var factor = fit.Workers.Rent(Guard.ArrayLength(set.Centers.Count, set.Centers.Count));
        NystromMap map = NystromMap.Create(fit.Kernel, set.Centers, fit.Workers, factor.Values);
        using var memory = fit.Workers.Rent(Moments.Length(map.Rank, 0));
        return Solve(fit, choice, FromCenters(fit, set, map, memory.Values));
    }

    /// <summary>
    /// The map and the sums; before the eigenproblem, either the factor of all rows or a pass over them.
    /// </summary>
    private static MethodMemory Memory(ProjectionFit fit)
    {
        int rows = fit.Data.Rows.Count;
        if (fit.SelectsByFactor && !fit.Data.IsStreamed)
        {
            return MethodMemory.Squares(2).Plus(m => (double)rows * m) with
            {
                Passing = m => Math.Max(PackedGram.WorkValues(rows, m), m / 4.0 * m),
            };
        }
        return MethodMemory.Squares(2) with { Passing = m => Whitener.WorkValues(fit.Data.Count, m, 0) };
    }

    private static Projection Solve(ProjectionFit fit, CenterChoice choice, Features features)
    {
        Matrix scatter = features.Scatter;
        double[] mean = features.Mean;
        double spanned = Eigenpairs.Trace(scatter) + fit.Data.Count * Vectors.Dot<double>(mean, mean);
        double unspanned = Math.Max(features.Trace - spanned, 0);
        double residual = unspanned / features.Trace;
        bool stoppedByTolerance =
            choice.Selector.TakesTolerance && fit.Options.Centers is null && features.Map.Rank != choice.MaxCenters;
        if (stoppedByTolerance && residual > choice.Tolerance + 1e-9)
        {
            string left = Guard.Text(residual);
            fit.Run.Note($"The tolerance was met on a sample; over all rows {left} of the trace is left.");
        }
        if (!fit.Centred)
        {
            for (int i = 0; i < mean.Length; i++)
                Vectors.AddScaled<double>(scatter.Row(i), fit.Data.Count * mean[i], mean);
            Array.Clear(mean);
        }

        double total = Eigenpairs.Trace(scatter) + unspanned;
        Eigenpairs pairs = fit.Components.Solve(scatter, features.Trace, total);
        Matrix directions = Axes.Columns(pairs, _ => 1, _ => 1, spare: 1);
        double[] intercepts = Axes.ZeroAt(mean, directions);
        for (int i = 0; i < mean.Length; i++)
            directions.Row(i)[^1] = -2 * mean[i];
        intercepts[^1] = Vectors.Dot<double>(mean, mean);
        Matrix coefficients = Dense.Multiply(features.Map.Whitening, directions, fit.Workers);
        var axes = new Axes(features.Centers, coefficients, intercepts, ProjectionForm.Orthonormal, pairs.Values, total)
        {
            Packed = features.Map.Packed,
        };
        return fit.Finish(axes, new FitReport { Rank = features.Map.Rank, Residual = residual });
    }

    // The rows of a pivoted Cholesky factor are the features already.
    private static Features FromFactor(ProjectionFit fit, CholeskyFactor factor, double[] lower, double[] gram)
    {
        Rows rows = fit.Data.Rows;
        NystromMap map = NystromMap.Create(fit.Kernel, rows, factor, fit.Workers, lower);
        fit.Run.Report("accumulating", 0);
        double[] mean = new double[factor.Rank];
        for (int i = 0; i < rows.Count; i++)
            Vectors.AddScaled<double>(mean, 1.0 / rows.Count, factor.Row(i));
        for (int i = 0; i < rows.Count; i++)
            Vectors.AddScaled<double>(factor.Row(i), -1, mean);
        Matrix scatter = factor.Gram(fit.Workers, gram);
        factor.Release(fit.Workers.Arena);
        return new Features(new CenterSet(map.Centers, map.Kept), map, scatter, mean, factor.Trace);
    }

    private static Features FromCenters(ProjectionFit fit, CenterSet set, NystromMap map, double[] memory)
    {
        int count = set.Centers.Count;
        if (map.Rank < count)
            fit.Run.Note($"{count - map.Rank} of {count} centers add nothing to the others' span and were dropped.");
        Sums sums = WhitenedLate(fit, map, memory) ?? Accumulate(fit, Whitener.Full(map), memory);
        double[] mean = sums.Moments.FeatureMeans();
        Vectors.AddScaled<double>(mean, 1, map.Origin);
        var kept = new CenterSet(map.Centers, [.. map.Kept.Select(center => set.RowNumbers[center])]);
        return new Features(kept, map, sums.Moments.TakeScatter(), mean, sums.Trace);
    }

    /// <summary>
    /// The sums at up to half the work; null unless their rounding is far below every wanted eigenvalue.
    /// </summary>
    private static Sums? WhitenedLate(ProjectionFit fit, NystromMap map, double[] memory)
    {
        // A stream could not start again, and the last of many components is seldom large enough.
        if (fit.Data.IsStreamed || fit.Components.Count is not int wanted || wanted > map.Rank / 4)
            return null;
        if (Whitener.HeadFor(map, fit.Data.Count, MaxGrowth) is not int head)
            return null;
        var whitener = Whitener.Partial(map, head, fit.Workers);
        Sums sums = Accumulate(fit, whitener, memory);
        double minEigenvalue = whitener.Finish(sums.Moments, fit.Workers) / EigenvalueTolerance;

        // The eigenvalues of a leading block lie below the leading ones of the whole.
        Matrix block = sums.Moments.Scatter(order: wanted);
        for (int i = 0; i < wanted; i++)
            block[i, i] -= minEigenvalue;
        return InPlaceCholesky.TryFactor(block, fit.Workers) ? sums : null;
    }

    private static Sums Accumulate(ProjectionFit fit, Whitener whitener, double[] memory)
    {
        var moments = new Moments(whitener.Features, 0, memory);
        double trace = 0;
        foreach (Rows batch in fit.Data.Batches("accumulating"))
        {
            MomentAccumulator.Add(whitener, moments, batch, default, default, fit.Workers);
            for (int i = 0; i < batch.Count; i++)
                trace += fit.Kernel.Diagonal(batch[i]);
        }
        return new Sums(moments, trace);
    }

    private sealed record Sums(Moments Moments, double Trace);

    /// <summary>
    /// The features' centred scatter (its lower triangle) and mean, with the trace of the whole kernel matrix.
    /// </summary>
    private sealed record Features(CenterSet Centers, NystromMap Map, Matrix Scatter, double[] Mean, double Trace);
}
