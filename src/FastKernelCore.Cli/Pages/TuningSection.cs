using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>The part of a model's page that shows what its fit tried.</summary>
internal static class TuningSection
{
    /// <summary>A logarithmic axis has no place for an error of 0.</summary>
    private const double MinError = 1e-12;

    private static readonly Scale ErrorScale = new("validation error", Log: true);

    public static void Add(Page page, Model model)
    {
        if (model.Report.Committee is { } members)
            AddCommittee(page, members, sizes: model.Report.Tuning);
        else
            AddSearch(page.Heading("Tuning"), model);
    }

    private static void AddCommittee(Page page, IReadOnlyList<CommitteeMember> members, IReadOnlyList<TuningStep> sizes)
    {
        page.Heading("Committee").Paragraph(
            "Each way of learning was tried on held-out rows, and weighed by what it adds. A guess has a loss of 1.");
        page.Table(["member", "weight", "held-out loss"], members.Select(member =>
            (Cell[])[member.Name, new(Percent(member.Weight), Shade: member.Weight), Number(member.Loss)]));
        if (sizes.Count == 0)
            return;
        page.Heading("Sizes tried").Paragraph(
            "The model is a small copy of the committee. It grows until it follows closely, or can grow no more.");
        page.Table(["centers", "expected loss"], sizes.Select(size =>
            (Cell[])[new(Count(size.Centers), Strong: size == sizes[^1]), Number(size.Error)]));
    }

    private static void AddSearch(Page page, Model model)
    {
        IEnumerable<TuningStep> solved = model.Report.Tuning.Where(step => double.IsFinite(step.Error));
        TuningStep[] steps = [.. solved.Select(step => step with { Error = Math.Max(step.Error, MinError) })];
        if (steps.Length == 0)
        {
            page.Paragraph("Nothing was tuned: every setting was given.");
            return;
        }
        string measure =
            model is Classifier ? "a smoothed measure of the wrong decisions" : "the squared error over the variance";
        page.Paragraph($"{Count(steps.Length)} settings were tried. The validation error is {measure}.");

        IGrouping<int, TuningStep>[] sizes = [.. steps.GroupBy(step => step.Centers).OrderBy(size => size.Key)];
        if (model.Report.Learned == Learning.All)
            page.Figures([Candidates(steps)]);
        else if (steps.DistinctBy(step => step.Sigma).Count() > 1)
            page.Figures([SigmaAndCost(model, sizes), Costs(sizes)]);
        else
            page.Figures([Costs(sizes)]);
        page.Legend(sizes.Select(size => $"{Count(size.Key)} centers"));
    }

    private static Figure Candidates(TuningStep[] steps)
    {
        var bySize = steps.Index().GroupBy(step => step.Item.Centers).OrderBy(size => size.Key);
        var series = bySize.Select(size => size.Select(step => (step.Index + 1.0, step.Item.Error)));
        return new Figure(
            "The error of each candidate, in the order of the search",
            Charts.Lines(new("candidate"), ErrorScale, series, joined: false));
    }

    private static Figure SigmaAndCost(Model model, IGrouping<int, TuningStep>[] sizes)
    {
        // Of the sizes that tried the chosen sigma, the one that was searched most widely.
        double sigma = model.Kernel.Sigma!.Value;
        IGrouping<int, TuningStep> searched = sizes.MaxBy(
            size => (size.Any(step => step.Sigma == sigma), size.DistinctBy(step => step.Sigma).Count()))!;
        (double, double, double)[] points = [.. searched.Select(step => (step.Sigma!.Value, step.Cost, step.Error))];
        return new Figure(
            $"Sigma and cost at {Count(searched.Key)} centers; the ring is the model's",
            Charts.Surface("sigma", "cost", "validation error", points, chosen: (sigma, model.Report.Cost!.Value)));
    }

    private static Figure Costs(IGrouping<int, TuningStep>[] sizes)
    {
        // Each sigma has costs of its own, so costs are gathered in bands of a quarter of a decade.
        static IEnumerable<(double, double)> BestOfEachBand(IEnumerable<TuningStep> steps) => steps
            .GroupBy(step => Math.Round(4 * Math.Log10(step.Cost)))
            .OrderBy(band => band.Key)
            .Select(band => band.MinBy(step => step.Error)!)
            .Select(step => (step.Cost, step.Error));

        string svg = Charts.Lines(new("cost", Log: true), ErrorScale, sizes.Select(BestOfEachBand));
        return new Figure("The least error at each cost", svg);
    }
}
