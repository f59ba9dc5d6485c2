using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text.RegularExpressions;

namespace FastKernelCore.Cli;

/// <summary>Finds the command, runs it, and turns a failure into a message and an exit code.</summary>
internal static partial class Tool
{
    public const int Done = 0, Failed = 1, BadUsage = 2, Stopped = 130;

    private static readonly VerbMaker[] Verbs =
    [
        new("train", () => new TrainCommand()),
        new("reduce", () => new ReduceCommand()),
        new("predict", () => new PredictCommand()),
        new("transform", () => new TransformCommand()),
        new("evaluate", () => new EvaluateCommand()),
        new("compress", () => new CompressCommand()),
        new("import", () => new ImportCommand()),
        new("export", () => new ExportCommand()),
        new("compare", () => new CompareCommand()),
        new("info", () => new InfoCommand()),
        new("bench", () => new BenchCommand()),
    ];

    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        // A name that starts with @ is a file like any other, and no list of arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = Root(args.FirstOrDefault()).Parse(args is [] ? ["--help"] : args, configuration);
        var verb = parsed.CommandResult.Command as Verb;
        try
        {
            string[] errors = [.. parsed.Errors.Select(error => error.Message).Distinct()];
            if (errors.Length > 0)
                throw new UsageException(string.Join(' ', errors.Take(2)));
            if (verb is not null && parsed.Action is null)
                verb.Run(new Call(parsed, terminal, cancellation));
            else
                parsed.Invoke(new() { Output = terminal.Output, ProcessTerminationTimeout = null });
            terminal.Output.Flush();
            return args is [] ? BadUsage : Done;
        }
        catch (Exception thrown) when (Cause(thrown) is OperationCanceledException)
        {
            return Stopped;
        }
        catch (UsageException error)
        {
            terminal.Say($"fkc: {error.Message}");
            terminal.Say($"See 'fkc {(verb is null ? "" : verb.Name + " ")}--help'.");
            return BadUsage;
        }
        catch (Exception thrown) when (Explain(Cause(thrown)) is string message)
        {
            terminal.Say($"fkc: {message}");
            return Failed;
        }
    }

    /// <summary>With one verb alone if it is named, since compiling the others would lengthen every start.</summary>
    public static RootCommand Root(string? verb = null)
    {
        var root = new RootCommand("Fast kernel PCA and least-squares support vector machines.");
        VerbMaker[] named = Array.FindAll(Verbs, maker => maker.Name == verb);
        foreach (VerbMaker maker in named is [] ? Verbs : named)
            root.Add(maker.Make());
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    private static Exception Cause(Exception error) => error is AggregateException { InnerException: { } inner }
        ? Cause(inner)
        : error;

    /// <summary>
    /// The message for a fault of the data or the machine. Anything else is a bug, and keeps its stack trace.
    /// </summary>
    public static string? Explain(Exception error) => error switch
    {
        FileNotFoundException { FileName: string name } => $"There is no file '{name}'.",
        ArgumentException => ParameterName().Replace(error.Message, ""),
        BadDataException or InvalidDataException or IOException or UnauthorizedAccessException or ArithmeticException
            or InsufficientMemoryException or NotSupportedException => error.Message,
        OutOfMemoryException => "The memory ran out.",
        _ => null,
    };

    [GeneratedRegex(@" \(Parameter '[^']*'\)")]
    private static partial Regex ParameterName();

    private sealed record VerbMaker(string Name, Func<Verb> Make);

    private sealed class HelpWithExamples(HelpAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            help.Invoke(parseResult);
            Command command = parseResult.CommandResult.Command;
            IEnumerable<string> examples =
                (command as Verb)?.Examples ?? command.Subcommands.Cast<Verb>().Select(v => v.Examples[0]);
            parseResult.InvocationConfiguration.Output.WriteLine($"Examples:\n  {string.Join("\n  ", examples)}");
            return Done;
        }
    }
}
