namespace FastKernelCore;

/// <summary>A model's form in every lane: a geometry's map, a kernel there, and its own centers followed by plain rows.</summary>
/// <param name="Basis">The geometry.</param>
/// <param name="Kernel">In its space.</param>
/// <param name="Centers">The number of all centers.</param>
/// <param name="Penalty">A factor on each lane's own λ.</param>
/// <param name="Verdict">How it did.</param>
internal sealed record Form(Standing Basis, Kernel Kernel, int Centers, double Penalty, Verdict Verdict = default)
{
    /// <summary>For each lane, the held-out outputs under the rows' own code; null unless it was fitted under that.</summary>
    public Matrix?[]? Outputs { get; init; }

    /// <summary>Plain centers stand closer together than the search's, so they get less.</summary>
    public double Jitter => Centers <= Basis.Geometry.Centers ? Evidence.Jitter : Evidence.Jitter / 30;

    public double Cost(int lane) => Math.Exp(-Basis.Points[lane].Geometry.LogPenalty) / Penalty;

    public Rows CentersAt(Checkpoint at, LearnedMap map, Rows training, int seed)
    {
        if (Centers <= Basis.Geometry.Centers)
            return at.Fit.Centers;
        Rows plain = map.Apply(training.Gather([.. Moves.ByResidual(at, seed).Take(Centers - Basis.Geometry.Centers)]));
        return new Rows((double[])[.. at.Fit.Centers.Values.Span, .. plain.Values.Span], plain.Columns);
    }
}

/// <summary>Finds whether many plain centers, perhaps under another kernel, see what a few moved centers cannot.</summary>
internal sealed class FineStructure(Jury jury, Kernel kernel, double[] medians, LsSvmOptions options, FitRun run)
{
    private const int ProbeCenters = 512;

    /// <summary>More centers are tried only while the error is below this share of the few centers'.</summary>
    private const double Promising = 0.995;

    /// <summary>The best form under the rows' own code.</summary>
    /// <param name="plain">The geometry with one width, which has lost nothing that few centers could not use.</param>
    /// <param name="learned">The best geometry.</param>
    /// <param name="mostCenters">The most to try.</param>
    public Form Choose(Standing plain, Standing learned, int mostCenters)
    {
        var few = new Form(learned, kernel, learned.Geometry.Centers, 1, learned.Verdict);

        // Rows that come in units are worth less than the evidence believes, so they may need a larger penalty.
        Form best = Try(few, jury.HasUnits ? [1, 4, 16, 64] : [1], ownCode: true);
        if (mostCenters <= few.Centers)
            return best;
        if (ForPairs(plain, best, mostCenters) is { } paired)
            return paired;
        Form? many = Many(plain, few, mostCenters);
        return many is null ? best : Surer(best, many.Outputs is null ? Try(many, [1], ownCode: true) : many);
    }

    private static Form Better(Form first, Form second) => second.Verdict.Score < first.Verdict.Score ? second : first;

    private static Form Surer(Form simple, Form other) => other.Verdict.Beats(simple.Verdict) ? other : simple;

    /// <summary>
    /// The squared loss on plain kernel values: half the work of whitening them, and accurate enough to compare.
    /// </summary>
    private static Solution[] QuickSolutions(
        PackedCenters<double> packed, Rows centers, TrainingSet set, double[] costs, double jitter, Workers workers)
    {
        int m = centers.Count, length = Guard.ArrayLength(m, m);
        using PooledArray sums = workers.Rent(Moments.Length(m, set.Targets.Columns));
        using PooledArray square = workers.Rent(length), system = workers.Rent(length);
        var moments = new Moments(m, set.Targets.Columns, sums.Values);
        MomentAccumulator.Add(Whitener.None(packed, new double[m]), moments, set.Rows, set.Targets.Values, set.Weights, workers);
        Matrix inner = packed.Lower(centers, workers, square.Values);
        double[] means = moments.FeatureMeans();
        return [.. costs.Select(cost =>
        {
            Matrix factor = moments.Scatter(system.Values), solutions = moments.CrossScatter();
            for (int c = 0; c < m; c++)
            {
                Vectors.AddScaled<double>(factor.Row(c)[..(c + 1)], 1 / cost, inner.Row(c));
                factor[c, c] += jitter / cost + 1e-12 * moments.Weight;
            }
            if (!InPlaceCholesky.TryFactor(factor, workers))
                return new Solution(new Matrix(m, solutions.Rows), new double[solutions.Rows]);
            workers.For(solutions.Rows, t => InPlaceCholesky.Solve(factor, solutions.Row(t)));
            return new Solution(
                Matrix.Copy(solutions.Transposed),
                [.. Enumerable.Range(0, solutions.Rows)
                    .Select(t => moments.TargetMean(t) - Vectors.Dot<double>(means, solutions.Row(t)))]);
        })];
    }

