namespace FastKernelCore.Cli;

internal sealed class PredictCommand : ScoringCommand
{
    private const int MaxReasons = 1000;

    private readonly Option<string> _output, _class;
    private readonly Option<bool> _scores, _probabilities, _explain;
    private readonly Option<int?> _reasons;
    private readonly Option<double?> _interval, _quantile;

    public PredictCommand()
        : base("predict", "Write a prediction for each row, as CSV.",
            "The target column, if a file without names has it elsewhere.",
            "fkc predict model.fkc new.csv -o predictions.csv", "gzip -dc new.csv.gz | fkc predict model.fkc - --scores")
    {
        _output = Output("FILE", "The file to write. Default: standard output.", required: false);
        _scores = Flag("--scores", "Add a column of decision scores for each class. They are not probabilities.");
        _probabilities = Flag("--probabilities", "Add a column of calibrated probabilities for each class.");
        _interval = Number("--interval", "LEVEL", "Add bounds that hold this share of true values, such as 0.9.",
            "between 0 and 1", level => level is > 0 and < 1);
        _quantile =
            Number("--quantile", "LEVEL", "Add the value that this share of true values lie below, such as 0.9.",
            "between 0 and 1", level => level is > 0 and < 1);
        _explain = Flag("--explain", "Add a base and each column's effect, which sum to the prediction or log odds.");
        _reasons = Whole("--reasons", "K", "Name the K columns with the largest effects.", most: MaxReasons);
        _class = Text("--class", "NAME", "The class to explain. Default: the second of two, or the predicted one.");
    }

    public override void Run(Call call)
    {
        Model model = Load(call, projection: false);
        call.RefuseIf(model is Regressor, "applies only to a classifier", _scores, _probabilities, _class);
        call.RefuseIf(!call.Has(_explain) && !call.Has(_reasons), "needs --explain or --reasons", _class);
        call.RefuseIf(model is Classifier, "applies only to a regressor", _interval, _quantile);
        bool lacks = model is Classifier { HasProbabilities: false } or Regressor { HasIntervals: false };
        if (lacks && (call.Has(_probabilities) || call.Has(_interval) || call.Has(_quantile)))
        {
            throw new NotSupportedException(
                $"This model has no calibration, so it gives no {(model is Classifier ? "probabilities" : "intervals")}. "
                + (LibSvm.IsImported(model) && model is Classifier
                    ? "Train it with svm-train -b 1, and import it again."
                    : "Train it again with this fkc, and leave out --cost so that it is validated."));
        }
        if (model is Classifier classifier)
            WriteClasses(call, classifier);
        else
            WriteNumbers(call, (Regressor)model);
    }

    private void WriteClasses(Call call, Classifier model)
    {
        int shown = call.Has(_scores) ? model.ClassNames.Count : 0;
        int chanced = call.Has(_probabilities) ? model.ClassNames.Count : 0;
        bool explains = call.Has(_explain) || call.Has(_reasons);
        EffectColumns effects =
            EffectsOf(call, model, explains ? [("", model.SubjectOf(NamedLabel(call, model)))] : []);
        string[] header =
        [
            "prediction", .. model.ClassNames.Take(shown).Select(name => $"score_{name}"),
            .. model.ClassNames.Take(chanced).Select(name => $"probability_{name}"), .. effects.Header,
        ];
        WriteCsv(call, model, call.Get(_output), header, (rows, csv) =>
        {
            int[] best = model.BestPlaces(rows);
            double[] scores = shown > 0 ? model.Scores(rows) : [];
            double[] chances = chanced > 0 ? model.Probabilities(rows) : [];
            Effects[] explained = effects.Of(rows);
            for (int i = 0; i < rows.Count; i++)
            {
                csv.Write(model.ClassNames[best[i]]);
                csv.Write(scores.AsSpan(i * shown, shown));
                csv.Write(chances.AsSpan(i * chanced, chanced));
                effects.Write(csv, explained, i);
                csv.EndRow();
            }
        });
    }

    private void WriteNumbers(Call call, Regressor model)
    {
        string[] suffixes = model.Targets == 1 ? [""] : [.. ModelFacts.TargetNames(model).Select(name => $"_{name}")];
        double[] ends = call.Get(_interval) is double width ? [-width, width] : [];
        double[] quantile = call.Get(_quantile) is double level ? [model.SignedWidth(level)] : [];
        if (ends.Length > 0)
            model.RequireInterval(ends[1]);
        string quantileName = FormattableString.Invariant($"quantile_{call.Get(_quantile)}");
        EffectColumns effects = EffectsOf(call, model, [.. suffixes.Select((suffix, target) => (suffix, target))]);
        string[] header =
        [
            .. suffixes.Select(suffix => $"prediction{suffix}"),
            .. ends.Length == 0 ? [] : suffixes.SelectMany(suffix => (string[])[$"lower{suffix}", $"upper{suffix}"]),
            .. quantile.Length == 0 ? [] : suffixes.Select(suffix => quantileName + suffix),
            .. effects.Header,
        ];
        WriteCsv(call, model, call.Get(_output), header, (rows, csv) =>
        {
            double[][] blocks =
            [
                model.Predict(rows),
                .. ((double[][])[ends, quantile]).Where(widths => widths.Length > 0)
                .Select(widths => model.Bounds(rows, widths)),
            ];
            Effects[] explained = effects.Of(rows);
            for (int i = 0; i < rows.Count; i++)
            {
                foreach (double[] block in blocks)
                    csv.Write(block.AsSpan(i * (block.Length / rows.Count), block.Length / rows.Count));
                effects.Write(csv, explained, i);
                csv.EndRow();
            }
        });
    }

    private EffectColumns EffectsOf(Call call, Model model, (string Suffix, int Subject)[] subjects) =>
        new(model, subjects, call.Has(_explain), call.Get(_reasons) ?? 0);

    private int? NamedLabel(Call call, Classifier model)
    {
        if (call.Get(_class) is not string name)
            return null;
        List<string> names = [.. model.ClassNames];
        int place = names.IndexOf(name);
        if (place < 0)
        {
            place = names.FindIndex(other =>
                other.Equals(name, StringComparison.OrdinalIgnoreCase) || ParseNumber(other) - ParseNumber(name) == 0);
        }
        return place >= 0
            ? model.Labels[place]
            : throw new UsageException($"--class names '{name}', but the classes are {Wording.List(names)}.");
    }
}
