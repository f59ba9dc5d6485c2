using System.Text.Json.Nodes;
using FastKernelCore.Onnx;

namespace FastKernelCore.Cli;

internal sealed class ExportCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<string> _output;
    private readonly Option<bool> _columns, _json;

    public ExportCommand()
        : base("export", "Write a model as an ONNX graph or as C source, and say what its input must hold.",
            "fkc export model.fkc -o model.onnx", "fkc export model.fkc -o model.onnx --columns",
            "fkc export model.fkc -o model.c")
    {
        _model = File("MODEL", "A model file.");
        _output = Output("FILE", "The ONNX file to write; or NAME.c, which gets NAME.h beside it.", required: true);
        _columns = Flag("--columns", "Give the graph one named input for each column, with text as strings.");
        _json = Json();
    }

    public override void Run(Call call)
    {
        string path = call.Get(_output)!;
        bool isC = CSource.IsSourcePath(path);
        call.RefuseIf(isC, "applies only to ONNX; C always takes one value for each column", _columns);
        var output = new OutputFile(path, call.Get(_model));
        Model model = ModelArgument.Load(call.Get(_model));
        var facts = new Facts();
        string description = isC ? WriteC(call, model, output, facts) : WriteOnnx(call, model, output, facts);
        if (!call.Has(_json))
        {
            call.Terminal.Output.WriteLine(description);
            return;
        }
        facts.Add("columns", model.Schema is null ? null : new JsonArray([.. model.Schema.Inputs.Select(Describe)]))
            .Add("classes", model is Classifier classifier ? Facts.List(classifier.ClassNames) : null)
            .Add("targets", model.Schema is null ? null : Facts.List(model.Schema.Targets))
            .Add("description", description)
            .Print(call.Terminal, json: true);
    }

    private static JsonNode Describe(SchemaColumn column) => new JsonObject
    {
        ["name"] = column.Name,
        ["kind"] = ExportedColumn.Kind(column),
        ["categories"] = column.Role == SchemaRole.Text ? Facts.List(column.Categories) : null,
    };

    private string WriteC(Call call, Model model, OutputFile output, Facts facts)
    {
        string path = call.Get(_output)!;
        string headerPath = Path.ChangeExtension(path, ".h");
        var header = new OutputFile(headerPath, call.Get(_model), path);
        var source = new CSource(model, Path.GetFileNameWithoutExtension(path));
        output.WriteText(code =>
        {
            code.Write(source.Code);
            header.WriteText(text => text.Write(source.Header), call.Cancellation);
        }, CancellationToken.None);
        facts.Add("format", "c")
            .Add("files", Facts.List([path, headerPath]))
            .Add("functions", Facts.List([$"{source.Name}_predict", $"{source.Name}_level"]));
        return source.Header.TrimEnd();
    }

    private string WriteOnnx(Call call, Model model, OutputFile output, Facts facts)
    {
        OnnxInput input = call.Has(_columns) ? OnnxInput.Columns : OnnxInput.Features;
        (Message file, IReadOnlyList<string> outputs) = OnnxExport.Describe(model, input);
        output.Write(file.Write, call.Cancellation);
        facts.Add("format", "onnx")
            .Add("files", Facts.List([call.Get(_output)!]))
            .Add("inputs", Facts.List(
                input == OnnxInput.Columns ? model.Schema!.Inputs.Select(column => column.Name) : ["features"]))
            .Add("outputs", Facts.List(outputs));
        return model.DescribeOnnxInput(input);
    }
}
