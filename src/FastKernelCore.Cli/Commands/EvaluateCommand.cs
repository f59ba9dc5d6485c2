using System.Globalization;
using System.Text.Json.Nodes;

namespace FastKernelCore.Cli;

internal sealed class EvaluateCommand : ScoringCommand
{
    // A wider confusion matrix is unreadable as text, and a much wider one is mostly zeros by the million.
    private const int MaxPrintedClasses = 30, MaxListedClasses = 1000, MaxNameLength = 20;
    private readonly Option<bool> _json;

    public EvaluateCommand()
        : base("evaluate", "Measure a model on rows with known targets.",
            "The target column. Default: the one trained on.",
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
        static string Shortened(string name) => name.Length > MaxNameLength ? name[..MaxNameLength] + "…" : name;
        static string Text(long count) => count.ToString(CultureInfo.InvariantCulture);

        string[] names = [.. classes.Select(Shortened).Select(Terminal.Printable)];
        int nameWidth = names.Max(name => name.Length);
        int[] widths = [.. names.Select(name => Math.Max(name.Length, Text(metrics.Rows).Length) + 1)];
        void WriteLine(string name, Func<int, string> cell) => output.WriteLine(
            name.PadRight(nameWidth) + string.Concat(widths.Select((width, column) => cell(column).PadLeft(width))));

        output.WriteLine("\nactual classes in rows, predicted in columns");
        WriteLine("", predicted => names[predicted]);
        for (int actual = 0; actual < names.Length; actual++)
            WriteLine(names[actual], predicted => Text(metrics.Confusion(actual, predicted)));
    }

    private static JsonArray ConfusionJson(ClassificationMetrics metrics, int classes)
    {
        IEnumerable<int> places = Enumerable.Range(0, classes);
        JsonArray Row(int actual) => Facts.List(places.Select(place => (double)metrics.Confusion(actual, place)));
        return new JsonArray([.. places.Select(Row)]);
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
        Begin(call, file, watch, metrics.Rows)
            .Add("accuracy", metrics.Accuracy)
            .Add("auc", classes.Count == 2 ? metrics.Auc() : null)
            .Add("logLoss", metrics.LogLoss)
            .AddDetail("classes", Facts.List(classes))
            .AddDetail("confusion", classes.Count > MaxListedClasses ? null : ConfusionJson(metrics, classes.Count))
            .Print(call.Terminal, call.Has(_json));
        if (!call.Has(_json) && classes.Count <= MaxPrintedClasses)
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
