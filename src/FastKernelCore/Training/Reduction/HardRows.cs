namespace FastKernelCore;

/// <summary>Importance sampling: a larger student draws more often the rows that the smaller one misses.</summary>
internal static class HardRows
{
    private const int ChunkRows = 2048;

    private const int MaxExtraCopies = 100;

    /// <summary>
    /// The rows to draw from, with repeats, and the problem with weights that undo the repeats. So the loss is the
    /// same, its gradient is less noisy, and new centers start where the miss is.
    /// </summary>
    /// <param name="problem">What the student learns.</param>
    /// <param name="rows">Those that it has drawn from so far.</param>
    /// <param name="student">The smaller one.</param>
    /// <param name="extraCopies">Of a row whose miss has the mean size.</param>
    /// <param name="workers">The fit's.</param>
    public static (Problem Problem, int[] Rows) Repeat(
        Problem problem, int[] rows, Expansion student, double extraCopies, Workers workers)
    {
        double[] difficulty = Difficulties(problem, student, workers);
        double mean = rows.Average(row => difficulty[row]) + 1e-300;
        int CopiesOf(double own) => 1 + (int)Math.Min(extraCopies * own / mean + 0.5, MaxExtraCopies);
        int[] copies = Array.ConvertAll(difficulty, CopiesOf);
        int[] drawn = [.. rows.SelectMany(row => Enumerable.Repeat(row, copies[row]))];

        float growth = (float)drawn.Length / rows.Length;
        float[] weights = [.. problem.Targets.Weights.Zip(copies, (weight, count) => weight * growth / count)];
        return (problem with { Targets = problem.Targets with { Weights = weights } }, drawn);
    }

    /// <summary>The root of each row's loss, which is about the size of its gradient.</summary>
    private static double[] Difficulties(Problem problem, Expansion student, Workers workers)
    {
        (_, Targets targets, Objective objective, RowMix? mix) = problem;
        int width = objective.Outputs;
        double[] difficulty = new double[targets.Count];
        workers.ForBlocks(targets.Count, ChunkRows, (first, count) =>
        {
            float[] outputs = new float[count * width];
            student.AddOutputs([.. Enumerable.Range(first, count)], mix, 1, outputs);
            for (int i = 0; i < count; i++)
            {
                double loss = objective.Value(outputs.AsSpan(i * width, width), targets.Row(first + i));
                difficulty[first + i] = Math.Sqrt(Math.Max(loss, 0));
            }
        });
        return difficulty;
    }
}
