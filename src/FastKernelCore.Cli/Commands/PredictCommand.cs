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
            "fkc predict model.fkc new.csv -o predictions.csv",
            "gzip -dc new.csv.gz | fkc predict model.fkc - --scores")
    {
        _output = Output("FILE", "The file to write. Default: standard output.", required: false);
        _scores = Flag("--scores", "Add a column of decision scores for each class. They are not probabilities.");
        _probabilities = Flag("--probabilities", "Add a column of calibrated probabilities for each class.");
        _interval = Share("--interval", "LEVEL", "Add bounds that hold this share of true values, such as 0.9.");
        _quantile = Share(
            "--quantile", "LEVEL", "Add the value that this share of true values lie below, such as 0.9.");
        _explain = Flag("--explain", "Add a base and each column's effect, which sum to the prediction or log odds.");
        _reasons = Whole("--reasons", "K", "Name the K columns with the largest effects.", max: MaxReasons);
        _class = Text("--class", "NAME", "The class to explain. Default: the second of two, or the predicted one.");
    }

    public override void Run(Call call)
    {
        Model model = Load(call, projection: false);
        call.RefuseIf(model is Regressor, "applies only to a classifier", _scores, _probabilities, _class);
        call.RefuseIf(!call.Has(_explain) && !call.Has(_reasons), "needs --explain or --reasons", _class);
        call.RefuseIf(model is Classifier, "applies only to a regressor", _interval, _quantile);
        bool isUncalibrated = model is Classifier { HasProbabilities: false } or Regressor { HasIntervals: false };
        if (isUncalibrated && (call.Has(_probabilities) || call.Has(_interval) || call.Has(_quantile)))
            throw NoCalibration(model);
        if (model is Classifier classifier)
            WriteClasses(call, classifier);
        else
            WriteNumbers(call, (Regressor)model);
    }

    private static NotSupportedException NoCalibration(Model model)
    {
        string missing = model is Classifier ? "probabilities" : "intervals";
        string advice = LibSvm.IsImported(model) && model is Classifier
            ? "Train it with svm-train -b 1, and import it again."
            : "Train it again with this fkc, and leave out --cost so that it is validated.";
        return new NotSupportedException($"This model has no calibration, so it gives no {missing}. {advice}");
    }

    /// <summary>Writes one row's part of values that hold equally many for each row. There may be none.</summary>
    private static void WritePart(CsvWriter csv, double[] values, int row, int rows)
    {
        int width = values.Length / rows;
        csv.Write(values.AsSpan(row * width, width));
    }

    private void WriteClasses(Call call, Classifier model)
    {
        bool withScores = call.Has(_scores);
        bool withProbabilities = call.Has(_probabilities);
        bool explains = call.Has(_explain) || call.Has(_reasons);
        EffectColumns effects =
            EffectsOf(call, model, explains ? [("", model.SubjectOf(NamedLabel(call, model)))] : []);
        List<string> header = ["prediction"];
        if (withScores)
            header.AddRange(model.ClassNames.Select(name => $"score_{name}"));
        if (withProbabilities)
            header.AddRange(model.ClassNames.Select(name => $"probability_{name}"));
        header.AddRange(effects.Header);
        WriteCsv(call, model, call.Get(_output), header, (rows, csv) =>
        {
            int[] best = model.BestPlaces(rows);
            double[] scores = withScores ? model.Scores(rows) : [];
            double[] probabilities = withProbabilities ? model.Probabilities(rows) : [];
            Effects[] explained = effects.Of(rows);
            for (int i = 0; i < rows.Count; i++)
            {
                csv.Write(model.ClassNames[best[i]]);
                WritePart(csv, scores, i, rows.Count);
                WritePart(csv, probabilities, i, rows.Count);
                effects.Write(csv, explained, i);
                csv.EndRow();
            }
        });
    }

    private void WriteNumbers(Call call, Regressor model)
    {
        string[] suffixes = model.Targets == 1 ? [""] : [.. ModelFacts.TargetNames(model).Select(name => $"_{name}")];
        List<string> header = [.. suffixes.Select(suffix => $"prediction{suffix}")];

        // The signed widths of each further group of columns, as Regressor.Bounds takes them.
        List<double[]> boundGroups = [];
        if (call.Get(_interval) is double width)
        {
            model.RequireInterval(width);
            boundGroups.Add([-width, width]);
            header.AddRange(suffixes.SelectMany(suffix => (string[])[$"lower{suffix}", $"upper{suffix}"]));
        }
        if (call.Get(_quantile) is double level)
        {
            boundGroups.Add([model.SignedWidth(level)]);
            header.AddRange(suffixes.Select(suffix => FormattableString.Invariant($"quantile_{level}{suffix}")));
        }
        EffectColumns effects = EffectsOf(call, model, [.. suffixes.Select((suffix, target) => (suffix, target))]);
        header.AddRange(effects.Header);
        WriteCsv(call, model, call.Get(_output), header, (rows, csv) =>
        {
            double[][] groups = [model.Predict(rows), .. boundGroups.Select(widths => model.Bounds(rows, widths))];
            Effects[] explained = effects.Of(rows);
            for (int i = 0; i < rows.Count; i++)
            {
                foreach (double[] values in groups)
                    WritePart(csv, values, i, rows.Count);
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
        int place = ClassName.Find(name, model.ClassNames);
        if (place < 0)
            throw new UsageException($"--class names '{name}', but the classes are {Wording.List(model.ClassNames)}.");
        return model.Labels[place];
    }
}
