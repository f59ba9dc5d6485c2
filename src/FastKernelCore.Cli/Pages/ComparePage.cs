using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>The page of <c>fkc compare</c>: which method, and how many centers.</summary>
internal static class ComparePage
{
    private const int MaxPoints = 450, MaxLegendEntries = 30;
    private const double MinError = 1e-6;

    public static string Render(string dataPath, TrainingFile file, Comparison comparison)
    {
        IGrouping<string, Trial>[] methods = [.. comparison.Trials.GroupBy(trial => trial.Method)];
        Trial[] best = Ranked(methods.Select(comparison.Best), comparison.MaxError);
        Page page = new Page($"Projections of {Path.GetFileName(dataPath)}")
            .Paragraph(Setting(file, comparison))
            .Answer(Answer(comparison));
        foreach (string warning in comparison.Warnings)
            page.Paragraph(warning);
        AddCurves(page, comparison, [.. methods.Where(method => method.Count() > 1)]);
        AddClouds(page.Heading("The first two components"), file, comparison.HeldOut, best);
        string maxError = Percent(comparison.MaxError);
        page.Heading($"Each method, at the fewest centers that come within {maxError}, or else at its closest");
        AddTable(page, best, comparison.Choice);
        page.Paragraph(
            "The error is that of the held-out rows' components against exact kernel PCA, after the best linear "
            + "alignment, relative to their size. It does not apply to linear PCA and the manifold maps. Here eskpca "
            + "is centred, and rskpca, diffusion and eigenmap take k-means centers. Times are from one run on this "
            + "machine.");
        page.Folded("Every number of centers", part => AddTable(part, comparison.Trials, comparison.Choice));
        return page.ToString();
    }

    /// <summary>Those that are good enough, by size; then the others, by error; then those without an error.</summary>
    private static Trial[] Ranked(IEnumerable<Trial> trials, double maxError) =>
    [
        .. trials
            .OrderBy(trial => trial.Error is null)
            .ThenBy(trial => trial.Error > maxError)
            .ThenBy(trial => trial.Error > maxError ? 0 : trial.Model.Centers)
            .ThenBy(trial => trial.Error),
    ];

    private static string Setting(TrainingFile file, Comparison comparison)
    {
        Projection exact = comparison.Exact.Model;
        string width = exact.Kernel.Sigma is double sigma ? $" at sigma {Number(sigma)}" : "";
        return $"{Count(file.RowCount)} rows of {Count(exact.Features)} features. "
            + $"Fitted on {Count(exact.Report.Rows)} rows and measured on {Count(comparison.HeldOut.Rows.Count)} "
            + $"others, with {exact.Components} components and the {exact.Kernel.Kind} kernel{width}.";
    }

    private static string Answer(Comparison comparison)
    {
        Trial choice = comparison.Choice, exact = comparison.Exact;
        string closeEnough = $"within {Percent(comparison.MaxError)} of exact kernel PCA";
        if (choice.Model.Centers >= exact.Model.Centers)
            return $"No smaller model came {closeEnough}. Try a larger --sigma.";
        string options = $"--method {choice.Method} --centers {choice.Model.Centers}"
            + choice.Method switch { "eskpca" => " --center", "rskpca" => " --select kmeans", _ => "" };
        return $"Use {options}. It has the fewest centers that come {closeEnough} ({Percent(choice.Error)}), "
            + $"and maps a row in {Number(choice.Microseconds)} µs instead of {Number(exact.Microseconds)} µs.";
    }

    private static void AddCurves(Page page, Comparison comparison, IGrouping<string, Trial>[] methods)
    {
        int components = comparison.Exact.Model.Components;
        string held = Percent(comparison.Spectrum.Take(components).Sum());
        IEnumerable<double> percents = comparison.Spectrum.Select(share => 100 * share);
        Figure spectrum = new(
            $"Spectrum: {components} components hold {held} of the variance",
            Charts.Bars(new("component"), new("% of the variance"), percents));
        if (methods.Length == 0)
        {
            page.Figures([spectrum]);
            return;
        }
        static (double, double) PointOf(Trial trial) =>
            (trial.Centers, 100 * Math.Max(trial.Error!.Value, MinError));

        string errors = Charts.Lines(
            new("centers", Log: true), new("error (%)", Log: true), methods.Select(method => method.Select(PointOf)));
        page.Figures([new("Error against exact kernel PCA", errors), spectrum]);
        page.Legend(methods.Select(method => method.Key));
    }

    private static void AddClouds(Page page, TrainingFile file, RowBatch heldOut, Trial[] trials)
    {
        int count = Math.Min(heldOut.Rows.Count, MaxPoints);
        int targets = heldOut.Targets.Length / heldOut.Rows.Count;
        double FirstTargetOf(int row) => heldOut.Targets.Span[row * targets];
        double[] shades = targets > 0 ? [.. Enumerable.Range(0, count).Select(FirstTargetOf)] : [];
        if (file.ClassNames is { } classes)
            page.Legend(classes.Take(MaxLegendEntries));
        if (file.ClassNames?.Count > Charts.DistinctColors)
            page.Paragraph($"The colours repeat after {Charts.DistinctColors} classes.");
        if (shades.Length > 0)
        {
            string target = file.Schema.Targets[0];
            page.Paragraph($"{target}: {Number(shades.Min())} (purple) to {Number(shades.Max())} (yellow).");
        }
        Figure CloudOf(Trial trial) => new(
            HasCenters(trial) ? $"{trial.Method}, {Count(trial.Centers)} centers" : trial.Method,
            Charts.Cloud(trial.Scores.Slice(0, count), heldOut.Labels, shades));
        page.Figures(trials.Select(CloudOf), FigureSize.Small);
    }

    private static void AddTable(Page page, IEnumerable<Trial> trials, Trial choice)
    {
        string[] header =
        [
            "method", "centers", "kept to score", "error", "3-neighbour accuracy", "linear accuracy", "fit (ms)",
            "one row (µs)",
        ];
        IEnumerable<Cell> RowOf(Trial trial) =>
            TextsOf(trial).Select(text => new Cell(text, Strong: ReferenceEquals(trial, choice)));
        page.Table(header, trials.Select(RowOf));
    }

    private static string[] TextsOf(Trial trial) =>
    [
        trial.Method,
        HasCenters(trial) ? Count(trial.Centers) : "–",
        HasCenters(trial) ? Count(trial.Model.Centers) : "–",
        Percent(trial.Error),
        Percent(trial.NeighborAccuracy),
        Percent(trial.LinearAccuracy),
        Number(1000 * trial.FitSeconds),
        Number(trial.Microseconds),
    ];

    private static bool HasCenters(Trial trial) => ReduceMethod.Named(trial.Method).Takes.HasFlag(Takes.Kernel);
}
