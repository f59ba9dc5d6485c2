using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>The part of a model's page that tells which columns matter, and how.</summary>
internal static class FeatureSection
{
    private const int MaxListed = 15;

    public static void Add(Page page, Model model, RowBatch rows)
    {
        (SourceColumn Column, double Loss)[] ranked = Importance.Of(model, rows);
        string measure = model is Classifier ? "accuracy" : "R²";
        page.Paragraph($"The {measure} that is lost when a column's values are shuffled among the rows. "
            + "Columns that say the same can stand in for each other, and then each seems to matter less.");
        if (model.Inputs > Importance.MaxColumns)
            page.Paragraph($"{Importance.MaxColumns} of the {Count(model.Inputs)} columns were tried.");
        Cell LossCell(double loss) => new(Number(loss), Shade: loss > 0 ? loss / ranked[0].Loss : 0);
        void List(Page part, IEnumerable<(SourceColumn Column, double Loss)> some) => part.Table(
            ["column", $"{measure} lost"], some.Select(own => (Cell[])[own.Column.Name, LossCell(own.Loss)]));

        List(page, ranked.Take(MaxListed));
        if (ranked.Length > MaxListed)
            page.Folded($"{ranked.Length - MaxListed} more", part => List(part, ranked.Skip(MaxListed)));
        EffectSection.Add(page, model, rows, ranked.Select(own => own.Column));
    }
}
