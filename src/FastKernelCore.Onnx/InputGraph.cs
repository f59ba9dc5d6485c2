namespace FastKernelCore.Onnx;

/// <summary>A graph's inputs, and the nodes that make rows of them which the model's map can take.</summary>
internal static class InputGraph
{
    /// <summary>Stands for a text that is not in a table. No level has this number.</summary>
    private const double Absent = -2;

    /// <summary>Gaps are filled, unless the model knows them.</summary>
    public static (Tensor Rows, bool IsCompact) Rows(Graph graph, Model model, OnnxInput input)
    {
        if (input == OnnxInput.Features)
            return (Filled(graph.Input("features", ElementType.Double, model.Features), model), false);
        Schema schema = model.Schema!;
        Tensor[] columns = [.. schema.Inputs.Select(column => Values(graph, column).WithAxis(1))];
        Tensor compact = graph.Node("Concat", columns, Protos.Attribute("axis", 1));
        return model.Pipeline.Map is ColumnMap { KnowsGaps: true } map && map.HasInputsOf(schema)
            ? (compact, true)
            : (Filled(Widened(compact, schema), model), false);
    }

    private static Tensor Filled(Tensor rows, Model model) => model.Schema is null || model.Pipeline.KnowsGaps
        ? rows
        : rows.IsNaN().Choose(rows.Graph.Vector(new WideFeatures(model.Schema).Means), rows);

    private static Tensor Widened(Tensor compact, Schema schema)
    {
        Graph graph = compact.Graph;
        var features = new WideFeatures(schema);
        Tensor values = compact.Take(graph.Integers(features.Inputs, schema.Features));
        Tensor levels = graph.Vector([.. features.Levels.Select(level => (double)level)]);
        return levels.Apply("Less", 0).Apply("Or", values.IsNaN())
            .Choose(values, values.Apply("Equal", levels).AsNumbers());
    }

    private static Tensor Values(Graph graph, SchemaColumn column)
    {
        if (column.Role == SchemaRole.Text)
            return Levels(graph.Input(column.Name, ElementType.Text), new Vocabulary(column));
        Tensor values = graph.Input(column.Name, ElementType.Double);
        foreach (double mark in ExportedColumn.NumericMarks(column))
            values = values.Apply("Equal", mark).Choose(graph.Scalar(double.NaN), values);
        return values;
    }

    private static Tensor Levels(Tensor texts, Vocabulary vocabulary)
    {
        // The normalizer refuses an empty batch, so it gets one more text. The locale C exists on every machine.
        Graph graph = texts.Graph;
        Tensor padded = graph.Node("Concat", [texts, graph.Texts(["x"])], Protos.Attribute("axis", 0));
        Tensor capitals = graph.Node(
            "StringNormalizer", [padded], Protos.Attribute("case_change_action", "UPPER"),
            Protos.Attribute("is_case_sensitive", 1), Protos.Attribute("locale", "C"));
        Tensor levels = Lookup(capitals, vocabulary.InCapitals, vocabulary.Unknown)
            .Apply("Slice", graph.Integers([0], 1), graph.Integers([-1], 1));
        if (vocabulary.AsWritten.Count == 0)
            return levels;
        Tensor asWritten = Lookup(texts, vocabulary.AsWritten, Absent);
        return asWritten.Apply("Equal", Absent).Choose(levels, asWritten);
    }

    /// <summary>Through floats, which hold every level's number exactly.</summary>
    private static Tensor Lookup(Tensor texts, Dictionary<string, double> values, double otherwise) => texts.Graph.Node(
        Protos.LabelEncoder, [texts], Protos.Attribute("keys_strings", values.Keys),
        Protos.Attribute("values_floats", values.Values.Select(value => (float)value)),
        Protos.FloatAttribute("default_float", (float)otherwise)).AsNumbers();
}
