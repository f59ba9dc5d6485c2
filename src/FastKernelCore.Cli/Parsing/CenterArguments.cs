namespace FastKernelCore.Cli;

/// <summary>The options that say how many centers to take, and which.</summary>
internal sealed class CenterArguments(Verb verb)
{
    private static readonly Dictionary<string, Func<Selector>> ByName = new()
    {
        ["random"] = () => Selectors.Random(),
        ["kmeans"] = () => Selectors.KMeans(),
        ["greedy"] = () => Selectors.Greedy(),
        ["rpcholesky"] = () => Selectors.RpCholesky(),
        ["gain"] = () => Selectors.Gain(),
        ["dissimilar"] = () => Selectors.Dissimilar(),
        ["shadow"] = () => Selectors.Shadow(),
        ["herding"] = () => Selectors.Herding(),
        ["entropy"] = () => Selectors.Entropy(),
    };

    public Option<int?> Count { get; } =
        verb.Whole("--centers", "M", "The most centers to keep. Default: chosen from the data.");

    public Option<string?> Select { get; } =
        verb.Word("--select", "How centers are picked. Default: the method's way.", ByName.Keys);

    public Option<string> File { get; } =
        verb.Text("--centers-file", "FILE", "Your own centers, in the data's columns and units.");

    private readonly Option<double?> _ell =
        verb.Positive("--ell", "L", "A shadow center absorbs the rows within sigma / L. Default: 4.");
    private readonly Option<Answer?> _startAtRow = verb.Either(
        "--first-center", "Where dissimilar starts: the mean (default), or the row nearest to it.",
        yes: "row", no: "mean");

    public Option[] All => [Count, Select, File, _ell, _startAtRow];

    /// <summary>The name of the selector that will run, given the one that the method takes by default.</summary>
    public string? Chosen(Call call, string? byDefault) => call.Has(File) ? null : call.Get(Select) ?? byDefault;

    public void Check(Call call, string? byDefault)
    {
        call.AtMostOne(File, Select);
        call.AtMostOne(File, Count);
        call.RefuseIf(Chosen(call, byDefault) != "shadow", "needs --select shadow", _ell);
        call.RefuseIf(Chosen(call, byDefault) != "dissimilar", "needs --select dissimilar", _startAtRow);
    }

    /// <summary>The selector, or null for the method's own.</summary>
    public Selector? Make(Call call, Func<string, Rows> readCenters)
    {
        if (call.Get(File) is string path)
            return Selectors.Given(readCenters(path));
        if (call.Get(_ell) is double ell)
            return Selectors.Shadow(ell);
        if (call.Get(_startAtRow) is Answer startAtRow)
            return Selectors.Dissimilar(startAtRow.Yes);
        return call.Get(Select) is string name ? ByName[name]() : null;
    }
}
