using System.Text.RegularExpressions;

namespace FastKernelCore.Cli;

/// <summary>Turns the options that the library's messages name into fkc's flags.</summary>
/// <remarks>
/// The library writes <c>DataOptions.Ignore</c>, <c>LsSvmOptions.Loss = Huber</c> or
/// <c>DataOptions.Header = true|false</c>. What it quotes from the user stands in single quotes, and is left alone.
/// </remarks>
internal static partial class FlagNames
{
    /// <summary>The flag of each option, and the flag's word for each value that is not just in lower case.</summary>
    public static IReadOnlyDictionary<string, Flag> Table { get; } = new Dictionary<string, Flag>
    {
        ["DataOptions.Targets"] = new("--target"),
        ["DataOptions.Task"] = new("--task"),
        ["DataOptions.Ignore"] = new("--ignore"),
        ["DataOptions.Categorical"] = new("--categorical"),
        ["DataOptions.Weights"] = new("--weights"),
        ["DataOptions.Groups"] = new("--groups"),
        ["DataOptions.Keep"] = new("--keep"),
        ["DataOptions.KeepTotals"] = new("--keep-totals"),
        ["DataOptions.KeepSpellings"] = new("--keep-spellings"),
        ["DataOptions.MissingMarks"] = new("--missing-marks"),
        ["DataOptions.Missing"] = new("--missing"),
        ["DataOptions.Sheet"] = new("--sheet"),
        ["DataOptions.Delimiter"] = new("--delimiter"),
        ["DataOptions.Header"] = new("--header", ("true", "yes"), ("false", "no")),
        ["DataOptions.DecimalComma"] = new("--decimal", ("true", "comma"), ("false", "point")),
        ["DataOptions.DayFirst"] = new("--day-first", ("true", "yes"), ("false", "no")),
        ["DataOptions.Encoding"] = new("--encoding"),
        ["DataOptions.Format"] = new("--format"),
        ["FitOptions.Kernel"] = new("--kernel"),
        ["FitOptions.KernelKind"] = new("--kernel"),
        ["FitOptions.PolynomialDegree"] = new("--degree"),
        ["FitOptions.PolynomialOffset"] = new("--offset"),
        ["FitOptions.Scaling"] = new("--scale"),
        ["FitOptions.Centers"] = new("--centers"),
        ["FitOptions.Selector"] = new("--select"),
        ["LsSvmOptions.Learn"] = new("--learn"),
        ["LsSvmOptions.Effort"] = new("--effort"),
        ["TableFitOptions.Monotone"] = new("--monotone"),
        ["TableFitOptions.Time"] = new("--time"),
        ["LsSvmOptions.Method"] = new("--method", ("FixedSize", "fixed-size")),
        ["LsSvmOptions.Cost"] = new("--cost"),
        ["LsSvmOptions.Coding"] =
            new("--coding", ("OneVersusOne", "ovo"), ("OneVersusRest", "ovr"), ("MinimumOutput", "moc")),
        ["LsSvmOptions.Search"] = new("--tune", ("Annealing", "csa")),
        ["LsSvmOptions.Folds"] = new("--folds"),
        ["LsSvmOptions.Loss"] = new("--loss", ("Absolute", "l1")),
        ["LsSvmOptions.Solver"] = new("--solver", ("Automatic", "auto"), ("ConjugateGradients", "cg")),
        ["LsSvmOptions.BalanceClasses"] = new("--class-weights balanced"),
        ["ProjectionOptions.SigmaRule"] = new("--sigma-rule", ("MedianDistance", "median")),
        ["Classifier.Probabilities"] = new("--probabilities"),
        ["Projection.Novelty"] = new("--novelty"),
        ["IRowSource"] = new("--stream"),
    };

    public static string Translate(string message) => QuoteOrName().Replace(message, match =>
    {
        if (!Table.TryGetValue(match.Groups["name"].Value, out Flag? flag))
            return match.Value;
        Group values = match.Groups["values"];
        if (!values.Success)
            return flag.Name;
        return $"{flag.Name} {string.Join('|', values.Value.Split('|').Select(flag.WordFor))}";
    });

    // An apostrophe within or after a word opens no quote, and a part of a path is no name.
    [GeneratedRegex("""
        (?<!\w)'.*?'(?!\w)
        | (?<![\w./\\-]) (?<name>[A-Z]\w+\.[A-Z]\w+|IRowSource) (?![\w/\\]|\.\w)
          ( \ =\ (?<values>\w+(\|\w+)*) | \ =(?=\ ') )?
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex QuoteOrName();

    public sealed record Flag(string Name, params (string Value, string Word)[] Words)
    {
        public string WordFor(string value) =>
            Array.Find(Words, pair => pair.Value == value).Word ?? value.ToLowerInvariant();
    }
}
