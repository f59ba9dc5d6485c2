using System.Text.Json.Nodes;

namespace FastKernelCore.Onnx;

/// <summary>
/// Writes a model as an ONNX graph: standard operators of opset 17, in double precision, for any number of rows.
/// </summary>
/// <remarks>
/// The input is <c>features</c>, or one for each column. A classifier gives <c>label</c>, <c>class</c>, <c>scores</c>,
/// <c>probabilities</c> and <c>class_number</c>; a regressor <c>prediction</c>; a projection <c>components</c>,
/// <c>residual</c> and <c>novelty</c>; each only if the model has it. A graph cannot refuse a row, so all give
/// <c>valid</c>, which is false where the model would throw.
/// </remarks>
public static class OnnxExport
{
    /// <summary>Saves through a temporary file: an existing file is whole or wholly replaced. Allocates.</summary>
    /// <exception cref="NotSupportedException">The file would pass ONNX's limit of 2 GB.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">Writing in its folder is not allowed.</exception>
    public static void SaveOnnx(this Model model, string path) => model.SaveOnnx(path, OnnxInput.Features);

    /// <summary>Writes to a stream, which stays open. Allocates.</summary>
    /// <inheritdoc cref="SaveOnnx(Model, string)" path="/exception"/>
    public static void SaveOnnx(this Model model, Stream stream) => model.SaveOnnx(stream, OnnxInput.Features);

    /// <summary>Saves a graph with the given form of input. One by column needs a model with a schema.</summary>
    /// <inheritdoc cref="SaveOnnx(Model, string)" path="/exception"/>
    public static void SaveOnnx(this Model model, string path, OnnxInput input) =>
        AtomicFile.Write(path, Describe(model, input).File.Write);

    /// <inheritdoc cref="SaveOnnx(Model, string, OnnxInput)"/>
    public static void SaveOnnx(this Model model, Stream stream, OnnxInput input)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Describe(model, input).File.Write(stream);
    }

    /// <summary>
    /// What the graph's input must hold, for people. The file has this text as its description. Allocates.
    /// </summary>
    /// <exception cref="ArgumentNullException">The model is null.</exception>
    public static string DescribeOnnxInput(this Model model) => model.DescribeOnnxInput(OnnxInput.Features);

    /// <inheritdoc cref="DescribeOnnxInput(Model)"/>
    /// <exception cref="NotSupportedException">The input is by column, and the model has no schema.</exception>
    public static string DescribeOnnxInput(this Model model, OnnxInput input)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (!Enum.IsDefined(input))
            throw new ArgumentOutOfRangeException(nameof(input), $"There is no form of input {input}.");
        if (input == OnnxInput.Columns && model.Schema is null)
            throw new NotSupportedException("The model was fitted on plain rows, so it has no columns to export by.");
        return InputDescription.Of(model, input);
    }

    internal static void RequireRoom(long bytes)
    {
        if (bytes >= int.MaxValue)
        {
            throw new NotSupportedException(
                "The ONNX file would pass the format's limit of 2 GB. Compress the model first.");
        }
    }

    /// <summary>The file, and the names of its outputs.</summary>
    internal static (Message File, IReadOnlyList<string> Outputs) Describe(Model model, OnnxInput input)
    {
        string description = model.DescribeOnnxInput(input);
        var graph = new Graph(input == OnnxInput.Columns ? model.Schema!.Inputs.Select(column => column.Name) : []);
        (Tensor rows, bool isCompact) = InputGraph.Rows(graph, model, input);
        ScoringPipeline pipeline = model.Pipeline;

        // A fault is 0 for a sound row and NaN for any other. It is added again after each step that could lose a NaN.
        Tensor known = pipeline.KnowsGaps ? rows.IsNaN().Choose(graph.Scalar(0), rows) : rows;
        Tensor fault = (known * 0).Sum(1, keep: true);
        Tensor mapped = ExpansionGraph.Map(rows, pipeline.Map, isCompact) + fault;
        Tensor outputs =
            ExpansionGraph.Outputs(mapped, pipeline, relative: model is Projection { Form: ProjectionForm.Ratio });
        if (pipeline.Added.Length > 0)
            outputs += new ColumnGraph(rows, (ColumnMap)pipeline.Map, isCompact).SumOf(pipeline.Added);
        fault += (outputs * 0).Sum(1, keep: true);
        outputs += fault;
        Tensor? best = null;
        if (model is Classifier classifier)
            best = AddClasses(classifier, outputs, fault);
        else if (model is Projection projection)
            AddComponents(projection, outputs, mapped);
        else
            AddPredictions((Regressor)model, outputs, fault);
        graph.Output("valid", fault.Sum(1).Apply("Equal", 0), type: ElementType.Boolean);

        // Last, so that the outputs of earlier releases keep their places.
        if (best is not null && ClassGraph.Numbers((Classifier)model) is { } numbers)
            graph.Output("class_number", graph.Vector(numbers).At(best) + fault.Sum(1));

        Message file = Protos.Model(
            graph.Finish(model.GetType().Name), description, Metadata(model, input), graph.LooksUpText);
        RequireRoom(file.Length);
        return (file, graph.OutputNames);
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

    /// <summary>Returns the place of each row's class.</summary>
    private static Tensor AddClasses(Classifier model, Tensor outputs, Tensor fault)
    {
        Graph graph = outputs.Graph;
        int count = model.Labels.Count;
        var classes = new ClassGraph(model, outputs);
        Tensor scores = classes.Scores();
        Tensor best = classes.Best(scores);
        graph.Output("label", graph.Integers(model.Labels, count).Apply("Gather", best), type: ElementType.Int64);
        graph.Output("class", graph.Texts(model.ClassNames).Apply("Gather", best), type: ElementType.Text);
        graph.Output("scores", scores + fault, count);
        if (model.Safeguards.Calibration is { } calibration)
            graph.Output("probabilities", classes.Probabilities(calibration, scores) + fault, count);
        return best;
    }

    private static void AddComponents(Projection model, Tensor outputs, Tensor mapped)
    {
        Graph graph = outputs.Graph;
        int count = model.Components;
        Tensor components = outputs.Columns(0, count);
        if (model.Form == ProjectionForm.Ratio)
            components /= outputs.Columns(count, 1);
        graph.Output("components", components, count);
        if (!model.HasResidual)
            return;
        static Tensor AtLeastZero(Tensor value) => (value + value.Apply("Abs")) * 0.5;

        Tensor toMean = ExpansionGraph.Diagonal(mapped, model.Kernel) + outputs.Take(graph.Integers([count]));
        graph.Output("residual", AtLeastZero(toMean - components.Squared().Sum(1)));
        if (model.HasNovelty)
            graph.Output("novelty", AtLeastZero(toMean));
    }

    private static IEnumerable<(string, string)> Metadata(Model model, OnnxInput input)
    {
        static string Json(IEnumerable<string> texts) =>
            new JsonArray([.. texts.Select(text => JsonValue.Create(text))]).ToJsonString();

        if (model.Schema is { } schema)
        {
            yield return input == OnnxInput.Columns
                ? ("columns", Json(schema.Inputs.Select(column => column.Name)))
                : ("features", Json(schema.FeatureNames));
            yield return ("targets", Json(schema.Targets));
        }
        if (model is Classifier classifier)
            yield return ("classes", Json(classifier.ClassNames));
    }
}
