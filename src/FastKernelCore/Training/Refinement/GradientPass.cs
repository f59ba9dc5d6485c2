namespace FastKernelCore;

/// <summary>
/// One pass over all rows, of which a fit has learned from a sample. Other ranks may hold some of them.
/// </summary>
/// <param name="Batches">Starts a pass over this process's own compact rows.</param>
/// <param name="Rows">About the number of all rows that have weight.</param>
/// <param name="Ranks">Those that share the rows, if any do.</param>
internal sealed record GradientPass(Func<IEnumerable<RowBatch>> Batches, long Rows, Ranks? Ranks = null)
{
    private const int BatchCells = 1 << 18;

    /// <summary>
    /// The rows that one thread sums at a time. It is fixed, so that no rounding depends on the threads.
    /// </summary>
    private const int PieceRows = 2048;

    public static GradientPass Over(Table inputs, RowBatch answers, InputLayout layout, int weightedRows) => new(
        () => Enumerable.Range(0, inputs.Count).Chunk(Math.Max(BatchCells / layout.Levels.Length, 1))
            .Select(rows => answers.WithRows(layout.ToRows(inputs, rows), rows)),
        weightedRows);

    /// <summary>
    /// The sum over all ranks, in the layout of <see cref="HeadDerivatives.Gradient"/>. Rank 0 calls this.
    /// </summary>
    public double[] Sum(HeadProblem problem, Workers workers)
    {
        Ranks?.Announce(problem.Write, workers.Cancellation).Dispose();
        return SumShare(problem, workers);
    }

    /// <summary>What every other rank does, until rank 0 announces nothing.</summary>
    public void Serve(Workers workers)
    {
        while (true)
        {
            using BinaryReader order = Ranks!.Announce(_ => { }, workers.Cancellation);
            if (order.BaseStream.Length == 0)
                return;
            SumShare(HeadProblem.Read(order), workers);
        }
    }

    private double[] SumShare(HeadProblem problem, Workers workers)
    {
        Objective objective = problem.Objective;
        double[] total = new HeadDerivatives(problem.Student, objective, withCurvature: false).Gradient;
        foreach (RowBatch batch in Batches())
        {
            double[][] sums = new double[Blocking.Blocks(batch.Rows.Count, PieceRows)][];
            workers.ForBlocks(batch.Rows.Count, PieceRows, (first, count) =>
            {
                RowBatch piece = batch.WithRows(batch.Rows.Slice(first, count), [.. Enumerable.Range(first, count)]);
                var derivatives = new HeadDerivatives(problem.Student, objective, withCurvature: false);
                derivatives.Add(piece.Rows, problem.TargetsOf(piece));
                sums[first / PieceRows] = derivatives.Gradient;
            });
            Array.ForEach(sums, sum => Vectors.AddScaled<double>(total, 1, sum));
        }
        Ranks?.Sum(total, workers.Cancellation);
        return total;
    }
}
