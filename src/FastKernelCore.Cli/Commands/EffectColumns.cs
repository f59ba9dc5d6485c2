namespace FastKernelCore.Cli;

/// <summary>The columns that <c>predict --explain</c> and <c>--reasons</c> add; none if neither was given.</summary>
/// <param name="model">The model.</param>
/// <param name="subjects">The targets or the class to explain, with what each adds to a column's name.</param>
/// <param name="numbers">Whether to write the base and the effects.</param>
/// <param name="reasons">How many columns to name.</param>
internal sealed class EffectColumns(Model model, (string Suffix, int Subject)[] subjects, bool numbers, int reasons)
{
    private readonly IReadOnlyList<string> _names = numbers || reasons > 0 ? model.Columns : [];

    public IEnumerable<string> Header
    {
        get
        {
            string[] own =
            [
                .. numbers ? _names.Select(name => $"effect_{name}").Prepend("base") : [],
                .. Enumerable.Range(1, reasons).Select(rank => $"reason_{rank}"),
            ];
            return subjects.SelectMany(subject => own.Select(name => name + subject.Suffix));
        }
    }

    public Effects[] Of(Dataset rows) =>
        _names.Count == 0 ? [] : [.. subjects.Select(own => model.ExplainAll(rows, own.Subject))];

    public void Write(CsvWriter csv, Effects[] explained, int row)
    {
        foreach (Effects effects in explained)
        {
            if (numbers)
            {
                csv.Write(effects.Bases[row]);
                csv.Write(effects.Values[row]);
            }

            // A column without an effect is no reason, so cells can stay empty.
            string[] named = reasons == 0 ? [] : effects.Reasons(row, reasons);
            for (int rank = 0; rank < reasons; rank++)
                csv.Write(rank < named.Length ? named[rank] : "");
        }
    }
}
