namespace FastKernelCore;

/// <summary>The changes of form between descents. Each looks at its learner's training rows alone.</summary>
internal static class Moves
{
    /// <summary>Every feature in robust deviations, one width for all, and no center yet.</summary>
    public static Geometry Bare(ColumnGrid[] grids)
    {
        // Warps of a like length stand together, since scoring takes a vector of them at a time.
        WarpShape[] warps = [.. grids.OrderByDescending(grid => grid.Knots.Length)
            .Select(grid => new WarpShape(grid, 0, new double[grid.Rises.Length]))];
        double zoom = 0.3 - Math.Log(grids.Sum(grid => grid.Variance)) / 2;
        return new Geometry(warps, zoom, Math.Log(0.1), [], new Matrix(0, warps.Length));
    }

    /// <summary>The same with centers, on the rows nearest to those of a selector or of each class's k-means.</summary>
    public static Geometry Start(
        Learner learner, ColumnGrid[] grids, double[] medians, LearningPlan plan, Selector? selector, FitRun run)
    {
        const int ClusteredRows = 2000;
        Geometry bare = Bare(Screened(learner, grids, plan.Warps));
        int[] sample = Folds.Sample(learner.Set.Count, learner.Set.Classes, ClusteredRows, run.Seed);
        LearnedMap map = bare.ToMap(medians);
        var rows = new Rows(
            Array.ConvertAll(map.Apply(learner.Set.Rows.Gather(sample)).Values.ToArray(), Rounded.Absolute), map.Dimensions);
        selector ??= Selectors.KMeans();
        int? count = selector.FixesCount ? null : Math.Min(plan.FirstCenters, rows.Count);
        Rows centers = selector.Select(new(rows, Kernel.Radial(plan.Kind, 1), count, map, run)
        {
            Classes = learner.Set.Classes is { } classes ? [.. sample.Select(row => classes[row])] : null,
        }).Centers;
        return bare.WithMoreCenters(
            [.. new NearestCenters(rows).Assign(centers, run.Workers).Distinct().Take(plan.MostCenters)
                .Select(row => sample[row])]);
    }

    /// <summary>With a few of the centers, which have not moved yet.</summary>
    public static Geometry Thin(Geometry geometry, int centers) => centers >= geometry.Centers ? geometry : geometry with
    {
        // Anchors stand class by class, so even steps keep each class's share.
        Anchors = [.. Enumerable.Range(0, centers).Select(c => geometry.Anchors[(int)((long)c * geometry.Centers / centers)])],
        Offsets = new Matrix(centers, geometry.Dimensions),
    };

    /// <summary>New centers on rows that are drawn by the size of their residuals.</summary>
    public static Geometry Grow(Checkpoint at, int centers, int seed) => at.Geometry.WithMoreCenters(
        [.. ByResidual(at, ((long)centers << 32) + seed).Except(at.Geometry.Anchors).Take(centers - at.Geometry.Centers)]);

    /// <summary>Every training row, in a random order in which those with large residuals tend to come first.</summary>
    public static int[] ByResidual(Checkpoint at, long seed)
    {
        var random = new SeededRandom(seed);
        (Matrix targets, double[] weights) = (at.Problem.Targets, at.Problem.Weights);
        double[] keys = new double[targets.Rows], miss = new double[targets.Columns];
        for (int i = 0; i < keys.Length; i++)
        {
            Vectors.Subtract(targets.Row(i), at.Fitted.Row(i), miss);
            keys[i] = -Math.Log(1 - random.NextDouble()) / (weights[i] * Math.Sqrt(Vectors.Dot<double>(miss, miss)) + 1e-300);
        }
        int[] rows = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, rows);
        return rows;
    }

    /// <summary>Without the features that matter least, as many as the evidence does not miss.</summary>
    public static Geometry Prune(Learner learner, Checkpoint at)
    {
        Geometry geometry = at.Geometry;
        CodedColumn[] columns = learner.Columns(geometry);
        double Reach(int j) => columns[j].Variance(geometry.Warps[j].Rises(geometry.Zoom))
            * (geometry.Mix is { } mix ? Vectors.Dot<double>(mix.Row(j), mix.Row(j)) : 1);

        int[] ranked = [.. Enumerable.Range(0, columns.Length).OrderByDescending(Reach)];
        return Fewest(
            learner, at, geometry.Mix?.Columns ?? 1, ranked.Length, count => geometry.Keeping([.. ranked[..count].Order()]));
    }

    /// <summary>
    /// With a mix that is free to turn: the identity, or the centers' leading axes where there are many features.
    /// </summary>
    public static Geometry AddMix(Checkpoint at, int mostDimensions)
    {
        int dimensions = at.Geometry.Dimensions;
        if (dimensions > mostDimensions)
            return at.Geometry.Along(Axes(at.Fit.Centers, mostDimensions));
        var identity = new Matrix(dimensions, dimensions);
        for (int j = 0; j < dimensions; j++)
            identity[j, j] = 1;
        return at.Geometry.Along(identity);
    }

    /// <summary>The leading principal axes of some points, as columns.</summary>
    public static Matrix Axes(Rows points, int count)
    {
        double[] means = Vectors.ColumnMeans(points);
        var left = new Matrix(points.Values.ToArray(), points.Count, points.Columns);
        for (int i = 0; i < left.Rows; i++)
            Vectors.AddScaled<double>(left.Row(i), -1, means);
        bool wide = left.Columns > left.Rows;
        MatrixSpan<double> tall = wide ? left.Transposed : left.View;
        Eigenpairs pairs = Eigenpairs.All(Dense.Multiply(tall.Transposed, tall, Workers.Single), Workers.Single);
        pairs = pairs.Take(Math.Clamp(pairs.Values.Count(value => value > 1e-10 * pairs.Values[0]), 1, count));
        Matrix axes = wide ? Dense.Multiply(pairs.Vectors, left, Workers.Single) : pairs.Vectors;
        for (int i = 0; i < axes.Rows && wide; i++)
            Vectors.Scale(axes.Row(i), 1 / Math.Sqrt(Math.Max(pairs.Values[i], 1e-300)));
        return Matrix.Copy(axes.Transposed);
    }

    /// <summary>Of too many features, those that correlate most with the targets.</summary>
    private static ColumnGrid[] Screened(Learner learner, ColumnGrid[] grids, int most)
    {
        if (grids.Length <= most)
            return grids;
        Rows rows = learner.Set.Rows;
        Matrix targets = Matrix.Copy(learner.FirstProblem().Targets);
        (learner.Set with { Weights = [] }).SubtractMeans(targets);
        var spread = ColumnMoments.Of(rows);
        Matrix products = Dense.Multiply(
            new MatrixSpan<double>(rows.Values.Span, rows.Count, rows.Columns).Transposed, targets, Workers.Single);
        double Strength(int j) => Vectors.Dot<double>(products.Row(j), products.Row(j)) / (spread.Variance(j) + 1e-300);

        return [.. grids.OrderByDescending(grid => Strength(grid.Column)).Take(most)];
    }

    /// <summary>The smallest of some nested forms whose evidence is about as good as the whole's, by bisection.</summary>
    private static Geometry Fewest(Learner learner, Checkpoint at, int least, int whole, Func<int, Geometry> form)
    {
        double bar = at.Fit.Value + 2 + 1e-3 * at.Problem.Targets.Rows;
        while (least < whole)
        {
            int middle = (least + whole) / 2;
            if (learner.Value(form(middle), at.Problem) <= bar)
                whole = middle;
            else
                least = middle + 1;
        }
        return form(whole);
    }
}
