namespace FastKernelCore;

/// <summary>The fixed-size system by preconditioned conjugate gradients (Falkon, by Rudi and others).</summary>
internal sealed class ConjugateGradients(NystromMap map, TrainingSet set, double cost, FitRun run)
{
    public const int MaxSteps = 500;

    public const int SampleRowsPerCenter = 2;

    private readonly Workers _workers = run.Workers;
    private readonly FeaturePass _pass = new(map, set, run.Workers);

    public SolvedFit Solve(double tolerance)
    {
        using var memory = _workers.Rent(Moments.Length(map.Rank, 0));
        Matrix preconditioner = Preconditioner(memory.Values);
        int outputs = set.Targets.Columns;
        double[] means = _pass.Sums(1, (_, _, _) => 1).Features.Values;
        Vectors.Scale<double>(means, 1 / set.TotalWeight);
        Matrix residual = Centered(_pass.Sums(outputs, (row, t, _) => set.Targets[row, t]), means);
        var weights = new Matrix(outputs, map.Rank);
        var direction = new Matrix(outputs, map.Rank);

        // For each output: rᵀP⁻¹r of the residual r, and the targets' sum of squares, where the objective starts.
        double[] energy = new double[outputs];
        double[] spread = set.TargetVariances();
        Vectors.Scale<double>(spread, set.TotalWeight);
        double[] objective = [.. spread];

        // The preconditioned residual over the root of the objective, for the worst output.
        double worst;
        int steps = 0;
        for (; ; steps++)
        {
            Matrix preconditioned = Matrix.Copy(residual);
            worst = 0;
            _workers.For(outputs, t => InPlaceCholesky.Solve(preconditioner, preconditioned.Row(t)));
            for (int t = 0; t < outputs; t++)
            {
                double before = energy[t];
                energy[t] = Vectors.Dot<double>(residual.Row(t), preconditioned.Row(t));
                if (spread[t] > 0)
                    worst = Math.Max(worst, Math.Sqrt(energy[t] / Math.Max(objective[t], 1e-14 * spread[t])));
                Vectors.Scale(direction.Row(t), before > 0 ? energy[t] / before : 0);
                Vectors.AddScaled<double>(direction.Row(t), 1, preconditioned.Row(t));
            }
            if (worst <= tolerance || steps == MaxSteps)
                break;
            run.Report("solving", Math.Log(worst) / Math.Log(tolerance));

            Matrix step = _pass.Coefficients(direction);
            Matrix image = Centered(_pass.Sums(outputs, (_, t, values) => Vectors.Dot(values, step.Row(t))), means);
            Vectors.AddScaled<double>(image.Values, 1 / cost, direction.Values);
            for (int t = 0; t < outputs; t++)
            {
                double length = energy[t] > 0 ? energy[t] / Vectors.Dot<double>(direction.Row(t), image.Row(t)) : 0;
                objective[t] -= length * energy[t];
                Vectors.AddScaled<double>(weights.Row(t), length, direction.Row(t));
                Vectors.AddScaled<double>(residual.Row(t), -length, image.Row(t));
            }
        }

        Matrix coefficients = Matrix.Copy(_pass.Coefficients(weights).Transposed);
        Matrix errors = Matrix.Copy(set.Targets);
        Vectors.AddScaled<double>(errors.Values, -1, map.Packed.Expand(coefficients, set.Rows, _workers).Values);
        bool diverged = Diverged(errors, objective, spread);
        if (diverged)
        {
            run.Note($"Conjugate gradients were lost in rounding at the cost {Guard.Text(cost)}.");
        }
        else if (!(worst <= tolerance))
        {
            run.Note($"Conjugate gradients stopped after {steps} steps at the residual {Guard.Text(worst)}, " +
                $"above the tolerance {Guard.Text(tolerance)}.");
        }
        var solution = new Solution(coefficients, Intercepts: set.SubtractMeans(errors));
        return SolvedFit.Of(SolverKind.ConjugateGradients, map, cost, solution) with
        {
            Iterations = steps,
            Converged = worst <= tolerance && !diverged,
            Diverged = diverged,
        };
    }

    /// <summary>The objective is the squared error plus a penalty, so a true error well above it shows drift.</summary>
    private bool Diverged(Matrix errors, double[] objective, double[] spread)
    {
        double[] variances = (set with { Targets = errors }).TargetVariances();
        for (int t = 0; t < variances.Length; t++)
        {
            double allowed = 1.1 * Math.Max(objective[t], 0) + 1e-6 * spread[t];
            if (spread[t] > 0 && !(variances[t] * set.TotalWeight <= allowed))
                return true;
        }
        return false;
    }

    /// <summary>The Cholesky factor of the system as a sample of the rows and the centers estimate it.</summary>
    private Matrix Preconditioner(double[] memory)
    {
        // Falkon uses the centers alone. At a high cost that takes several times the steps, so they only fill the
        // sample's gaps, and a larger ridge covers the directions that both miss.
        const double CenterWeight = 0.2, RidgeFactor = 3;
        run.Report("preconditioning", 0);
        TrainingSet sample = set.Sample(SampleRowsPerCenter * map.Rank, run.Seed);
        var moments = new Moments(map.Rank, 0, memory);
        var whitener = Whitener.Full(map);
        MomentAccumulator.Add(whitener, moments, sample.Rows, default, sample.Weights, _workers);
        double[] weights = [.. Enumerable.Repeat(CenterWeight * set.TotalWeight / set.Count, map.Rank)];
        MomentAccumulator.Add(whitener, moments, map.Centers, default, weights, _workers);

        // The scatter, in place and scaled up to all rows.
        double scale = set.TotalWeight / moments.Weight;
        double largest = Enumerable.Range(0, map.Rank).Max(i => moments.Sums[i, i]);
        Matrix system = moments.TakeScatter();
        for (int i = 0; i < map.Rank; i++)
            Vectors.Scale(system.Row(i)[..(i + 1)], scale);
        if (!Ridge.TryFactor(system, RidgeFactor / cost + 1e-13 * scale * largest, _workers))
            throw new ArithmeticException("The system is singular to rounding. Lower the cost.");
        return system;
    }

    /// <summary>Σ w (v − mean v) φ. Centering takes the intercept out of the system.</summary>
    private static Matrix Centered((Matrix Features, double[] Totals) sums, double[] featureMeans)
    {
        for (int t = 0; t < sums.Totals.Length; t++)
            Vectors.AddScaled<double>(sums.Features.Row(t), -sums.Totals[t], featureMeans);
        return sums.Features;
    }
}
