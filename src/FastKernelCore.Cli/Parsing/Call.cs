namespace FastKernelCore.Cli;

/// <summary>One run of a command: its arguments, and where it reads and prints.</summary>
internal sealed record Call(ParseResult Parsed, Terminal Terminal, CancellationToken Cancellation)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public string Get(Argument<string> argument) => Parsed.GetValue(argument) ?? "";

    public bool Has(Option option) => Parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses each of <paramref name="options"/> that was given, if they do not apply.</summary>
    /// <param name="condition">Whether they are out of place.</param>
    /// <param name="reason">Follows the option's name in the message.</param>
    /// <param name="options">The options in question.</param>
    public void RefuseIf(bool condition, string reason, params Option[] options)
    {
        if (condition && Array.Find(options, Has) is Option given)
            throw new UsageException($"{given.Name} {reason}.");
    }

    /// <summary>The same for options that never apply to the command.</summary>
    public void Refuse(string reason, params Option[] options) => RefuseIf(true, reason, options);

    public void AtMostOne(params Option[] options)
    {
        if (Array.FindAll(options, Has) is [Option first, Option second, ..])
            throw new UsageException($"Give {first.Name} or {second.Name}, not both.");
    }
}
