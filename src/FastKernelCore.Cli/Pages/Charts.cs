using System.Globalization;
using System.Net;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastKernelCore.Cli;

/// <summary>
/// The charts of the pages, as SVG. They hold no text from the user's data; the page has their legends.
/// </summary>
internal static class Charts
{
    private const int Width = 520, Height = 300, SmallSide = 200, TitleRoom = 28;
    private const string Font = "Helvetica, Arial, sans-serif", InkCode = "#52606d";
    private static readonly OxyColor Faint = OxyColor.Parse("#e4e7eb");
    private static readonly string[] Colors =
    [
        "#2563a8", "#e8871e", "#2f9e63", "#d1403f", "#8661c1",
        "#8a5a44", "#e272b6", "#6b7785", "#b3b32a", "#25b5c9",
    ];

    public static OxyColor Ink { get; } = OxyColor.Parse(InkCode);

    public static int DistinctColors => Colors.Length;

    public static string Color(int group) => Colors[group % Colors.Length];

    /// <summary>One line for each group.</summary>
    public static string Lines(
        Scale x, Scale y, IEnumerable<IEnumerable<(double X, double Y)>> groups, bool joined = true)
    {
        PlotModel plot = Plot(x, y);
        foreach ((int group, IEnumerable<(double X, double Y)> points) in groups.Index())
        {
            LineSeries line = Line(points, group);
            line.LineStyle = joined ? LineStyle.Solid : LineStyle.None;
            plot.Series.Add(line);
        }
        return Svg(plot, Width, Height);
    }

    /// <summary>Shares that should equal those stated.</summary>
    public static string AgainstDiagonal(string x, string y, IEnumerable<(double X, double Y)> points)
    {
        PlotModel plot = Plot(new(x), new(y));
        var diagonal = new LineSeries { Color = Ink, LineStyle = LineStyle.Dash, StrokeThickness = 1 };
        diagonal.Points.AddRange([new DataPoint(0, 0), new DataPoint(1, 1)]);
        plot.Series.Add(diagonal);
        plot.Series.Add(Line(points, 0));
        return Svg(plot, Width, Height);
    }

    /// <summary>A bar for each value, at 1, 2, 3, ….</summary>
    public static string Bars(Scale x, Scale y, IEnumerable<double> values)
    {
        PlotModel plot = Plot(x, y);
        plot.Axes[0].MinimumMajorStep = 1;
        plot.Axes[1].Minimum = 0;
        var bars = new LinearBarSeries { FillColor = OxyColor.FromAColor(150, Ink), BarWidth = 10 };
        bars.Points.AddRange(values.Select((value, i) => new DataPoint(i + 1, value)));
        plot.Series.Add(bars);
        return Svg(plot, Width, Height);
    }

    public static string Points(Scale x, Scale y, IEnumerable<(double X, double Y)> points)
    {
        PlotModel plot = Plot(x, y);
        plot.Axes[1].ExtraGridlines = [0];
        plot.Axes[1].ExtraGridlineColor = Ink;
        plot.Series.Add(Dots(points.Select(point => new ScatterPoint(point.X, point.Y)), 0));
        return Svg(plot, Width, Height);
    }

    /// <summary>
    /// A small picture of the first two columns, coloured by group, or else by shade, or else plainly.
    /// </summary>
    public static string Cloud(Rows rows, ReadOnlyMemory<int> groups, double[] shades)
    {
        PlotModel plot = Plot(default, default);
        plot.Padding = new OxyThickness(1);
        plot.PlotAreaBorderColor = Faint;
        foreach (Axis axis in plot.Axes)
            axis.IsAxisVisible = false;
        if (shades.Length > 0)
            plot.Axes.Add(new LinearColorAxis { Palette = OxyPalettes.Viridis(), Position = AxisPosition.None });
        int GroupOf(int row) => groups.IsEmpty ? 0 : groups.Span[row];
        ScatterPoint PointOf(int row)
        {
            double y = rows.Columns > 1 ? rows[row][1] : 0;
            return new ScatterPoint(rows[row][0], y, value: shades.Length > 0 ? shades[row] : double.NaN);
        }

        foreach (IGrouping<int, int> group in Enumerable.Range(0, rows.Count).GroupBy(GroupOf))
            plot.Series.Add(Dots(group.Select(PointOf), group.Key));
        return Svg(plot, SmallSide, SmallSide);
    }

