using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastKernelCore.Cli;

/// <summary>A column's effects as SVG: the means of each series, and the rows too if there is one series.</summary>
internal static class EffectCharts
{
    private const int Width = 340, Height = 220, MaxBins = 24, MinRowsPerBin = 8, MaxLabel = 18;

    /// <summary>The exporter measures text too narrow, and would cut a long label off.</summary>
    private const int EffectLabelRoom = 48;

    /// <summary>Gaps stand to the right of the values, by this share of their range.</summary>
    private const double GapOffset = 0.14;

    private static readonly OxyColor RowColor = OxyColor.Parse("#509aa5b1");

    /// <summary>A value of NaN is a gap.</summary>
    public static string OfNumbers((double Value, double Effect)[][] series, bool isTime)
    {
        double[] known = [.. series[0].Select(point => point.Value).Where(double.IsFinite).DefaultIfEmpty()];
        double min = known.Min(), max = known.Max();
        double range = max > min ? max - min : Math.Max(Math.Abs(max), 1);
        double gap = max + GapOffset * range;

        PlotModel plot = Plot(effectAxis: 1);
        plot.PlotMargins = new(EffectLabelRoom, double.NaN, double.NaN, double.NaN);
        Axis values = plot.Axes[0];
        values.IntervalLength = isTime ? 90 : 60;
        values.LabelFormatter = value => value > max + GapOffset * range / 3 ? "" : Label(value, isTime);
        if (series[0].Any(point => double.IsNaN(point.Value)))
            MarkGaps(plot, gap, GapOffset * range / 2);
        if (series is [var only])
            plot.Series.Add(Rows(only.Select(point => (double.IsNaN(point.Value) ? gap : point.Value, point.Effect))));
        foreach ((int group, (double Value, double Effect)[] points) in series.Index())
        {
            LineSeries means = Charts.Line(BinMeans(points), group);
            means.MarkerSize = 1.5;
            plot.Series.Add(means);
            double[] ofGaps = [.. points.Where(point => double.IsNaN(point.Value)).Select(point => point.Effect)];
            if (ofGaps.Length > 0)
                plot.Series.Add(Means([(gap, ofGaps.Average())], group));
        }
        return Charts.Svg(plot, Width, Height);
    }

    /// <summary>For each series and each level, the effects of its rows. The first level is at the bottom.</summary>
    public static string OfLevels(string[] names, double[][][] series)
    {
        string[] labels = Array.ConvertAll(names, Label);
        PlotModel plot = Plot(effectAxis: 0);
        plot.PlotMargins = new(8 + 6.5 * labels.Max(label => label.Length), double.NaN, double.NaN, double.NaN);
        Axis levels = plot.Axes[1];
        levels.Minimum = -0.6;
        levels.Maximum = labels.Length - 0.4;
        levels.MajorStep = 1;
        levels.MinorStep = 1;
        levels.LabelFormatter = place => labels.ElementAtOrDefault((int)Math.Round(place)) ?? "";
        if (series is [var only])
            plot.Series.Add(Rows(only.SelectMany((level, place) => level.Select(effect => (effect, (double)place)))));
        foreach ((int group, double[][] own) in series.Index())
            plot.Series.Add(Means(own.Select((level, place) => (level.Average(), (double)place)), group));
        return Charts.Svg(plot, Width, Height);
    }

    private static PlotModel Plot(int effectAxis)
    {
        PlotModel plot = Charts.Plot(default, default);
        plot.DefaultFontSize = 11;
        Axis effects = plot.Axes[effectAxis];
        effects.IntervalLength = effects.IsVertical() ? 35 : 55;
        effects.LabelFormatter = value => Label(value, isTime: false);
        effects.ExtraGridlines = [0];
        effects.ExtraGridlineColor = Charts.Ink;
        return plot;
    }

    private static void MarkGaps(PlotModel plot, double place, double halfWidth)
    {
        plot.Axes[0].Maximum = place + halfWidth;
        plot.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = place - halfWidth,
            MaximumX = place + halfWidth,
            Fill = OxyColor.Parse("#fdf3e7"),
            Layer = AnnotationLayer.BelowAxes,
        });
        plot.Axes[1].MaximumPadding = 0.15;
        plot.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = place,
            Color = OxyColors.Transparent,
            Text = "gap",
            TextMargin = 2,
            TextOrientation = AnnotationTextOrientation.Horizontal,
            TextHorizontalAlignment = HorizontalAlignment.Center,
        });
    }

    /// <summary>In bins of about equally many rows, or of one value each if there are few values.</summary>
    private static IEnumerable<(double, double)> BinMeans((double Value, double Effect)[] points)
    {
        (double Value, double Effect)[] known = [.. points.Where(point => double.IsFinite(point.Value)).Order()];
        var runs = known.Index().GroupBy(point => point.Item.Value).ToArray();
        int size = runs.Length <= MaxBins ? 1 : Math.Max(known.Length / MaxBins, MinRowsPerBin);
        return runs.GroupBy(run => (run.First().Index + run.Count() / 2) / size)
            .Select(bin => bin.SelectMany(run => run).Select(point => point.Item).ToArray())
            .Select(bin => (bin.Average(point => point.Value), bin.Average(point => point.Effect)));
    }

    private static ScatterSeries Rows(IEnumerable<(double X, double Y)> points)
    {
        ScatterSeries dots = Charts.Dots(points.Select(point => new ScatterPoint(point.X, point.Y)), 0);
        dots.MarkerFill = RowColor;
        return dots;
    }

    private static LineSeries Means(IEnumerable<(double X, double Y)> points, int group)
    {
        LineSeries means = Charts.Line(points, group);
        means.LineStyle = LineStyle.None;
        means.MarkerSize = 4;
        return means;
    }

    private static string Label(double value, bool isTime) => Math.Abs(value) switch
    {
        _ when isTime => ModelWarning.DateText(value),
        >= 1e6 and < 1e10 => FormattableString.Invariant($"{value / 1e6:G7}M"),
        >= 1e4 and < 1e6 => FormattableString.Invariant($"{value / 1e3:G7}k"),
        _ => FormattableString.Invariant($"{value:G7}"),
    };

    /// <summary>A level's name, short, and without the characters that XML cannot hold.</summary>
    private static string Label(string name)
    {
        string[] letters = [.. name.EnumerateRunes().Select(rune =>
            System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? "·" : rune.ToString())];
        return letters.Length <= MaxLabel ? string.Concat(letters) : string.Concat(letters[..(MaxLabel - 1)]) + "…";
    }
}
