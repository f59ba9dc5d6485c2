using System.Text.Json.Nodes;

namespace FastKernelCore.Cli;

/// <summary>What the fits and <c>fkc info</c> say of a model.</summary>
internal static class ModelFacts
{
    /// <summary>An estimate that rests on fewer rows of a class says so.</summary>
    private const int FewRareRows = 100;

    public static string Kind(Model model) =>
        model switch { Classifier => "classifier", Regressor => "regressor", _ => "projection" };

    public static IReadOnlyList<string> TargetNames(Regressor model) => model.Schema?.Targets.Count == model.Targets
        ? model.Schema.Targets
        : [.. Enumerable.Range(1, model.Targets).Select(i => $"y{i}")];

    public static Facts Of(Model model)
    {
        FitReport report = model.Report;
        Facts facts = new Facts()
            .Add("kind", Kind(model))
            .Add("method", report.Method)
            .Add("rows", report.Rows)
            .Add("rowsUsed", report.RowsUsed)
            .Add("features", model.Features)
            .Add("targets", Facts.List(model.Schema?.Targets ?? []))
            .Add("centers", model.Centers)
            .Add("selector", report.Selector)
            .AddDetail("rank", report.Rank)
            .Add("residual", Facts.Number(report.Residual));
        AddKernel(facts, model.Kernel);
        if (model is Projection projection)
            AddSpectrum(facts, projection);
        else
            AddLearning(facts, model);
        AddValidation(facts, report.Validation);
        AddCompression(facts, report.Compression);
        return facts
            .Add("precision", model.Precision == Precision.Single ? "single" : "double")
            .Add("singlePrecisionError", Facts.Number(report.SinglePrecisionError))
            .AddDetail("featureNames", Facts.List(model.Schema?.FeatureNames ?? []))
            .AddDetail("centerRows", Facts.List(report.CenterRows.Select(row => (double)row)))
            .AddDetail("centerWeights", Facts.List(report.CenterWeights))
            .AddDetail("warnings", Facts.Messages(report.Warnings.Select(warning => warning.Message)))
            .AddDetail("notes", Facts.Messages(report.Notes));
    }

    /// <summary>The expected quality beside that of guessing, as a sentence.</summary>
    public static string InWords(ValidationSummary validation)
    {
        static string Part(string name, double? value, double? guess) =>
            value is double x ? $"{name} {Facts.Short(x)} (guessing: {Facts.Short(guess ?? 0)}), " : "";

        string measures = Part("accuracy", validation.Accuracy, validation.GuessAccuracy)
            + Part("AUC", validation.Auc, guess: 0.5)
            + Part("R²", validation.RSquared, guess: 0)
            + Part("RMSE", validation.Rmse, validation.GuessRmse);
        string rare = validation.RareClassRows < FewRareRows
            ? $", {validation.RareClassRows} of them of the rarest class"
            : "";
        return FormattableString.Invariant($"{measures}on {validation.Rows} held-out rows{rare}");
    }

    private static void AddValidation(Facts facts, ValidationSummary? validation)
    {
        if (validation is null)
            return;
        JsonObject json = [];
        if (validation.Accuracy is not null)
        {
            json["accuracy"] = validation.Accuracy;
            json["guessAccuracy"] = validation.GuessAccuracy;
            json["auc"] = validation.Auc;
        }
        else
        {
            json["r2"] = validation.RSquared;
            json["rmse"] = validation.Rmse;
            json["guessRmse"] = validation.GuessRmse;
        }
        json["rows"] = validation.Rows;
        if (validation.RareClassRows is int rare)
            json["rareClassRows"] = rare;
        facts.AddDetail("validation", json).AddLine("validation", InWords(validation));
    }

    private static void AddCompression(Facts facts, CompressionSummary? compression)
    {
        if (compression is null)
            return;
        facts.AddDetail("compression", new JsonObject
        {
            ["fromCenters"] = compression.FromCenters,
            ["rows"] = compression.Rows,
            ["error"] = compression.Error,
            ["agreement"] = compression.Agreement,
        });
        string labels = compression.Agreement is double same ? $", same labels {Facts.Short(same)}" : "";
        string error = Facts.Short(compression.Error);
        facts.AddLine("compression", FormattableString.Invariant(
            $"from {compression.FromCenters} centers: error {error}{labels}, on {compression.Rows} rows"));
    }

    private static void AddKernel(Facts facts, Kernel kernel)
    {
        facts.Add("kernel", kernel.Kind.ToString().ToLowerInvariant())
            .Add("sigma", kernel.Sigma)
            .Add("gamma", kernel.Kind is KernelKind.Gaussian or KernelKind.Polynomial ? kernel.Gamma : null);
        if (kernel.Kind == KernelKind.Polynomial)
            facts.Add("degree", kernel.Degree).Add("offset", kernel.Offset);
    }

    private static void AddSpectrum(Facts facts, Projection projection) => facts
        .Add("components", projection.Components)
        .Add("eigenvalues", Facts.List(projection.Eigenvalues))
        .AddDetail("explainedVariance", Facts.List(projection.ExplainedVariance))
        .Add("varianceKept", projection.ExplainedVariance.Count > 0 ? projection.ExplainedVariance.Sum() : null)
        .AddDetail("hasResidual", projection.HasResidual)
        .AddDetail("hasNovelty", projection.HasNovelty);

    private static void AddColumns(Facts facts, Model model, ColumnMap map)
    {
        int[] used = [.. map.Columns.Select(column => column.Input).Distinct()];
        facts.Add("featuresUsed", used.Sum(input => Math.Max(map.Levels[input], 1)))
            .Add("columnsUsed", used.Length)
            .Add("dimensions", map.Dimensions);
        if (model is Regressor { Response: { } response })
            facts.Add("link", response.IsLog ? "log" : "identity");
        if (model.Report.Committee is not { } members)
            return;
        facts.AddDetail("committee", new JsonArray([.. members.Select(member => new JsonObject
        {
            ["name"] = member.Name,
            ["weight"] = member.Weight,
            ["loss"] = member.Loss,
        })]));
        facts.AddLine(
            "committee", string.Join(", ", members.Select(member => $"{member.Name} {Facts.Short(member.Weight)}")));
    }

    private static void AddLearning(Facts facts, Model model)
    {
        FitReport report = model.Report;
        facts.Add("cost", report.Cost).Add("learned", report.Learned.ToString().ToLowerInvariant());
        if (model.Pipeline.Map is ColumnMap map)
            AddColumns(facts, model, map);
        else if (model.GetCurves() is { Count: > 0 } curves)
            facts.Add("featuresUsed", curves.Count);
        if (model is Classifier classifier)
        {
            facts.Add("classes", Facts.List(classifier.ClassNames))
                .Add("coding", Array.Find(TrainCommand.Codings, coding => coding.Value == classifier.Coding).Word)
                .AddDetail("hasProbabilities", classifier.HasProbabilities);
        }
        if (model is Regressor regressor)
            facts.AddDetail("hasIntervals", regressor.HasIntervals);
        facts.Add("solver", report.Solver)
            .Add("iterations", report.Iterations)
            .AddDetail("converged", report.Converged)
            .AddDetail("tuning", new JsonArray([.. report.Tuning.Select(step => new JsonObject
            {
                ["centers"] = step.Centers,
                ["sigma"] = step.Sigma,
                ["cost"] = step.Cost,
                ["error"] = Facts.Number(step.Error),
            })]));
    }
}
