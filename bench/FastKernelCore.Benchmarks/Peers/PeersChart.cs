using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastKernelCore.Benchmarks;

/// <summary>One bar for each peer that computed what we did, on a logarithmic axis.</summary>
internal static class PeersChart
{
    public static void Save(IEnumerable<Outcome> outcomes, string path) => Draw(
        [
            .. from outcome in outcomes
               from peer in outcome.Rivals
               where peer.Agrees
               let name = peer.Rival.Contestant.Name.Replace("`", "", StringComparison.Ordinal)
               select ($"{outcome.Workload.Row}. {outcome.Workload.Title}: {name}", outcome.Ratio(peer)!.Value),
        ],
        path);

    private static void Draw((string Label, double Ratio)[] bars, string path)
    {
        if (bars.Length == 0)
            throw new BenchException("There is no chart to draw: no peer was measured.");
        var labels = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            GapWidth = 0.5,
        };
        var ratios = new BarSeries { BaseValue = 1, FillColor = OxyColor.Parse("#6baed6") };
        var plot = new PlotModel
        {
            Title = "Times faster than the peer",
            TitleFontSize = 13,
            // The exporter knows no font's widths, and would cut the labels off.
            PlotMargins = new OxyThickness(430, 8, 8, 28),
            Background = OxyColors.White,
            DefaultFont = "Helvetica",
            PlotAreaBorderColor = OxyColors.LightGray,
            Series = { ratios },
        };
        plot.Axes.Add(labels);
        plot.Axes.Add(new LogarithmicAxis
        {
            Position = AxisPosition.Bottom,
            Base = 2,
            Minimum = Math.Min(1, 0.8 * bars.Min(bar => bar.Ratio)),
            Maximum = 2 * bars.Max(bar => bar.Ratio),
            LabelFormatter = value => $"{value:0.##}×",
            MajorGridlineStyle = LineStyle.Solid,
            MinorTickSize = 0,
        });
        foreach ((int index, (string label, double ratio)) in bars.Index())
        {
            labels.Labels.Add(label);
            ratios.Items.Add(new BarItem(ratio));
            plot.Annotations.Add(new TextAnnotation
            {
                Text = Text.Times(ratio),
                TextPosition = new DataPoint(1.08 * ratio, index),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
                StrokeThickness = 0,
            });
        }
        Charts.Save(plot, path, 1000, 80 + 26 * bars.Length);
    }
}
