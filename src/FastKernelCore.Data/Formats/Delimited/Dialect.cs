namespace FastKernelCore.Data;

/// <summary>How a delimited file is written.</summary>
/// <param name="Delimiter">A space stands for any run of spaces and tabs.</param>
internal sealed record Dialect(char Delimiter)
{
    /// <summary>Null if the first rows show no decimal mark. Then either is taken where it is unambiguous.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether the other mark is known to group thousands, so that 1,234 is not ambiguous.</summary>
    public bool Grouped { get; init; }

    /// <summary>
    /// Whether the first rows prove the mark and never the other, so that 1,234 is read as grouped, with a warning.
    /// </summary>
    public bool MarkIsProved { get; init; }

    /// <summary>Whether single quotes around a field are taken off too.</summary>
    public bool SingleQuotes { get; init; }

    /// <summary>The line of the first row.</summary>
    public long FirstLine { get; init; }

    /// <summary>The fields in a row; 0 while that is being found out, and then every line is a row.</summary>
    public int Width { get; init; }

    public string DelimiterName => Delimiter switch { ' ' => "spaces", '\t' => "tabs", _ => $"'{Delimiter}'" };
}
