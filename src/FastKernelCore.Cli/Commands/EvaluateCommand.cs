using System.Globalization;
using System.Text.Json.Nodes;

namespace FastKernelCore.Cli;

internal sealed class EvaluateCommand : ScoringCommand
{
    // A wider confusion matrix is unreadable as text, and a much wider one is mostly zeros by the million.
    private const int MostPrintedClasses = 30, MostListedClasses = 1000, LongestName = 20;
    private readonly Option<bool> _json;

    public EvaluateCommand()
        : base("evaluate", "Measure a model on rows with known targets.", "The target column. Default: the one trained on.",
            "fkc evaluate model.fkc test.csv", "fkc evaluate model.fkc test.csv --json") => _json = Json();

    public override void Run(Call call)
    {
        Model model = Load(call, projection: false);
        using ScoringFile file = Reading.OpenToScore(call, model, withTargets: true);
        if (call.Has(Reading.Weights))
            call.Terminal.Warn(["The column of --weights is left out; the metrics count every row once."]);
        if (model is Classifier classifier)
            Evaluate(call, classifier, file);
        else
            Evaluate(call, (Regressor)model, file);
    }

    private static void PrintConfusion(TextWriter output, IReadOnlyList<string> classes, ClassificationMetrics metrics)
    {
        string[] names =
            [.. classes.Select(name => Terminal.Printable(name.Length > LongestName ? name[..LongestName] + "…" : name))];
        int first = names.Max(name => name.Length), digits = metrics.Rows.ToString(CultureInfo.InvariantCulture).Length;
        output.WriteLine("\nactual classes in rows, predicted in columns");
        WriteLine("", j => names[j]);
        for (int i = 0; i < names.Length; i++)
            WriteLine(names[i], j => metrics.Confusion(i, j).ToString(CultureInfo.InvariantCulture));

        void WriteLine(string name, Func<int, string> cell) => output.WriteLine(name.PadRight(first)
            + string.Concat(names.Select((column, j) => cell(j).PadLeft(Math.Max(column.Length, digits) + 1))));
    }

    private static IEnumerable<(string Name, JsonNode? Value)> Errors(RegressionMetrics metrics) =>
    [
        ("mse", Facts.Number(metrics.MeanSquaredError)), ("mae", Facts.Number(metrics.MeanAbsoluteError)),
        ("maxError", Facts.Number(metrics.MaxError)), ("r2", Facts.Number(metrics.RSquared)),
    ];

    private void Evaluate(Call call, Classifier model, ScoringFile file)
    {
        var metrics = new ClassificationMetrics();
        var watch = new RangeWatch(model);
        foreach (Dataset batch in Watched(file, watch))
        {
            foreach (ClassAnswers answers in InParts(call, batch, rows => ClassAnswers.Of(model, rows)))
                answers.AddTo(metrics, labelOfPlace: place => place);
        }
        IReadOnlyList<string> classes = file.ClassNames!;
        IEnumerable<int> places = Enumerable.Range(0, classes.Count);
        Begin(call, file, watch, metrics.Rows)
            .Add("accuracy", metrics.Accuracy)
            .Add("auc", classes.Count == 2 ? metrics.Auc() : null)
            .Add("logLoss", metrics.LogLoss)
            .AddDetail("classes", Facts.List(classes))
            .AddDetail("confusion", classes.Count > MostListedClasses
                ? null
                : new JsonArray([.. places.Select(i => Facts.List(places.Select(j => (double)metrics.Confusion(i, j))))]))
            .Print(call.Terminal, call.Has(_json));
        if (!call.Has(_json) && classes.Count <= MostPrintedClasses)
            PrintConfusion(call.Terminal.Output, classes, metrics);
    }

    private void Evaluate(Call call, Regressor model, ScoringFile file)
    {
        var metrics = new RegressionMetrics(model.Targets);
        var watch = new RangeWatch(model);
        foreach (Dataset batch in Watched(file, watch))
        {
            ReadOnlySpan<double> actual = batch.Targets.Span;
            foreach (double[] predicted in InParts(call, batch, model.Predict))
            {
                metrics.Add(actual[..predicted.Length], predicted);
                actual = actual[predicted.Length..];
            }
        }
        Facts facts = Begin(call, file, watch, metrics.Rows);
        foreach ((string name, JsonNode? value) in Errors(metrics))
            facts.Add(name, value);
        if (model.Targets > 1)
        {
            facts.Add("targets", Facts.List(ModelFacts.TargetNames(model)));
            var errors = Enumerable.Range(0, model.Targets).SelectMany(j => Errors(metrics.ForTarget(j)));
            foreach (var metric in errors.GroupBy(error => error.Name))
                facts.Add($"{metric.Key}ByTarget", new JsonArray([.. metric.Select(error => error.Value)]));
        }
        facts.Print(call.Terminal, call.Has(_json));
    }

    private Facts Begin(Call call, ScoringFile file, RangeWatch watch, long rows)
    {
        string[] warnings = [.. file.Warnings, .. watch.Warnings.Select(warning => warning.Message)];
        call.Terminal.Warn(warnings);
        return rows > 0
            ? new Facts().Add("rows", rows).AddDetail("warnings", Facts.Messages(warnings))
            : throw new BadDataException($"{Reading.Path(call)}: there is no row with a target to evaluate on.");
    }
}
