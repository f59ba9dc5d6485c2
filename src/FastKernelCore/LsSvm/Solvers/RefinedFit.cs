namespace FastKernelCore;

/// <summary>
/// The direct solver at up to half the work. The system comes from a partial <see cref="Whitener"/>, and iterative
/// refinement against the rows themselves removes the rounding that this adds.
/// </summary>
internal sealed class RefinedFit(NystromMap map, TrainingSet set, double cost, FitRun run)
{
    /// <summary>The most error that may be left, as a share of the solution in the system's own norm.</summary>
    private const double Tolerance = 1e-8;

    private const int MaxPasses = 4, ExpectedPasses = 2;

    private readonly Workers _workers = run.Workers;

    /// <summary>
    /// How many leading pivots each row must whiten, so that rounding cannot reach the penalty. Null where whitening
    /// all is as cheap.
    /// </summary>
    public int? Head()
    {
        if (set.IsPairwise)
            return null;
        double trace = CostGrid.MeanDiagonal(map.Packed.Kernel, set) * set.TotalWeight;
        int? head = Whitener.HeadFor(map, set.Count, 1 / (Eigenpairs.Rounding * trace * cost));
        double saved = Math.Pow(map.Rank - (head ?? map.Rank), 2);
        return saved > ExpectedPasses * FeaturePass.CostPerValue(set) * map.Rank ? head : null;
    }

    /// <summary>Null if the rounding turns out too large to refine away.</summary>
    public Solution? Solve(int head)
    {
        int outputs = set.Targets.Columns;
        var whitener = Whitener.Partial(map, head, _workers);
        using var memory = _workers.Rent(Moments.Length(map.Rank, outputs));
        var moments = new Moments(map.Rank, outputs, memory.Values);
        void Report(int rows) => run.Report("fitting", (double)rows / set.Count);
        NormalEquations.Accumulate(whitener, moments, set, _workers, Report);

        // No eigenvalue of the system is below 1 / cost, so a correction leaves at most this share of the error.
        double contraction = whitener.Finish(moments, _workers) * cost;
        run.Report("solving", 0);
        Matrix residual = moments.CrossScatter();
        double[] means = moments.FeatureMeans();
        double[] intercepts = [.. Enumerable.Range(0, outputs).Select(moments.TargetMean)];
        double total = moments.Weight;
        Matrix factor = moments.TakeScatter();
        if (!(contraction < 0.5) || !Ridge.TryFactor(factor, 1 / cost, _workers))
            return null;

        // The model is w·(φ − mean) + intercept; the moments' means are relative to the origin.
        Vectors.AddScaled<double>(means, 1, map.Origin);
        var pass = new FeaturePass(map, set, _workers);
        var weights = new Matrix(outputs, map.Rank);
        double[]? sizes = null;
        for (int passes = 0; ; passes++)
        {
            double[] corrections = Correct(factor, residual, weights);
            sizes ??= corrections;
            Matrix coefficients = pass.Coefficients(weights);
            double[] offsets = [.. intercepts];
            for (int t = 0; t < outputs; t++)
                offsets[t] -= Vectors.Dot<double>(means, weights.Row(t));

            // The first pass also settles the intercepts, so it is never skipped.
            if (passes > 0 && corrections.Zip(sizes).All(pair => contraction * pair.First <= Tolerance * pair.Second))
                return new Solution(Matrix.Copy(coefficients.Transposed), offsets);
            if (passes == MaxPasses)
                return null;

            double Error(int row, int t, ReadOnlySpan<double> kernelValues) =>
                set.Targets[row, t] - offsets[t] - Vectors.Dot(kernelValues, coefficients.Row(t));
            (residual, double[] totals) = pass.Sums(outputs, Error);
            for (int t = 0; t < outputs; t++)
            {
                Vectors.AddScaled<double>(residual.Row(t), -totals[t], means);
                Vectors.AddScaled<double>(residual.Row(t), -1 / cost, weights.Row(t));
                intercepts[t] += totals[t] / total;
            }
        }
    }

    /// <summary>Adds each output's solution for its residual to its weights, and returns their sizes.</summary>
    private double[] Correct(Matrix factor, Matrix residual, Matrix weights)
    {
        double[] sizes = new double[weights.Rows];
        _workers.For(weights.Rows, t =>
        {
            double[] correction = residual.Row(t).ToArray();
            InPlaceCholesky.Solve(factor, correction);
            Vectors.AddScaled<double>(weights.Row(t), 1, correction);
            sizes[t] = Math.Sqrt(Math.Abs(Vectors.Dot<double>(correction, residual.Row(t))));
        });
        return sizes;
    }
}
