namespace FastKernelCore;

/// <summary>The changes to a geometry between descents. Each looks at its fold's training rows alone.</summary>
internal static class Moves
{
    /// <summary>A mix has no more outputs: a panel of floats, so scoring is cheap however wide the table.</summary>
    private const int MaxDimensions = 32;

    private const int ClusteredRows = 2000;

    /// <summary>Every feature in robust deviations, one width for all, and no center yet.</summary>
    public static Geometry Bare(ColumnGrid[] grids)
    {
        // Warps of a like length stand together, since scoring takes a vector of them at a time.
        WarpShape[] warps = [.. grids.OrderByDescending(grid => grid.Knots.Length)
            .Select(grid => new WarpShape(grid, Width: 0, new double[grid.Rises.Length]))];
        double zoom = 0.3 - Math.Log(grids.Sum(grid => grid.Variance)) / 2;
        return new Geometry(warps, zoom, LogPenalty: Math.Log(0.1), Anchors: [], new Matrix(0, warps.Length));
    }

    /// <summary>The same with centers, on the rows nearest to those of a selector or of each class's k-means.</summary>
    public static Geometry Start(
        Learner learner, ColumnGrid[] grids, double[] medians, LearningPlan plan, Selector? selector, FitRun run)
    {
        TrainingSet set = learner.Set;
        Geometry bare = Bare(Screened(learner, grids, plan.Warps));
        LearnedMap map = bare.ToMap(medians);
        int[] sample = Folds.Sample(set.Count, set.Classes, ClusteredRows, run.Seed);
        double[] mapped = map.Apply(set.Rows.Gather(sample)).Values.ToArray();
        var rows = new Rows(Array.ConvertAll(mapped, Rounded.Absolute), map.Dimensions);
        int[]? classes = set.Classes is null ? null : Array.ConvertAll(sample, row => set.Classes[row]);

        selector ??= Selectors.KMeans();
        int? count = selector.FixesCount ? null : Math.Min(plan.FirstCenters, rows.Count);
        Kernel kernel = Kernel.Radial(plan.Kind, 1);
        CenterSet centers = selector.Select(new(rows, kernel, count, map, run) { Classes = classes });
        IEnumerable<int> nearest = new NearestCenters(rows).Assign(centers.Centers, run.Workers).Distinct();
        return bare.WithMoreCenters([.. nearest.Take(plan.MaxCenters).Select(row => sample[row])]);
    }

    /// <summary>With a few of the centers, which have not moved yet.</summary>
    public static Geometry Thin(Geometry geometry, int centers)
    {
        if (centers >= geometry.Centers)
            return geometry;

        // Anchors stand class by class, so even steps keep each class's share.
        int[] anchors = new int[centers];
        for (int c = 0; c < centers; c++)
            anchors[c] = geometry.Anchors[c * geometry.Centers / centers];
        return geometry with { Anchors = anchors, Offsets = new Matrix(centers, geometry.Dimensions) };
    }

    /// <summary>With new centers, on rows that are drawn by the size of their residuals.</summary>
    public static Geometry Grow(Checkpoint at, int centers, int seed)
    {
        IEnumerable<int> free = ByResidual(at, ((long)centers << 32) + seed).Except(at.Geometry.Anchors);
        return at.Geometry.WithMoreCenters([.. free.Take(centers - at.Geometry.Centers)]);
    }

