using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// Loss against latency: a dot for each contestant on each table, and a diamond for its geometric mean.
/// </summary>
internal static class ArenaChart
{
    /// <summary>Our dots are named where the loss passes CatBoost's by this much.</summary>
    private const double NamedShare = 1.2;

    /// <summary>The share at which each contestant is named, above its mean.</summary>
    private const double NamesAt = 2.2;

    public static void Save(ArenaResult[] results, string path)
    {
        results = Array.FindAll(results, one => one is { LightGbmShare: not null, Race: not null });
        if (results.Length == 0)
            throw new BenchException("--chart needs the peers' losses, and --peers has none for these tables.");
        var plot = new PlotModel
        {
            Title = $"{results.Length} tables, no options. Lower left is better; a diamond is the geometric mean",
            TitleFontSize = 13,
            Padding = new OxyThickness(8, 12, 24, 8),
            Background = OxyColors.White,
            DefaultFont = "Helvetica",
            PlotAreaBorderColor = OxyColors.LightGray,
        };
        plot.Axes.Add(Axis(AxisPosition.Bottom, "time to score one row", 10, value => $"{value * 1e6:0.##} µs"));
        plot.Axes.Add(Axis(AxisPosition.Left, "test loss, as a share of CatBoost's", 2, value => $"{value:0.##}"));
        plot.Axes[1].Minimum = 0.45;
        plot.Axes[1].Maximum = 1.15 * NamesAt;
        Add(plot, results, "FastKernelCore", "#0072b2", one => (one.Race!.Ours, one.LossShare));
        Add(plot, results, "LightGBM compiled to C", "#d55e00", one => (one.Race!.Compiled, one.LightGbmShare));
        IEnumerable<ArenaResult> named = results.Where(one => one.LossShare > NamedShare);
        foreach ((int place, ArenaResult lost) in named.OrderBy(one => one.Race!.Ours).Index())
        {
            plot.Annotations.Add(new TextAnnotation
            {
                Text = lost.Facts.Name,
                TextPosition = new(lost.Race!.Ours, Math.Min(lost.LossShare!.Value, 2)),
                Offset = new(place == 0 ? -6 : 6, -2),
                TextHorizontalAlignment = place == 0 ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                FontSize = 10,
                StrokeThickness = 0,
            });
        }
        Charts.Save(plot, path, 820, 400);
    }

    private static LogarithmicAxis Axis(AxisPosition side, string title, int step, Func<double, string> label) => new()
    {
        Position = side,
        Title = title,
        AxisTitleDistance = side == AxisPosition.Left ? 20 : 8,
        Base = step,
        LabelFormatter = label,
        MajorGridlineStyle = LineStyle.Solid,
        MinorTickSize = 0,
        MinimumPadding = 0.06,
        MaximumPadding = 0.04,
    };

    private static void Add(
        PlotModel plot, ArenaResult[] results, string name, string color, Func<ArenaResult, (double X, double? Y)> dot)
    {
        ScatterPoint[] points =
            [.. results.Select(dot).Select(own => new ScatterPoint(own.X, Math.Clamp(own.Y!.Value, 0.5, 2)))];
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 3.5,
            MarkerFill = OxyColor.FromAColor(140, OxyColor.Parse(color)),
        };
        var mean = new ScatterSeries
        {
            MarkerType = MarkerType.Diamond,
            MarkerSize = 7,
            MarkerFill = OxyColor.Parse(color),
            MarkerStroke = OxyColors.Black,
        };
        dots.Points.AddRange(points);
        mean.Points.Add(new(
            ArenaResult.GeometricMean(points.Select(point => point.X)),
            ArenaResult.GeometricMean(points.Select(point => point.Y))));
        plot.Series.Add(dots);
        plot.Series.Add(mean);

        // Not a legend: the exporter knows no font's widths, and would cut its names off.
        plot.Annotations.Add(new TextAnnotation
        {
            Text = name,
            TextColor = OxyColor.Parse(color),
            FontWeight = FontWeights.Bold,
            TextPosition = new(mean.Points[0].X, NamesAt),
            StrokeThickness = 0,
        });
    }
}
