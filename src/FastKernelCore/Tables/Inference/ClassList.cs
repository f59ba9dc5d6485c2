namespace FastKernelCore;

/// <summary>
/// Makes the classes of a target from its labels: numbers in ascending order, then text in ordinal order.
/// </summary>
internal static class ClassList
{
    /// <summary>The labels of each value, in the order of first use; and then each word alone.</summary>
    public static string[][] ByValue(IEnumerable<string> labels)
    {
        ILookup<(double Value, string Digits)?, string> groups = labels.ToLookup(LabelMap.KeyOf);
        IEnumerable<string[]> numbers = groups.Where(group => group.Key is not null)
            .OrderBy(group => group.Key!.Value.Value)
            .ThenBy(group => group.Key!.Value.Digits, StringComparer.Ordinal)
            .Select(group => group.ToArray());
        return [.. numbers, .. groups[null].Order(StringComparer.Ordinal).Select(word => (string[])[word])];
    }

    /// <summary>Labels of one value are one class, named as it was first typed, unless they are codes.</summary>
    public static string[] Of(
        Heading heading, int column, ColumnProfile profile, bool keepSpellings, List<string> warnings)
    {
        Dictionary<string, long> counts = profile.Values!;
        string[][] groups = ByValue(counts.Keys);
        if (keepSpellings)
            return [.. groups.SelectMany(group => group)];
        bool isDeclared = heading.Declarations?[column] is { IsText: true } or { Categories: not null };
        bool hasWords = profile.Words.Count > 0;
        if (hasWords)
        {
            Dictionary<string, long> firsts = groups.ToDictionary(group => group[0], group => counts[group[0]]);
            Dictionary<string, long> kept = SpellingMerger.Merge(heading, column, firsts, warnings);
            groups = Array.FindAll(groups, group => kept.ContainsKey(group[0]));
        }
        List<string> classes = [];
        List<(string From, string To)> merged = [];
        string[]? keptApart = null;
        foreach (string[] group in groups)
        {
            bool areCodes = group.Length > 1 && (isDeclared || (hasWords && AreCodes(group, counts)));
            if (areCodes)
            {
                classes.AddRange(group);
                keptApart ??= group;
            }
            else
            {
                classes.Add(group[0]);
                merged.AddRange(group.Skip(1).Select(label => (label, group[0])));
            }
        }
        SpellingMerger.Report(heading.Describe(column), merged, keptApart, warnings);
        return [.. classes];
    }

    /// <summary>Beside V58, 250.0 and 250.00 are two diagnoses, unless one is so rare as to be a typo.</summary>
    private static bool AreCodes(string[] labels, Dictionary<string, long> counts) =>
        Array.TrueForAll(labels, label => label.Contains('.'))
        && SpellingMerger.TypoRatio * labels.Min(label => counts[label]) > labels.Max(label => counts[label]);
}