    /// <summary>Every training row, in a random order in which those with large residuals tend to come first.</summary>
    public static int[] ByResidual(Checkpoint at, long seed)
    {
        var random = new SeededRandom(seed);
        (Matrix targets, double[] weights, _, _) = at.Problem;
        double[] keys = new double[targets.Rows];
        double[] residuals = new double[targets.Columns];
        for (int i = 0; i < keys.Length; i++)
        {
            // Sorting exponential draws samples without replacement, in proportion to their rates.
            Vectors.Subtract(targets.Row(i), at.Fitted.Row(i), residuals);
            double rate = weights[i] * Math.Sqrt(Vectors.Dot<double>(residuals, residuals)) + 1e-300;
            keys[i] = -Math.Log(1 - random.NextDouble()) / rate;
        }
        int[] rows = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, rows);
        return rows;
    }

    /// <summary>Without the features that vary least under their warps, as many as the evidence can spare.</summary>
    public static Geometry Prune(Learner learner, Checkpoint at)
    {
        Geometry geometry = at.Geometry;
        CodedColumn[] columns = learner.Columns(geometry);
        double VarianceOf(int j) => columns[j].Variance(geometry.Warps[j].Rises(geometry.Zoom));
        int[] ranked = [.. Enumerable.Range(0, columns.Length).OrderByDescending(VarianceOf)];
        Geometry Keeping(int count) => geometry.Keeping([.. ranked[..count].Order()]);

        // It may lose 2 nats, and a thousandth for each row.
        double maxValue = at.Fit.Value + 2 + 1e-3 * at.Problem.Targets.Rows;
        int fewest = 1;
        int enough = ranked.Length;
        while (fewest < enough)
        {
            int middle = (fewest + enough) / 2;
            if (learner.Value(Keeping(middle), at.Problem) <= maxValue)
                enough = middle;
            else
                fewest = middle + 1;
        }
        return Keeping(enough);
    }

    /// <summary>With a mix: the identity, or the centers' leading axes where there are many features.</summary>
    public static Geometry AddMix(Checkpoint at)
    {
        int dimensions = at.Geometry.Dimensions;
        Matrix axes = dimensions > MaxDimensions ? PrincipalAxes(at.Fit.Centers) : Matrices.Identity(dimensions);
        return at.Geometry.WithMix(axes);
    }

    /// <summary>The leading ones, as columns.</summary>
    private static Matrix PrincipalAxes(Rows points)
    {
        double[] means = Vectors.ColumnMeans(points);
        var centered = new Matrix(points.Values.ToArray(), points.Count, points.Columns);
        for (int i = 0; i < centered.Rows; i++)
            Vectors.AddScaled<double>(centered.Row(i), -1, means);

        // With fewer points than columns, their Gram matrix is the smaller one to decompose.
        bool isWide = centered.Columns > centered.Rows;
        MatrixSpan<double> tall = isWide ? centered.Transposed : centered.View;
        Eigenpairs pairs = Eigenpairs.All(Dense.Multiply(tall.Transposed, tall, Workers.Single), Workers.Single);
        int rank = pairs.Values.Count(value => value > 1e-10 * pairs.Values[0]);
        pairs = pairs.Take(Math.Clamp(rank, 1, MaxDimensions));
        if (!isWide)
            return Matrix.Copy(pairs.Vectors.Transposed);
        Matrix axes = Dense.Multiply(pairs.Vectors, centered, Workers.Single);
        for (int i = 0; i < axes.Rows; i++)
            Vectors.Scale(axes.Row(i), 1 / Math.Sqrt(Math.Max(pairs.Values[i], 1e-300)));
        return Matrix.Copy(axes.Transposed);
    }

    /// <summary>Of too many features, those that correlate most with the targets.</summary>
    private static ColumnGrid[] Screened(Learner learner, ColumnGrid[] grids, int maxCount)
    {
        if (grids.Length <= maxCount)
            return grids;
        Rows rows = learner.Set.Rows;
        Matrix targets = Matrix.Copy(learner.Problem(fitted: null).Targets);
        (learner.Set with { Weights = [] }).SubtractMeans(targets);
        var moments = ColumnMoments.Of(rows);
        var features = new MatrixSpan<double>(rows.Values.Span, rows.Count, rows.Columns);
        Matrix products = Dense.Multiply(features.Transposed, targets, Workers.Single);
        double Strength(int j) =>
            Vectors.Dot<double>(products.Row(j), products.Row(j)) / (moments.Variance(j) + 1e-300);

        return [.. grids.OrderByDescending(grid => Strength(grid.Column)).Take(maxCount)];
    }
}