    /// <summary>Values over two logarithmic axes, with a ring around the chosen place.</summary>
    public static string Surface(
        string x, string y, string value, (double X, double Y, double Value)[] points, (double X, double Y) chosen)
    {
        PlotModel plot = Plot(new(x, Log: true), new(y, Log: true));
        double min = points.Min(point => point.Value);
        plot.Axes.Add(new LinearColorAxis
        {
            Title = value,
            Position = AxisPosition.Right,
            Palette = OxyPalettes.Viridis(40).Reverse(),
            TickStyle = TickStyle.None,
            AxisTickToLabelDistance = 8,
            // Errors span decades, and the differences that matter are among the small ones.
            Minimum = min,
            Maximum = 2 * min,
            HighColor = OxyPalettes.Viridis().Colors[0],
        });
        var squares = new ScatterSeries { MarkerType = MarkerType.Square, MarkerSize = 6 };
        squares.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y, value: point.Value)));
        plot.Series.Add(squares);
        plot.Series.Add(new LineSeries
        {
            Points = { new DataPoint(chosen.X, chosen.Y) },
            MarkerType = MarkerType.Circle,
            MarkerSize = 10,
            MarkerFill = OxyColors.Transparent,
            MarkerStroke = OxyColor.Parse(Color(3)),
            MarkerStrokeThickness = 2,
        });
        return Svg(plot, Width, Height);
    }

    public static LineSeries Line(IEnumerable<(double X, double Y)> points, int group)
    {
        var color = OxyColor.Parse(Color(group));
        var line = new LineSeries
        {
            Color = color,
            MarkerFill = color,
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.5,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        return line;
    }

    public static ScatterSeries Dots(IEnumerable<ScatterPoint> points, int group)
    {
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 1.8,
            MarkerFill = OxyColor.FromAColor(190, OxyColor.Parse(Color(group))),
        };
        dots.Points.AddRange(points);
        return dots;
    }

    public static PlotModel Plot(Scale x, Scale y) => new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = Font,
        TextColor = Ink,
        PlotAreaBorderColor = OxyColors.Transparent,
        Padding = new OxyThickness(4, 10, 14, 4),
        Axes = { AxisOf(x, AxisPosition.Bottom), AxisOf(y, AxisPosition.Left) },
    };

    private static Axis AxisOf(Scale scale, AxisPosition position)
    {
        Axis axis = scale.Log ? new LogarithmicAxis { LabelFormatter = value => Page.Number(value) } : new LinearAxis();
        axis.Title = scale.Title;
        axis.Position = position;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        axis.TickStyle = TickStyle.None;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Faint;
        axis.AxisTitleDistance = 8;
        return axis;
    }

    /// <summary>
    /// The exporter leaves no room between a turned title and the ticks, so such titles are set here, in the padding.
    /// </summary>
    public static string Svg(PlotModel plot, int width, int height)
    {
        string titles = "";
        foreach (Axis axis in plot.Axes.Where(axis => axis.IsVertical() && axis.Title is not null))
        {
            bool isLeft = axis.Position == AxisPosition.Left;
            OxyThickness padding = plot.Padding;
            plot.Padding = isLeft
                ? new OxyThickness(padding.Left + TitleRoom, padding.Top, padding.Right, padding.Bottom)
                : new OxyThickness(padding.Left, padding.Top, padding.Right + TitleRoom, padding.Bottom);
            int x = isLeft ? 14 : width - 10;
            titles += FormattableString.Invariant($"<text transform=\"translate({x},{height / 2 - 14}) rotate(-90)\" ")
                + $"text-anchor=\"middle\" font-family=\"{Font}\" font-size=\"12\" fill=\"{InkCode}\">"
                + $"{WebUtility.HtmlEncode(axis.Title)}</text>";
            axis.Title = null;
        }
        return new SvgExporter { Width = width, Height = height, IsDocument = false }.ExportToString(plot)
            .Replace("</svg>", titles + "</svg>", StringComparison.Ordinal);
    }
}
