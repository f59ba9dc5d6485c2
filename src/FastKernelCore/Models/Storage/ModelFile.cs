using System.Text.Json;
using System.Text.Json.Nodes;

namespace FastKernelCore;

/// <summary>A model as a <see cref="TensorFile"/>. docs/model-format.md describes every field.</summary>
internal static class ModelFile
{
    public static TModel Load<TModel>(string path)
        where TModel : Model => TensorFile.Open(path, Load<TModel>);

    public static TModel Load<TModel>(Stream stream)
        where TModel : Model => TensorFile.Read(stream, ReadAs<TModel>);

    public static TensorFile Describe(Model model)
    {
        var file = new TensorFile();
        ScoringPipeline pipeline = model.Pipeline;
        file.PutBasis(pipeline.Kernel, pipeline.Map, pipeline.Centers);
        file.Tensors["coefficients"] = pipeline.Coefficients;
        if (pipeline.Slopes is not null)
            file.Tensors["slopes"] = pipeline.Slopes;
        StoredColumns.PutAdded(file, pipeline.Added);
        file.PutRow("intercepts", pipeline.Intercepts);
        file.Fields["precision"] = model.Precision == Precision.Single ? "single" : "double";
        file.Fields["report"] = ReportJson(model.Report);
        StoredSafeguards.Put(file, model.Safeguards);
        if (model.Schema is not null)
            file.Fields["schema"] = model.Schema.ToJson();
        file.Needs(model.Schema?.LowestFormat ?? 1);
        switch (model)
        {
            case Classifier classifier:
                file.Fields["kind"] = "classifier";
                var classes = new StoredClasses(classifier.Coding, [.. classifier.Labels], [.. classifier.ClassNames]);
                file.Put("classes", classes, StoredJson.Default.StoredClasses);
                classifier.Vote?.Put(file);
                break;
            case Projection projection:
                file.Fields["kind"] = "projection";
                double[] eigenvalues = [.. projection.Eigenvalues];
                var stored = new StoredProjection(projection.Form, eigenvalues, projection.TotalVariance);
                file.Put("projection", stored, StoredJson.Default.StoredProjection);
                break;
            case Regressor regressor:
                file.Fields["kind"] = "regressor";
                regressor.Response?.Put(file);
                break;
        }
        return file;
    }

    /// <summary>Null if the file holds something else.</summary>
    public static Model? Read(TensorFile file)
    {
        string kind = file.Fields["kind"];
        if (kind is not ("classifier" or "regressor" or "projection"))
            return null;
        ScoringPipeline pipeline = ReadExpansion(file);
        FitReport report = ReadReport(file);
        Model model = kind switch
        {
            "classifier" => ReadClassifier(file, pipeline, report),
            "projection" => ReadProjection(file, pipeline, report),
            _ => new Regressor(pipeline, report, Response.Read(file)),
        };
        model = model.Copy<Model>(safeguards: StoredSafeguards.Get(file, model));

        // A map by columns gives only its own knots back, and finding them would slow every load.
        if (pipeline.Map is not ColumnMap)
            Guard.Finite(model.GetCenters().Values.Span, model.Features, "the unscaled centers");
        if (file.Fields.TryGetValue("schema", out string? schema))
            model = model.WithSchema(Schema.FromJson(schema));
        return model;
    }

    private static TModel ReadAs<TModel>(TensorFile file)
        where TModel : Model
    {
        if (Read(file) is TModel model)
            return model;
        string wanted = typeof(TModel).Name.ToLowerInvariant();
        throw new InvalidDataException($"The file holds a {file.Fields["kind"]}, not a {wanted}.");
    }

