namespace FastKernelCore;

/// <summary>Names that people give to a column of ids or row numbers.</summary>
internal static class IdNames
{
    private static readonly string[] WholeNames = ["index", "idx", "no", "no.", "nr", "nr.", "row", "rownames"];

    private static readonly string[] Nouns =
        ["row", "record", "serial", "case", "sample", "customer", "user", "patient", "subject", "order"];

    private static readonly string[] Endings = ["id", "no", "no.", "nr", "num", "number"];

    public static bool Matches(string name) =>
        EndsInCamelCaseId(name)
        || name.Split(' ', '_', '.', '-').Any(word => word is "id" or "Id" or "ID")
        || WholeNames.Contains(name, StringComparer.OrdinalIgnoreCase)
        || Nouns.Any(noun => IsNumberOf(noun, name));

    /// <summary>orderId or orderID, but not PAID.</summary>
    private static bool EndsInCamelCaseId(string name) =>
        name is [.., (>= 'a' and <= 'z') or (>= '0' and <= '9'), 'I', 'd' or 'D'];

    /// <summary>Row No., case_number or userid.</summary>
    private static bool IsNumberOf(string noun, string name)
    {
        if (!name.StartsWith(noun, StringComparison.OrdinalIgnoreCase))
            return false;
        string ending = name.AsSpan(noun.Length).SkipOne(" _.").ToString();
        return Endings.Contains(ending, StringComparer.OrdinalIgnoreCase);
    }
}
