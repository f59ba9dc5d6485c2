using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>The part of a model's page that tells which columns matter, and how.</summary>
internal static class FeatureSection
{
    private const int MostListed = 15;

    public static void Add(Page page, Model model, RowBatch rows)
    {
        (SourceColumn Column, double Loss)[] ranked = Importance.Of(model, rows);
        string measure = model is Classifier ? "accuracy" : "R²";
        page.Paragraph($"The {measure} that is lost when a column's values are shuffled among the rows. "
            + "Columns that say the same can stand in for each other, and then each seems to matter less.");
        if (model.Inputs is > Importance.MostColumns and int all)
            page.Paragraph($"{Importance.MostColumns} of the {Count(all)} columns were tried.");
        void List(Page part, IEnumerable<(SourceColumn Column, double Loss)> some) => part.Table(
            ["column", $"{measure} lost"],
            some.Select(
                own => (Cell[])[own.Column.Name, new(Number(own.Loss), Shade: own.Loss > 0 ? own.Loss / ranked[0].Loss : 0)]));

        List(page, ranked.Take(MostListed));
        if (ranked.Length > MostListed)
            page.Folded($"{ranked.Length - MostListed} more", part => List(part, ranked.Skip(MostListed)));
        EffectSection.Add(page, model, rows, ranked.Select(own => own.Column));
    }
}