    /// <summary>
    /// The search learns each class against the rest, and may flatten what tells only two classes apart. So where there are
    /// pairs, the unlearned space is tried under their own code too. Null unless it is clearly better.
    /// </summary>
    private Form? ForPairs(Standing plain, Form few, int mostCenters)
    {
        const double Clearly = 0.9;
        int centers = Math.Min(ProbeCenters, mostCenters);
        if (!jury.Sample.IsPairwise || plain.Geometry.Centers > centers || jury.Sample.Count < 4 * centers)
            return null;

        // A Gaussian of 0.7 sigmas is about as wide as the Matérn kernel that the width was learned for.
        Kernel own = options.GivenKind is null ? Kernel.Gaussian(0.7) : kernel;
        Form best = Try(new Form(plain, own, centers, 1), [0.03, 0.15], ownCode: true);
        if (!(best.Verdict.Error < Clearly * few.Verdict.Error && best.Verdict.Beats(few.Verdict)))
            return null;
        while (best.Centers < mostCenters)
        {
            Form next = Try(best with { Centers = Math.Min(2 * best.Centers, mostCenters) }, [1], ownCode: true);
            if (!(next.Verdict.Score < best.Verdict.Score))
                break;
            best = next;
        }
        return best;
    }

    private Form? Many(Standing plain, Form few, int mostCenters)
    {
        // Moved centers fit their rows closely and so ask for a small penalty, which plain ones cannot bear.
        Form start = few with { Centers = Math.Min(ProbeCenters, mostCenters) };
        Form best = Try(start, [1, 8, 64]);
        if (options.GivenKind is null && best.Verdict.Error < few.Verdict.Error)
            best = Better(best, Try(start with { Kernel = Kernel.Laplacian(2) }, [1, 8]));
        Form unlearned = start with { Basis = plain };
        if (plain.Geometry.Centers <= start.Centers)
            best = Better(best, Try(AtSpacing(unlearned, 4), [0.1, 1]));
        while (best.Centers < mostCenters && best.Verdict.Error < Promising * few.Verdict.Error)
        {
            Form next = Try(best with { Centers = Math.Min(2 * best.Centers, mostCenters) }, [0.3, 1]);
            if (!(next.Verdict.Score < best.Verdict.Score))
                break;
            best = next;
        }

        return best.Verdict.Beats(few.Verdict) ? best : null;
    }

    /// <summary>
    /// With a sigma of so many median distances between neighbouring centers, if that is narrower, and a penalty for a signal
    /// as strong as the noise at least: the geometry's own may have taken the pattern for noise.
    /// </summary>
    private Form AtSpacing(Form form, double spacings)
    {
        Rows centers = form.CentersAt(
            form.Basis.Points[0], form.Basis.Points[0].Geometry.ToMap(medians), jury.Lanes[0].Learner.Set.Rows, run.Seed);
        double[] gaps = new double[centers.Count];
        new NearestCenters(centers).ForEach(centers, run.Workers, (c, distances) =>
        {
            gaps[c] = 1;
            foreach (double distance in distances)
                gaps[c] = distance > 1e-20 && distance < gaps[c] ? distance : gaps[c];
        });
        return form with
        {
            Kernel = Kernel.Radial(form.Kernel.Kind, Math.Min(spacings * Math.Sqrt(gaps.Order().ElementAt(gaps.Length / 2)), 1)),
            Penalty = options.Cost is null ? Math.Min(form.Cost(0), 1) : 1,
        };
    }

    /// <summary>The form at the best of some factors on its penalty.</summary>
    private Form Try(Form form, double[] factors, bool ownCode = false)
    {
        run.Report($"trying {form.Centers} centers", 0);
        factors = options.Cost is null ? factors : [1];
        bool isOwn = ownCode || jury.Lanes[0].Learner.Set.Code is not { Classes: > 2 };
        (Matrix? Outputs, double[] Errors)[][] results = jury.InEachLane<(Matrix?, double[])[]>((lane, workers) =>
            jury.Lanes[lane].HeldOut is { } held
                ? [.. Outputs(form, lane, [.. factors.Select(factor => form.Cost(lane) / factor)], isOwn, workers)
                    .Select(own => (own, jury.Criterion.Errors(held, isOwn ? jury.Criterion.FromOwn(held, own) : own)))]
                : [.. factors.Select(_ => ((Matrix?)null, Array.Empty<double>()))]);
        Form best = factors.Select((factor, i) => form with
        {
            Penalty = form.Penalty * factor,
            Verdict = jury.Judge(
                results.Select(lane => lane[i].Errors), form.Centers, form.Kernel, form.Cost(results.Length - 1) / factor),
            Outputs = isOwn ? [.. results.Select(lane => lane[i].Outputs)] : null,
        }).Aggregate(Better);
        return best;
    }

    /// <summary>One lane's held-out outputs at each cost.</summary>
    private Matrix[] Outputs(Form form, int lane, double[] costs, bool ownCode, Workers workers)
    {
        (Checkpoint at, TrainingSet raw) = (form.Basis.Points[lane], jury.Lanes[lane].Learner.Set);
        LearnedMap map = at.Geometry.ToMap(medians);
        Rows centers = form.CentersAt(at, map, raw.Rows, run.Seed), held = map.Apply(jury.Lanes[lane].HeldOut!.Rows);
        TrainingSet set = raw with { Rows = map.Apply(raw.Rows), Weights = at.Problem.Weights };
        if (ownCode && set.IsPairwise)
        {
            var sums = new NormalEquations(RidgedMap.Create(form.Kernel, centers, form.Jitter, workers), set.Code, 0);
            sums.Add(set, workers);
            return [.. costs.Select(cost => sums.Solve(cost, workers).Outputs(sums.Map.Packed, held, workers))];
        }
        PackedCenters<double> packed = form.Kernel.Pack(centers);
        return [.. QuickSolutions(
            packed, centers, ownCode ? set : set with { Targets = at.Problem.Targets }, costs, form.Jitter, workers)
            .Select(solution => solution.Outputs(packed, held, workers))];
    }
}
