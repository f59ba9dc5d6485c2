namespace FastKernelCore.Onnx;

/// <summary>What a graph's inputs must hold, for people.</summary>
internal static class InputDescription
{
    public static string Of(Model model, OnnxInput input)
    {
        List<string> lines = input == OnnxInput.Columns ? OfColumns(model.Schema!) : OfFeatures(model);
        if (model is Classifier classifier)
        {
            bool isPosition = classifier.Labels.SequenceEqual(Enumerable.Range(0, classifier.Labels.Count));
            string label = isPosition ? "the class's position, counted from 0" : "the class's label";
            string number = ClassGraph.Numbers(classifier) is null ? "" : " 'class_number' is the class as a number.";
            lines.Add($"The output 'label' is {label}, and 'class' is its name.{number}");
        }
        return string.Join('\n', lines);
    }

    private static List<string> OfColumns(Schema schema) =>
    [
        "Each column is an input with one value for each row: strings for text, and doubles otherwise.",
        .. schema.Inputs.Select(column => $"  '{column.Name}': {ExportedColumn.Describe(column, Quoted)}"),
        "Write a gap as NaN, or as empty text. An output that has a column's name gets a final underscore.",
    ];

    private static List<string> OfFeatures(Model model)
    {
        List<string> lines =
            [$"The input 'features' holds doubles, rows x {model.Features}, unscaled and in this order:"];
        if (model.Schema is not { } schema)
        {
            string rule = model.Pipeline.KnowsGaps ? "NaN is a gap." : "Every value must be finite.";
            return [.. lines, $"  that of the rows which the model was fitted on. {rule}"];
        }
        foreach ((int input, SchemaColumn column) in schema.Inputs.Index())
        {
            int first = schema.FirstFeatureOf(input);
            string places = column.Features == 1 ? $"{first}" : $"{first} to {first + column.Features - 1}";
            lines.Add($"  {places}: '{column.Name}'{Meaning(column)}");
        }
        return [.. lines, "Write a gap as NaN, in every place of its column; the graph treats it as the model does."];
    }

    private static string Meaning(SchemaColumn column)
    {
        if (column.Role != SchemaRole.Text)
        {
            bool isPlain = column.Notation is { Unit: "", Time: TimeNotation.None };
            return isPlain ? "" : $", {ExportedColumn.Describe(column, Quoted)}";
        }
        string categories = ", as 1 for the row's category and 0 for the others (all 0 for a new one): "
            + string.Join(", ", column.Categories.Select(Quoted));
        return column.Notation.Merged
            ? $"{categories}. Training merged other spellings into these, such as another letter case: do the same, "
                + "or export by column."
            : categories;
    }

    private static string Quoted(string text) => $"'{text}'";
}
