namespace FastKernelCore.Cli;

/// <summary>A class as an option names it.</summary>
internal static class ClassName
{
    /// <summary>Its place: as written, or else in another letter case or as the same number. −1 if absent.</summary>
    public static int Find(string name, IReadOnlyList<string> classes)
    {
        List<string> names = [.. classes];
        if (names.Contains(name))
            return names.IndexOf(name);
        double? number = Verb.ParseNumber(name);
        return names.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)
            || (number is not null && number == Verb.ParseNumber(other)));
    }
}
