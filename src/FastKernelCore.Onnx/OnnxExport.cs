using System.Text.Json.Nodes;

namespace FastKernelCore.Onnx;

/// <summary>
/// Writes a model as an ONNX graph: standard operators of opset 17, in double precision, for any number of rows.
/// </summary>
/// <remarks>
/// The input is <c>features</c>. A classifier gives <c>label</c>, <c>class</c>, <c>scores</c> and <c>probabilities</c>; a
/// regressor
/// <c>prediction</c>; a projection <c>components</c>, <c>residual</c> and <c>novelty</c>; each only if the model has it. A graph
/// cannot refuse a row, so all give <c>valid</c>, which is false where the model would throw.
/// </remarks>
public static class OnnxExport
{
    /// <summary>Saves through a temporary file: an existing file is whole or wholly replaced. Allocates.</summary>
    /// <exception cref="NotSupportedException">The file would pass ONNX's limit of 2 GB.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">Writing in its folder is not allowed.</exception>
    public static void SaveOnnx(this Model model, string path) => AtomicFile.Write(path, Describe(model).Write);

    /// <summary>Writes to a stream, which stays open. Allocates.</summary>
    /// <inheritdoc cref="SaveOnnx(Model, string)" path="/exception"/>
    public static void SaveOnnx(this Model model, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Describe(model).Write(stream);
    }

    /// <summary>What the graph's input must hold, for people. The file has this text as its description. Allocates.</summary>
    /// <exception cref="ArgumentNullException">The model is null.</exception>
    public static string DescribeOnnxInput(this Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        List<string> lines = [$"The input 'features' holds doubles, rows x {model.Features}, unscaled and in this order:"];
        int next = 0;
        foreach (SchemaColumn column in model.Schema?.Columns.Where(column => column.Features > 0) ?? [])
        {
            string places = column.Features == 1 ? $"{next}" : $"{next} to {next + column.Features - 1}";
            lines.Add(column.Role == SchemaRole.Text
                ? $"  {places}: '{column.Name}', as 1 for the row's category and 0 for the others (all 0 for a new one): "
                    + string.Join(", ", column.Categories.Select(category => $"'{category}'"))
                : $"  {places}: '{column.Name}'"
                    + (column.Notation.Unit is { Length: > 0 } unit ? $", a number of '{unit}'" : ""));
            next += column.Features;
        }
        lines.Add(model.Schema is null
            ? "  that of the rows which the model was fitted on. Every value must be finite."
            : "Write a gap as NaN, in every place of its column; the graph treats it as the model does.");
        return string.Join('\n', lines);
    }

    internal static void RequireRoom(long bytes)
    {
        if (bytes >= int.MaxValue)
            throw new NotSupportedException("The ONNX file would pass the format's limit of 2 GB. Compress the model first.");
    }

    private static Message Describe(Model model)
    {
        string description = model.DescribeOnnxInput();
        var graph = new Graph();
        Tensor rows = graph.Input("features", model.Features);
        ScoringPipeline pipeline = model.Pipeline;
        if (model.Schema is { } schema && !pipeline.KnowsGaps)
        {
            Tensor means = graph.Vector([.. schema.Columns.SelectMany(column => column.Means.ToArray())]);
            rows = rows.IsNaN().Choose(means, rows);
        }

        // A fault is 0 for a sound row and NaN for any other. It is added again after each step that could lose a NaN.
        Tensor known = pipeline.KnowsGaps ? rows.IsNaN().Choose(graph.Scalar(0), rows) : rows;
        Tensor fault = (known * 0).Sum(1, keep: true);
        Tensor mapped = ExpansionGraph.Map(rows, pipeline.Map, isCompact: false) + fault;
        Tensor outputs =
            ExpansionGraph.Outputs(mapped, pipeline, relative: model is Projection { Form: ProjectionForm.Ratio });
        if (pipeline.Added.Length > 0)
            outputs += new ColumnGraph(rows, (ColumnMap)pipeline.Map, isCompact: false).SumOf(pipeline.Added);
        fault += (outputs * 0).Sum(1, keep: true);
        outputs += fault;
        if (model is Classifier classifier)
            AddClasses(classifier, outputs, fault);
        else if (model is Projection projection)
            AddComponents(projection, outputs, mapped);
        else
            AddPredictions((Regressor)model, outputs, fault);
        graph.Output("valid", fault.Sum(1).Apply("Equal", 0), type: ElementType.Boolean);

        Message file = Protos.Model(graph.Finish(model.GetType().Name), description, Metadata(model));
        RequireRoom(file.Length);
        return file;
    }

    private static void AddPredictions(Regressor model, Tensor outputs, Tensor fault)
    {
        Graph graph = outputs.Graph;
        Tensor predictions = outputs.Columns(0, model.Targets);
        if (model.Response is { } response)
        {
            predictions = (response.IsLog ? predictions.Apply("Exp") : predictions)
                .Apply("Max", graph.Vector(response.Limits.Row(0)))
                .Apply("Min", graph.Vector(response.Limits.Row(1)));
        }
        graph.Output("prediction", predictions + fault, model.Targets);
    }

    private static void AddClasses(Classifier model, Tensor outputs, Tensor fault)
    {
        (Graph graph, int count) = (outputs.Graph, model.Labels.Count);
        var classes = new ClassGraph(model, outputs);
        Tensor scores = classes.Scores(), best = classes.Best(scores);
        graph.Output("label", graph.Integers(model.Labels, count).Apply("Gather", best), type: ElementType.Int64);
        graph.Output("class", graph.Texts(model.ClassNames).Apply("Gather", best), type: ElementType.Text);
        graph.Output("scores", scores + fault, count);
        if (model.Safeguards.Calibration is { } calibration)
            graph.Output("probabilities", classes.Probabilities(calibration, scores) + fault, count);
    }

    private static void AddComponents(Projection model, Tensor outputs, Tensor mapped)
    {
        (Graph graph, int count) = (outputs.Graph, model.Components);
        Tensor components = outputs.Columns(0, count);
        graph.Output(
            "components", model.Form == ProjectionForm.Ratio ? components / outputs.Columns(count, 1) : components, count);
        if (!model.HasResidual)
            return;
        static Tensor AtLeastZero(Tensor value) => (value + value.Apply("Abs")) * 0.5;

        Tensor toMean = ExpansionGraph.Diagonal(mapped, model.Kernel) + outputs.Take(graph.Integers([count]));
        graph.Output("residual", AtLeastZero(toMean - components.Squared().Sum(1)));
        if (model.HasNovelty)
            graph.Output("novelty", AtLeastZero(toMean));
    }

    private static IEnumerable<(string, string)> Metadata(Model model)
    {
        static string Json(IEnumerable<string> texts) =>
            new JsonArray([.. texts.Select(text => JsonValue.Create(text))]).ToJsonString();

        if (model.Schema is { } schema)
        {
            yield return ("features", Json(schema.FeatureNames));
            yield return ("targets", Json(schema.Targets));
        }
        if (model is Classifier classifier)
            yield return ("classes", Json(classifier.ClassNames));
    }
}
