using System.Diagnostics;

namespace FastKernelCore.Reproduce;

/// <summary>
/// The reduced methods and the selectors against exact kernel PCA, measured as in Kingravi's section 6.
/// </summary>
internal static class UspsTables
{
    private const string Timing = "Times are the best of three; fits use every core, transforms one.";

    private static readonly Method[] OnShadows = [KernelPca.ReducedSet, KernelPca.DiffusionMap, KernelPca.Eigenmap];
    private static readonly Method[] Counted =
    [
        KernelPca.Greedy, KernelPca.Nystrom, KernelPca.Improved, KernelPca.Sparse, KernelPca.Subsampled,
        KernelPca.OneStepNystrom, KernelPca.WeightedNystrom,
    ];

    private delegate Projection Method(Rows rows, ProjectionOptions options, CancellationToken cancellation);

    [Table("usps", "every method on USPS at Kingravi's setting, with as many centers as shadow finds")]
    public static Sheet ByMethod(DataFolder data)
    {
        // His σ is 18, on pixels that span half our range.
        var plain = new ProjectionOptions { Kernel = Kernel.Gaussian(36), Components = 15 };
        Split usps = data.Split("usps");
        var sheet = new Sheet(
            "ℓ", "method", "centers", "embedding error", "3-NN accuracy %", "fit speed-up", "transform speed-up");
        Trial exact = Trial.Of(KernelPca.Exact, plain, usps);
        void Add(string ell, Trial trial)
        {
            Rows train = trial.Model.Transform(usps.Train.Rows);
            double error = usps.Test.ErrorOf(Embedding.ClassifyByNeighbors(train, usps.Train.Labels, trial.Test, 3));
            sheet.Add(
                ell, trial.Model.Report.Method, $"{trial.Model.Centers}",
                $"{Embedding.AlignmentError(exact.Test, trial.Test):F4}", $"{100 - error:F1}",
                $"{exact.FitSeconds / trial.FitSeconds:F1}", $"{exact.TransformSeconds / trial.TransformSeconds:F1}");
        }

        Add("", exact);
        Add("", Trial.Of(KernelPca.Approximate, plain, usps));
        foreach (int ell in (int[])[3, 4])
        {
            ProjectionOptions shadow = plain with { Selector = Selectors.Shadow(ell) };
            ProjectionOptions counted = plain with { Centers = KernelPca.ReducedSet(usps.Train.Rows, shadow).Centers };
            foreach (Method method in Counted)
                Add($"{ell}", Trial.Of(method, counted, usps));
            foreach (Method method in OnShadows)
                Add($"{ell}", Trial.Of(method, shadow, usps));
        }
        sheet.Remark = $"σ = 36, 15 components. {exact} {Timing}";
        return sheet;
    }

    [Table(
        "usps-selectors", "every selector on USPS with the Nyström method: gamma 0.004, 50 components, 1000 centers")]
    public static Sheet BySelector(DataFolder data)
    {
        var options = new ProjectionOptions { Kernel = Kernel.GaussianFromGamma(0.004), Components = 50 };
        Split usps = data.Split("usps");
        var sheet = new Sheet("selector", "variance kept %", "embedding error", "fit seconds");
        Trial exact = Trial.Of(KernelPca.Exact, options, usps);
        Selector[] selectors =
        [
            Selectors.Random(), Selectors.KMeans(), Selectors.Greedy(), Selectors.RpCholesky(), Selectors.Gain(),
            Selectors.Dissimilar(), Selectors.Shadow(), Selectors.Herding(),
        ];
        foreach (Selector selector in selectors)
        {
            Trial trial = Trial.Of(KernelPca.Nystrom, options with { Centers = 1000, Selector = selector }, usps);
            sheet.Add(
                selector.Name, $"{100 * trial.Model.Eigenvalues.Sum() / exact.Model.Eigenvalues.Sum():F1}",
                $"{Embedding.AlignmentError(exact.Test, trial.Test):F4}", $"{trial.FitSeconds:F2}");
        }
        sheet.Remark = $"Variance is that of the 50 exact components. {exact} {Timing}";
        return sheet;
    }

    private sealed record Trial(Projection Model, Rows Test, double FitSeconds, double TransformSeconds)
    {
        public static Trial Of(Method fit, ProjectionOptions options, Split split)
        {
            (Projection model, double fitSeconds) = Best(() => fit(split.Train.Rows, options, CancellationToken.None));
            (Rows test, double transformSeconds) = Best(() => model.Transform(split.Test.Rows));
            return new Trial(model, test, fitSeconds, transformSeconds);
        }

        public override string ToString() =>
            $"{Model.Report.Method} fits in {FitSeconds:F2} s " +
            $"and transforms the {Test.Count} test rows in {1000 * TransformSeconds:F0} ms.";

        private static (T Result, double Seconds) Best<T>(Func<T> work) => Enumerable.Range(0, 3).Select(_ =>
        {
            GC.Collect();
            long start = Stopwatch.GetTimestamp();
            return (Result: work(), Seconds: Stopwatch.GetElapsedTime(start).TotalSeconds);
        }).MinBy(run => run.Seconds);
    }
}
