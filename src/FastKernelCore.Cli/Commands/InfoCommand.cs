using System.Reflection;
using System.Runtime.InteropServices;

namespace FastKernelCore.Cli;

internal sealed class InfoCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<bool> _json;

    public InfoCommand()
        : base("info", "Describe a model, or the vectors and LAPACK in use.", "fkc info", "fkc info model.fkc --json")
    {
        _model = File("MODEL", "A model file.", optional: true);
        _json = Json();
    }

    public override void Run(Call call)
    {
        if (call.Get(_model) is "")
        {
            Machine().Print(call.Terminal, call.Has(_json));
            return;
        }
        Model model = ModelArgument.Load(call.Get(_model));
        ModelFacts.Of(model).Print(call.Terminal, call.Has(_json));
        if (call.Has(_json))
            return;
        foreach (string note in model.Report.Notes)
            call.Terminal.Output.WriteLine($"note: {Terminal.Printable(FlagNames.Translate(note))}");
        foreach (ModelWarning warning in model.Report.Warnings)
            call.Terminal.Output.WriteLine($"warning: {Terminal.Printable(FlagNames.Translate(warning.Message))}");
    }

    private static string? Version() =>
        typeof(Model).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    private static Facts Machine() => new Facts()
        .Add("version", Version())
        .Add("runtime", $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}")
        .Add("cores", Environment.ProcessorCount)
        .Add("vectorBits", Platform.VectorBits)
        .Add("lapack", Platform.Lapack)
        .AddDetail("nativeLapack", Platform.HasNativeLapack)
        .Add("advice", Platform.LapackAdvice);
}
