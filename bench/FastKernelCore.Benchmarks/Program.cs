using System.CommandLine;
using FastKernelCore.Benchmarks;

try
{
    if (args is [] || (args[0].StartsWith('-') && args[0] is not ("--help" or "-h")))
        return SuiteCommand.Run(args);
    ParseResult parsed = Commands.For(args[0]).Parse(args);
    int code = parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    return parsed.Errors.Count > 0 ? 2 : code;
}
catch (Exception exception) when (exception is BenchException or IOException or FastKernelCore.Data.BadDataException)
{
    Console.Error.WriteLine($"bench: {exception.Message}");
    return 2;
}