    private static ScoringPipeline ReadExpansion(TensorFile file)
    {
        (Kernel kernel, FeatureMap map, Rows centers) = file.GetBasis();
        string precision = file.Fields["precision"];
        Matrix coefficients = file.Tensors["coefficients"];
        StoredFields.Require(precision is "single" or "double", "precision");
        StoredFields.Require(coefficients.Rows == centers.Count, "coefficients");
        Precision arithmetic = precision == "single" ? Precision.Single : Precision.Double;
        double[] intercepts = file.Tensors["intercepts"].Values;
        if (!file.Tensors.TryGetValue("slopes", out Matrix? slopes))
            return new ScoringPipeline(kernel, map, centers, coefficients, intercepts, arithmetic);

        bool isFused = map is ColumnMap && arithmetic == Precision.Single && kernel.Kind == KernelKind.Gaussian;
        StoredFields.Require(isFused && slopes.Rows == map.Dimensions && slopes.Columns == intercepts.Length, "slopes");

        // The fused scorer checks for no overflow, so the file's values must rule it out.
        bool centersFit = centers.Count is > 0 and <= ColumnScorer.MaxCenters
            && centers.Values.ToArray().All(value => Math.Abs(value) <= StoredColumns.MaxValue);
        StoredFields.Require(centersFit && kernel.Sigma is > 1e-6 and < 1e6, "centers");
        bool hasShape = intercepts.Length > 0 && coefficients.Columns == intercepts.Length;
        IEnumerable<double> weights = coefficients.Values.Concat(slopes.Values).Concat(intercepts);
        StoredFields.Require(hasShape && weights.All(value => Math.Abs(value) < 1e200), "coefficients");
        var columns = (ColumnMap)map;
        CurveVectors[] added = StoredColumns.GetAdded(file, columns, intercepts.Length);
        return new ScoringPipeline(kernel, columns, centers, coefficients, slopes, intercepts, added);
    }

    /// <summary>
    /// Members that the first format lacked are left out at their defaults, so such a model keeps its bytes.
    /// </summary>
    private static string ReportJson(FitReport report)
    {
        report = report with
        {
            Warnings = [.. report.Warnings.Where(warning => warning.Kind != WarningKind.ResidualAlwaysZero)],
        };
        JsonObject members = JsonSerializer.SerializeToNode(report, StoredJson.Default.FitReport)!.AsObject();
        if (report.Learned == Learning.None)
            members.Remove("learned");
        if (report.Validation is null)
            members.Remove("validation");
        if (report.Compression is null)
            members.Remove("compression");
        if (report.Warnings.Count == 0)
            members.Remove("warnings");
        if (report.Committee is null)
            members.Remove("committee");
        if (report.Validation is { RareClassRows: null })
            members["validation"]!.AsObject().Remove("rareClassRows");
        return members.ToJsonString();
    }

    private static FitReport ReadReport(TensorFile file)
    {
        // Members that the file lacks keep their defaults, so the report can grow without a new format version.
        JsonNode members = JsonSerializer.SerializeToNode(new FitReport(), StoredJson.Default.FitReport)!;
        foreach ((string name, JsonNode? value) in JsonNode.Parse(file.Fields["report"])?.AsObject() ?? [])
            members[name] = value?.DeepClone();
        file.Fields["report"] = members.ToJsonString();
        FitReport report = file.Get("report", StoredJson.Default.FitReport);
        object?[] entries = [.. report.Notes, .. report.Tuning, .. report.Warnings, .. report.Committee ?? []];
        StoredFields.Require(!entries.Contains(null), "report");

        // The deserialiser's own lists could be cast and changed, under every thread that shares the model.
        return report with
        {
            CenterRows = [.. report.CenterRows],
            CenterWeights = [.. report.CenterWeights],
            Tuning = [.. report.Tuning],
            Committee = report.Committee is null ? null : [.. report.Committee],
            Notes = [.. report.Notes],
            Warnings = [.. report.Warnings],
        };
    }

    private static Classifier ReadClassifier(TensorFile file, ScoringPipeline pipeline, FitReport report)
    {
        (Coding coding, int[] labels, string[] names) = file.Get("classes", StoredJson.Default.StoredClasses);
        StoredFields.Require(Enum.IsDefined(coding), "classes.coding");
        StoredFields.Require(labels.Zip(labels.Skip(1)).All(pair => pair.First < pair.Second), "classes.labels");
        StoredFields.Require(Array.TrueForAll(names, name => name is not null), "classes.names");
        OrderedVote? vote = OrderedVote.Read(file, new OutputCode(coding, labels.Length));
        return new Classifier(pipeline, coding, labels, names, report, vote);
    }

    private static Projection ReadProjection(TensorFile file, ScoringPipeline pipeline, FitReport report)
    {
        StoredProjection stored = file.Get("projection", StoredJson.Default.StoredProjection);
        StoredFields.Require(pipeline.Map is not ColumnMap, "column_tables");
        StoredFields.Require(stored.Form != ProjectionForm.Ratio || pipeline.Kernel.Sigma is not null, "kernel");
        StoredFields.Require(Enum.IsDefined(stored.Form), "projection");
        var projection = new Projection(pipeline, stored.Form, stored.Eigenvalues, stored.TotalVariance, report);
        StoredFields.Require(projection.ExplainedVariance.All(double.IsFinite), "projection");
        return projection;
    }
}
