using FastKernelCore.Onnx;

namespace FastKernelCore.Cli;

internal sealed class ExportCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<string> _output;

    public ExportCommand()
        : base("export", "Write a model as an ONNX graph, and say what its input must hold.",
            "fkc export model.fkc -o model.onnx")
    {
        _model = File("MODEL", "A model file.");
        _output = Output("FILE", "The ONNX file to write.", required: true);
    }

    public override void Run(Call call)
    {
        var output = new OutputFile(call.Get(_output)!, call.Get(_model));
        Model model = ModelArgument.Load(call.Get(_model));
        output.Write(model.SaveOnnx, call.Cancellation);
        call.Terminal.Output.WriteLine(model.DescribeOnnxInput());
    }
}
