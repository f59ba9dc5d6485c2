namespace FastKernelCore;

/// <summary>Merges the spellings of one category or class under the commonest.</summary>
internal static class SpellingMerger
{
    /// <summary>Even where letter case could matter, a spelling is a typo if another is this much commoner.</summary>
    public const int TypoRatio = 20;

    /// <summary>The values that remain, each with the count of all its spellings.</summary>
    /// <param name="heading">The file.</param>
    /// <param name="column">The column's place.</param>
    /// <param name="counts">The count of each text, in the order of first use.</param>
    /// <param name="warnings">Receives what was merged, and what was not.</param>
    public static Dictionary<string, long> Merge(
        Heading heading, int column, Dictionary<string, long> counts, List<string> warnings)
    {
        // A file that declares two spellings of one value means them to differ.
        string[] declared = heading.Declarations?[column]?.Categories ?? [];
        if (declared.DistinctBy(Loose).Count() < declared.Length)
            return counts;
        List<(string From, string To)> merged = [];
        Dictionary<string, long> plain = MergeGroups(counts, Groups(counts, text => Spelling.Plain(text)), merged);

        bool areCodes = plain.Keys.All(text => text.Count(char.IsLetter) <= 2);
        ILookup<bool, string[]> byIsOneValue =
            Groups(plain, Loose).ToLookup(group => !MayDiffer(group, areCodes) || AreTypos(group, plain));
        Dictionary<string, long> loose = MergeGroups(plain, byIsOneValue[true], merged);
        Report(heading.Describe(column), merged, byIsOneValue[false].FirstOrDefault(), warnings);
        return loose;
    }

    /// <summary>Says which spellings were merged, and which were kept apart.</summary>
    public static void Report(
        string column, List<(string From, string To)> merged, string[]? apart, List<string> warnings)
    {
        if (merged.Count > 0)
        {
            string kept = merged[^1].To;
            string examples = Wording.List([.. merged.Where(pair => pair.To == kept).Select(pair => pair.From)]);
            warnings.Add($"Merged {Wording.Count(merged.Count, "spelling")} in {column}, such as {examples} with "
                + $"{Wording.Quote(kept)}; DataOptions.KeepSpellings keeps them apart.");
        }
        if (apart is not null)
            warnings.Add($"Kept {Wording.List(apart)} apart in {column}, though they are written nearly alike.");
    }

    private static string Loose(string text) => Spelling.Loose(text);

    /// <summary>
    /// Letter case matters in a and A, in Co and CO, and in aaBB; digits do in the codes 01 and 1, or 1.1 and 1.10.
    /// </summary>
    private static bool MayDiffer(string[] spellings, bool areCodes)
    {
        if (Array.Exists(spellings, text => bool.TryParse(Spelling.Plain(text), out _)))
            return false;
        return areCodes || Array.Exists(spellings, text => text.Count(char.IsLetter) <= 1 || IsCamelCase(text));
    }

    private static bool IsCamelCase(string text) =>
        text.Zip(text.Skip(1)).Any(pair => char.IsLower(pair.First) && char.IsUpper(pair.Second));

    /// <summary>Whether all spellings but the commonest are rare beside it.</summary>
    private static bool AreTypos(string[] spellings, Dictionary<string, long> counts)
    {
        long commonest = spellings.Max(text => counts[text]);
        long others = spellings.Sum(text => counts[text]) - commonest;
        return TypoRatio * others <= commonest;
    }

    /// <summary>The texts that share their key with another.</summary>
    private static IEnumerable<string[]> Groups(Dictionary<string, long> counts, Func<string, string> key) =>
        counts.Keys.GroupBy(key).Select(group => group.ToArray()).Where(group => group.Length > 1);

    private static Dictionary<string, long> MergeGroups(
        Dictionary<string, long> counts, IEnumerable<string[]> groups, List<(string From, string To)> merged)
    {
        var result = new Dictionary<string, long>(counts, StringComparer.Ordinal);
        foreach (string[] group in groups)
        {
            string commonest = group.MaxBy(text => counts[text])!;
            foreach (string other in group.Where(text => text != commonest))
            {
                result[commonest] += counts[other];
                result.Remove(other);
                merged.Add((other, commonest));
            }
        }
        return result;
    }
}
