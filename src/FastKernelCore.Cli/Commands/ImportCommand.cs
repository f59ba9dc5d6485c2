namespace FastKernelCore.Cli;

internal sealed class ImportCommand : Verb
{
    private readonly Argument<string> _source;
    private readonly Option<string> _output, _range;
    private readonly Option<int?> _features;
    private readonly Option<bool> _json;

    public ImportCommand()
        : base("import", "Turn a model of LIBSVM's svm-train into one that gives the same answers here.",
            "fkc import svm.model -o model.fkc", "fkc import svm.model --range svm.range -o model.fkc")
    {
        _source = File("LIBSVM_MODEL", "What svm-train wrote.");
        _output = Output("MODEL", "The model file to write.", required: true);
        _range = Text("--range", "FILE", "What svm-scale -s wrote. The model then takes unscaled rows.");
        _features = Whole("--features", "N", "The features in a row. Default: up to the highest index in the files.");
        _json = Json();
    }

    public override void Run(Call call)
    {
        string source = call.Get(_source);
        string? range = call.Get(_range);
        if (source == "-" || range == "-")
            throw new UsageException("LIBSVM_MODEL and --range must be files, not standard input.");
        if (Array.Find([source, range], Directory.Exists) is string folder)
            throw new IOException($"'{folder}' is a folder, not a file.");
        var output = new OutputFile(call.Get(_output)!, source, range);
        Model model = LibSvm.Import(source, range, call.Get(_features));
        output.Write(model.Save, call.Cancellation);
        ModelFacts.Of(model).Print(call.Terminal, call.Has(_json));
    }
}
