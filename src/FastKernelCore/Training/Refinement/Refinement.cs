namespace FastKernelCore;

/// <summary>One Newton step for a student's coefficients, slopes and biases, on all rows.</summary>
/// <remarks>
/// Only the gradient needs every row. The curvature comes from the sample, so ranks exchange one short vector.
/// </remarks>
internal static class Refinement
{
    /// <summary>The rows × outputs that the curvature is summed over.</summary>
    private const int CurvatureValues = 30_000;

    /// <summary>
    /// Added to the diagonal, as a share of its mean: a center that few sampled rows are near stays as it is.
    /// </summary>
    private const double Damping = 1e-3;

    public static Student Of(
        Student student, Examples examples, InputLayout layout, GradientPass pass, Loss loss, FitRun run)
    {
        // A log link that the fit chose itself goes with the loss that keeps the mean.
        if (student.Scale is { IsLog: true } && loss == Loss.Squared)
            loss = Loss.Poisson;
        TrainingSet own = examples.Encoding.WithoutClassWeights(examples.Set);
        var problem = new HeadProblem(student, examples.Encoding, loss, own.TotalWeight / own.Count);
        double[] gradient = pass.Sum(problem, run.Workers);

        int outputs = problem.Objective.Outputs, features = student.Weights.Columns;
        int sampleSize = Math.Max(CurvatureValues / outputs, 4 * features);
        int[] rows = Folds.Sample(examples.Count, own.Classes, sampleSize, run.Seed);
        Examples some = examples.Subset(rows);
        var sample = new HeadDerivatives(student, problem.Objective, withCurvature: true);

        // The expected curvature does not depend on the targets.
        var weightsAlone = new Targets(new float[rows.Length * outputs], outputs, some.Weights);
        sample.Add(layout.ToRows(examples.Inputs, rows), weightsAlone);

        // The committee has already learned the sample's rows, so the step goes only the other rows' share of the way.
        double share = 1 - (double)examples.Count / pass.Rows;
        Matrix weights = Matrix.Copy(student.Weights);
        for (int output = 0; output < outputs; output++)
        {
            run.Report("solving", (double)output / outputs);
            Matrix curvature = sample.Curvatures[output];
            double damping = Damping * Eigenpairs.Trace(curvature) / features + 1e-9;
            for (int i = 0; i < features; i++)
                curvature[i, i] += damping;
            double[] step = gradient[(output * features)..((output + 1) * features)];
            if (Solvers.TrySolve(curvature.Values, features, step, 1, run.Workers) && step.All(double.IsFinite))
                Vectors.AddScaled<double>(weights.Row(output), -share * sample.Gradient[^1] / gradient[^1], step);
        }
        return student with { Weights = weights };
    }
}
