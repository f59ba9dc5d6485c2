using System.Globalization;
using System.Net;
using System.Text;

namespace FastKernelCore.Cli;

/// <summary>
/// Builds a page that needs no other file. It takes plain text only and escapes all of it, so no name becomes markup.
/// </summary>
internal sealed class Page
{
    private const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff }
        body { max-width: 1080px; margin: 0 auto; padding: 24px }
        h1 { font-size: 24px; margin: 0; overflow-wrap: anywhere } h2 { font-size: 18px; margin: 28px 0 6px }
        p { color: #52606d; margin: 6px 0 } summary { cursor: pointer; color: #2563a8; margin: 8px 0 }
        .answer, .warning { color: inherit; padding: 10px 14px; margin: 14px 0 }
        .answer { background: #eef5fc; border-left: 4px solid #2563a8 }
        .warning { background: #fdf3e7; border-left: 4px solid #e8871e }
        .scroll { overflow-x: auto }
        table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
        th, td { padding: 3px 12px; text-align: right; border-bottom: 1px solid #e4e7eb; white-space: nowrap }
        th { color: #52606d; font-weight: 600 } tr > :first-child { text-align: left } .strong { font-weight: 700 }
        .figures { display: grid; gap: 8px 16px; margin-top: 12px } figure { margin: 0 } img { width: 100% }
        .large { grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)) }
        .medium { grid-template-columns: repeat(auto-fill, minmax(min(300px, 100%), 1fr)) }
        .small { grid-template-columns: repeat(auto-fill, minmax(190px, 1fr)) }
        figcaption { font-size: 13px; font-weight: 600; color: #3e4c59; overflow-wrap: anywhere }
        .legend span { display: inline-block; margin-right: 14px; font-size: 13px }
        .legend i { display: inline-block; width: 10px; height: 10px; border-radius: 5px; margin-right: 5px }
        """;

    private readonly StringBuilder _html = new();

    public Page(string title) => _html.Append("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n")
        .Append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
        .Append("<meta http-equiv=\"Content-Security-Policy\" content=\"" + Policy + "\">\n")
        .Append(Element("title", title)).Append("<style>\n" + Style + "\n</style>\n").Append(Element("h1", title));

    /// <summary>Three significant digits, or a dash.</summary>
    public static string Number(double? value)
    {
        if (value is not double number)
            return "–";
        string format = Math.Abs(number) is >= 999.5 and < 1e7 ? "N0" : "G3";
        return number.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Percent(double? share) =>
        share is null ? "–" : FormattableString.Invariant($"{100 * share:F1}%");

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public Page Heading(string text) => Append(Element("h2", text));

    public Page Paragraph(string text) => Append(Element("p", text));

    public Page Answer(string text) => Append(Element("p", text, " class=\"answer\""));

    public Page Warning(string text) => Append(Element("p", FlagNames.Translate(text), " class=\"warning\""));

    public Page Table(IEnumerable<string> header, IEnumerable<IEnumerable<Cell>> rows)
    {
        Append("<div class=\"scroll\"><table>\n");
        Append($"<tr>{string.Concat(header.Select(name => Element("th", name)))}</tr>\n");
        foreach (IEnumerable<Cell> row in rows)
            Append($"<tr>{string.Concat(row.Select(cell => Element("td", cell.Text, Attributes(cell))))}</tr>\n");
        return Append("</table></div>\n");
    }

    /// <summary>A part that stays closed until it is clicked.</summary>
    public Page Folded(string summary, Action<Page> content)
    {
        content(Append("<details>" + Element("summary", summary)));
        return Append("</details>\n");
    }

    /// <summary>Each is an image of its own, so that the ids in one SVG cannot clash with another's.</summary>
    public Page Figures(IEnumerable<Figure> figures, FigureSize size = FigureSize.Large)
    {
        Append($"<div class=\"figures {size.ToString().ToLowerInvariant()}\">\n");
        foreach ((string caption, string svg) in figures)
        {
            Append($"<figure>{Element("figcaption", caption)}<img alt=\"{WebUtility.HtmlEncode(caption)}\" ");
            string encoded = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg));
            Append($"src=\"data:image/svg+xml;base64,{encoded}\"></figure>\n");
        }
        return Append("</div>\n");
    }

    /// <summary>Names the colours that <see cref="Charts"/> gives to groups 0, 1, 2, ….</summary>
    public Page Legend(IEnumerable<string> names)
    {
        Append("<p class=\"legend\">");
        foreach ((int group, string name) in names.Index())
            Append($"<span><i style=\"background:{Charts.Color(group)}\"></i>{WebUtility.HtmlEncode(name)}</span>");
        return Append("</p>\n");
    }

    public override string ToString() => _html + "</html>\n";

    private static string Element(string tag, string text, string attributes = "") =>
        $"<{tag}{attributes}>{WebUtility.HtmlEncode(text)}</{tag}>";

    private static string Attributes(Cell cell) => (cell.Strong ? " class=\"strong\"" : "")
        + (cell.Shade > 0 ? $" style=\"background:rgba(59,130,206,{Number(0.08 + 0.5 * cell.Shade)})\"" : "");

    private Page Append(string html)
    {
        _html.Append(html);
        return this;
    }
}
