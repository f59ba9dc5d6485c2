using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>The part of a model's page that tells which columns matter, and how.</summary>
internal static class FeatureSection
{
    private const int MostListed = 15, MostCurves = 30;

    public static void Add(Page page, Model model, RowBatch rows)
    {
        (SourceColumn Column, double Loss)[] ranked = Importance.Of(model, rows);
        string measure = model is Classifier ? "accuracy" : "R²";
        page.Paragraph($"The {measure} that is lost when a column's values are shuffled among the rows. "
            + "Columns that say the same can stand in for each other, and then each seems to matter less.");
        if (Importance.ColumnsOf(model).Length is > Importance.MostColumns and int all)
            page.Paragraph($"{Importance.MostColumns} of the {Count(all)} columns were tried.");
        void List(Page part, IEnumerable<(SourceColumn Column, double Loss)> some) => part.Table(
            ["column", $"{measure} lost"],
            some.Select(
                own => (Cell[])[own.Column.Name, new(Number(own.Loss), Shade: own.Loss > 0 ? own.Loss / ranked[0].Loss : 0)]));

        List(page, ranked.Take(MostListed));
        if (ranked.Length > MostListed)
            page.Folded($"{ranked.Length - MostListed} more", part => List(part, ranked.Skip(MostListed)));
        AddCurves(page, model, ranked.Select(own => own.Column));
    }

    private static void AddCurves(Page page, Model model, IEnumerable<SourceColumn> ranked)
    {
        var curves = model.GetCurves().ToDictionary(curve => curve.Feature);
        SourceColumn[] shown = [.. ranked.Where(column => !column.IsText && curves.ContainsKey(column.FirstFeature))
            .Take(MostCurves)];
        if (shown.Length == 0)
            return;
        page.Heading("Learned curves").Paragraph(
            "How far along the model's own scale each value of a column lies, in sigmas. Where a curve is steep the model tells "
            + "values apart, and where it is flat it does not. A curve does not say which way the prediction moves.");
        page.Figures(small: true, figures: shown.Select(column =>
            new Figure(column.Name, Charts.Curve(curves[column.FirstFeature].Inputs.Zip(curves[column.FirstFeature].Outputs)))));
    }
}
