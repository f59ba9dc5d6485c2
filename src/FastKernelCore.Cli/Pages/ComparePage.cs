using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>The page of <c>fkc compare</c>: which method, and how many centers.</summary>
internal static class ComparePage
{
    private const int MostPoints = 450, MostLegendEntries = 30;
    private const double SmallestError = 1e-6;

    public static string Render(string dataPath, TrainingFile file, Comparison comparison)
    {
        Projection exact = comparison.Exact.Model;
        IGrouping<string, Trial>[] methods = [.. comparison.Trials.GroupBy(trial => trial.Method)];
        Trial[] best = [.. methods.Select(comparison.Best)
            .OrderBy(trial => trial.Error is null).ThenBy(trial => trial.Error > comparison.MaxError)
            .ThenBy(trial => trial.Error > comparison.MaxError ? 0 : trial.Model.Centers).ThenBy(trial => trial.Error)];
        Page page = new Page($"Projections of {Path.GetFileName(dataPath)}")
            .Paragraph(
                $"{Count(file.RowCount)} rows of {Count(exact.Features)} features. Fitted on {Count(exact.Report.Rows)} rows and "
                + $"measured on {Count(comparison.HeldOut.Rows.Count)} others, with {exact.Components} components and the "
                + $"{exact.Kernel.Kind} kernel{(exact.Kernel.Sigma is double sigma ? $" at sigma {Number(sigma)}" : "")}.")
            .Answer(Answer(comparison));
        foreach (string warning in comparison.Warnings)
            page.Paragraph(warning);
        AddCurves(page, comparison, [.. methods.Where(method => method.Count() > 1)]);
        AddClouds(page.Heading("The first two components"), file, comparison.HeldOut, best);
        page.Heading(
            $"Each method, at the fewest centers that come within {Percent(comparison.MaxError)}, or else at its closest");
        AddTable(page, best, comparison.Choice);
        page.Paragraph(
            "The error is that of the held-out rows' components against exact kernel PCA, after the best linear alignment, "
            + "relative to their size. It does not apply to linear PCA and the manifold maps. Here eskpca is centred, and "
            + "rskpca, diffusion and eigenmap take k-means centers. Times are from one run on this machine.");
        return page.Folded("Every number of centers", part => AddTable(part, comparison.Trials, comparison.Choice)).ToString();
    }

    private static string Answer(Comparison comparison)
    {
        Trial choice = comparison.Choice, exact = comparison.Exact;
        if (choice.Model.Centers >= exact.Model.Centers)
            return $"No smaller model came within {Percent(comparison.MaxError)} of exact kernel PCA. Try a larger --sigma.";
        string options = $"--method {choice.Method} --centers {choice.Model.Centers}"
            + choice.Method switch { "eskpca" => " --center", "rskpca" => " --select kmeans", _ => "" };
        return $"Use {options}. It has the fewest centers that come within {Percent(comparison.MaxError)} of exact kernel PCA "
            + $"({Percent(choice.Error)}), and maps a row in {Number(choice.Microseconds)} µs instead of "
            + $"{Number(exact.Microseconds)} µs.";
    }

    private static void AddCurves(Page page, Comparison comparison, IGrouping<string, Trial>[] methods)
    {
        int components = comparison.Exact.Model.Components;
        Figure spectrum = new(
            $"Spectrum: {components} components hold {Percent(comparison.Spectrum.Take(components).Sum())} of the variance",
            Charts.Bars(new("component"), new("% of the variance"), comparison.Spectrum.Select(share => 100 * share)));
        if (methods.Length == 0)
        {
            page.Figures([spectrum]);
            return;
        }
        string errors = Charts.Lines(new("centers", Log: true), new("error (%)", Log: true), methods.Select(
            method => method.Select(trial => ((double)trial.Centers, 100 * Math.Max(trial.Error!.Value, SmallestError)))));
        page.Figures([new("Error against exact kernel PCA", errors), spectrum]).Legend(methods.Select(method => method.Key));
    }

    private static void AddClouds(Page page, TrainingFile file, RowBatch heldOut, Trial[] trials)
    {
        int count = Math.Min(heldOut.Rows.Count, MostPoints), targets = heldOut.Targets.Length / heldOut.Rows.Count;
        double[] shades = [.. Enumerable.Range(0, targets > 0 ? count : 0).Select(i => heldOut.Targets.Span[i * targets])];
        if (file.ClassNames is { } classes)
            page.Legend(classes.Take(MostLegendEntries));
        if (file.ClassNames?.Count > Charts.DistinctColors)
            page.Paragraph($"The colours repeat after {Charts.DistinctColors} classes.");
        if (shades.Length > 0)
            page.Paragraph($"{file.Schema.Targets[0]}: {Number(shades.Min())} (purple) to {Number(shades.Max())} (yellow).");
        page.Figures(trials.Select(trial => new Figure(
            trial.Method + (HasCenters(trial) ? $", {Count(trial.Centers)} centers" : ""),
            Charts.Cloud(trial.Scores.Slice(0, count), heldOut.Labels, shades))), size: FigureSize.Small);
    }

    private static void AddTable(Page page, IEnumerable<Trial> trials, Trial choice) => page.Table(
        ["method", "centers", "kept to score", "error", "3-neighbour accuracy", "linear accuracy", "fit (ms)", "one row (µs)"],
        trials.Select(trial => new[]
        {
            trial.Method, HasCenters(trial) ? Count(trial.Centers) : "–", HasCenters(trial) ? Count(trial.Model.Centers) : "–",
            Percent(trial.Error), Percent(trial.NeighborAccuracy), Percent(trial.LinearAccuracy),
            Number(1000 * trial.FitSeconds), Number(trial.Microseconds),
        }.Select(text => new Cell(text, Strong: ReferenceEquals(trial, choice)))));

    private static bool HasCenters(Trial trial) => ReduceMethod.Named(trial.Method).Takes.HasFlag(Takes.Kernel);
}
