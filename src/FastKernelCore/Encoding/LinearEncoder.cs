namespace FastKernelCore;

/// <summary>
/// Many columns at once, as out-of-fold scores of a penalised linear model. They sum up what no column tells alone, and
/// what columns too rare for a curve tell together.
/// </summary>
internal sealed class LinearEncoder : ColumnEncoder
{
    /// <summary>Each step of a path divides the penalty by this.</summary>
    private const double PathFactor = 2;

    private const int MaxPathSteps = 16;

    /// <summary>The penalty is chosen on as many folds as hold this many rows.</summary>
    private const int TuningRows = 1000;

    private readonly Scaled[] _columns;
    private readonly (Term Term, double[] Weights)[] _scores;

    public LinearEncoder(int source, SparseColumn[] columns, EncodingContext context)
    {
        int rows = context.Weights.Length;
        double sparseReach = columns.Where(column => column.Rows is not null)
            .SelectMany(column => column.Values).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty(1).Max();
        _columns = [.. columns.Select(column => Scaled.Of(column, rows, sparseReach)).OfType<Scaled>()];
        SparseColumn[] scaled = Array.ConvertAll(_columns, column => column.Values);
        _scores = scaled.Length == 0
            ? []
            : [.. context.Targets.Select(target => Score(source, scaled, target, context))];
    }

    public override IEnumerable<Term> Terms => _scores.Select(score => score.Term);

    public override IEnumerable<ColumnVectors> Fold(LearnedVectors learned)
    {
        (Term Term, double[] Weights)[] used = [.. _scores.Where(score => learned.Uses(score.Term))];
        foreach ((int j, Scaled column) in _columns.Index())
        {
            if (!Array.Exists(used, score => score.Weights[j] != 0))
                continue;

            // A gap counts as the mean, and so adds nothing.
            void AddLine(Span<double> point, double value)
            {
                foreach ((Term term, double[] weights) in double.IsNaN(value) ? [] : used)
                    learned.AddTo(point, term, weights[j] * (value - column.Mean) / column.Unit);
            }

            double[] ends = [column.Low, column.High];
            yield return CurveVectors.Through(column.Values.Input, ends, learned.Dimensions, AddLine);
        }
    }

    private static (Term, double[]) Score(int source, SparseColumn[] columns, double[] target, EncodingContext context)
    {
        // The last net holds no row out, and gives the model's weights.
        FoldPlan folds = context.Folds;
        var nets = new ElasticNet[folds.Count + 1];
        ElasticNet Without(int fold) =>
            new(columns, target, [.. context.Weights.Select((weight, row) => folds.OfRow[row] == fold ? 0.0 : weight)]);

        int tuned = Math.Min(Blocking.Blocks(TuningRows * folds.Count, target.Length), folds.Count);
        ElasticNet whole = Without(folds.Count);
        double maxLasso = whole.MaxLasso(), maxRidge = whole.TotalVariance();
        (double Lasso, double Ridge)[][] paths =
        [
            [.. Enumerable.Range(1, MaxPathSteps).Select(step => (maxLasso / Math.Pow(PathFactor, step), 0.0))],
            [.. Enumerable.Range(1, MaxPathSteps).Select(step => (0.0, maxRidge / Math.Pow(PathFactor, step + 3)))],
        ];
        var ends = new (int Steps, double Error)[paths.Length];
        context.Workers.For(paths.Length, path =>
            ends[path] = BestEnd([.. Enumerable.Range(0, tuned).Select(Without)], paths[path], target, context));
        int best = ends[0].Error <= ends[1].Error ? 0 : 1;

        // Only the lasso, which is path 0, needs the way down: ridge converges from anywhere.
        int steps = ends[best].Steps;
        (double Lasso, double Ridge)[] penalties = best == 0 ? paths[0][..steps] : [paths[1][steps - 1]];

        double[] scores = new double[target.Length];
        context.Workers.For(nets.Length, fold =>
        {
            nets[fold] = Without(fold);
            foreach ((double lasso, double ridge) in penalties)
                nets[fold].Solve(lasso, ridge, context.Workers.Cancellation);
            double[] own = nets[fold].Scores();
            foreach (int row in folds.HeldOut(fold))
                scores[row] = own[row];
        });
        return (new Term(source, TermKind.Line, scores), nets[^1].Weights);
    }

    /// <summary>Follows a path of penalties for as long as the held-out error falls.</summary>
    private static (int Steps, double Error) BestEnd(
        ElasticNet[] nets, (double Lasso, double Ridge)[] path, double[] target, EncodingContext context)
    {
        (int Steps, double Error) best = (1, double.PositiveInfinity);
        for (int step = 0; step < path.Length && step < best.Steps + 2; step++)
        {
            double error = 0;
            foreach ((int fold, ElasticNet net) in nets.Index())
            {
                net.Solve(path[step].Lasso, path[step].Ridge, context.Workers.Cancellation);
                double[] scores = net.Scores();
                error += context.Folds.HeldOut(fold)
                    .Sum(row => context.Weights[row] * Math.Pow(scores[row] - target[row], 2));
            }
            if (error < best.Error)
                best = (step + 1, error);
        }
        return best;
    }

    /// <summary>
    /// A column in the units that the penalty sees, held within a range, and with its gaps at the mean.
    /// </summary>
    private sealed record Scaled(SparseColumn Values, double Low, double High, double Mean, double Unit)
    {
        /// <summary>Null for a constant. Sparse columns share one unit, so that a rare one is not blown up.</summary>
        public static Scaled? Of(SparseColumn column, int rows, double sparseReach)
        {
            double[] known = [.. column.Values.Where(double.IsFinite).Order()];
            if (known.Length == 0)
                return null;
            if (column.Rows is not null)
            {
                // A rare column has seen few of the values that it can take, so its line goes on as far as any other's.
                double[] cells =
                    Array.ConvertAll(column.Values, value => double.IsNaN(value) ? 0 : value / sparseReach);
                return new(column with { Values = cells }, known[0] < 0 ? -sparseReach : 0, sparseReach,
                    known.Sum() / rows, sparseReach);
            }

            double deviation = TermBasis.Deviation(known), median = known[known.Length / 2];
            if (known[^1] - known[0] <= 1e-14 * Math.Abs(median) + 1e-150)
                return null;
            double unit = Math.Max(deviation, known.Distinct().Take(3).Count() == 2 ? (known[^1] - known[0]) / 2 : 0);
            double low = Math.Max(known[0] - unit, median - 6 * unit);
            double high = Math.Min(known[^1] + unit, median + 6 * unit);
            double mean = known.Average(value => Math.Clamp(value, low, high));
            double[] values = Array.ConvertAll(
                column.Values, value => double.IsNaN(value) ? 0 : (Math.Clamp(value, low, high) - mean) / unit);
            return new(column with { Values = values }, low, high, mean, unit);
        }
    }
}
