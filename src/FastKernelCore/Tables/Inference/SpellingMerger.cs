namespace FastKernelCore;

/// <summary>Merges the spellings of one category or class under the commonest.</summary>
internal static class SpellingMerger
{
    /// <summary>A spelling is a slip, even where letter case could mean something, if the other is this much commoner.</summary>
    public const int Rare = 20;

    /// <summary>The values that remain, each with the count of all its spellings.</summary>
    /// <param name="heading">The file.</param>
    /// <param name="column">The column's place.</param>
    /// <param name="counts">The count of each text, in the order of first use.</param>
    /// <param name="warnings">Receives what was merged, and what was not.</param>
    public static Dictionary<string, long> Merge(
        Heading heading, int column, Dictionary<string, long> counts, List<string> warnings)
    {
        if (heading.Declarations?[column]?.Categories is string[] declared
            && declared.DistinctBy(Loose).Count() < declared.Length)
        {
            return counts;
        }
        List<(string From, string To)> merged = [];
        Dictionary<string, long> plain = Merge(counts, text => Spelling.Plain(text), _ => true, merged);
        bool codes = plain.Keys.All(text => text.Count(char.IsLetter) <= 2);
        string[]? apart = null;
        Dictionary<string, long> loose = Merge(plain, Loose, group =>
        {
            long most = group.Max(text => plain[text]);
            bool slips = !MayDiffer(group, codes) || Rare * (group.Sum(text => plain[text]) - most) <= most;
            apart ??= slips ? null : group;
            return slips;
        }, merged);
        Report(heading.Describe(column), merged, apart, warnings);
        return loose;
    }

    /// <summary>Says which spellings were merged, and which were kept apart.</summary>
    public static void Report(
        string column, List<(string From, string To)> merged, string[]? apart, List<string> warnings)
    {
        if (merged is [.., var (_, winner)])
        {
            warnings.Add($"Merged {Wording.Count(merged.Count, "spelling")} in {column}, such as "
                + $"{Wording.List([.. merged.Where(pair => pair.To == winner).Select(pair => pair.From)])} with "
                + $"{Wording.Quote(winner)}; DataOptions.KeepSpellings keeps them apart.");
        }
        if (apart is not null)
            warnings.Add($"Kept {Wording.List(apart)} apart in {column}, though they are written nearly alike.");
    }

    private static string Loose(string text) => Spelling.Loose(text);

    /// <summary>
    /// Letter case matters in a and A, in Co and CO, and in aaBB; digits do in the codes 01 and 1, or 1.1 and 1.10.
    /// </summary>
    private static bool MayDiffer(string[] spellings, bool codes) =>
        !Array.Exists(spellings, text => bool.TryParse(Spelling.Plain(text), out _))
        && (codes || Array.Exists(spellings, text => text.Count(char.IsLetter) <= 1
            || text.Zip(text.Skip(1)).Any(pair => char.IsLower(pair.First) && char.IsUpper(pair.Second))));

    private static Dictionary<string, long> Merge(
        Dictionary<string, long> counts, Func<string, string> key, Func<string[], bool> agree, List<(string, string)> merged)
    {
        var result = new Dictionary<string, long>(counts, StringComparer.Ordinal);
        foreach (string[] group in counts.Keys.GroupBy(key).Select(group => group.ToArray()))
        {
            if (group.Length == 1 || !agree(group))
                continue;
            string winner = group.MaxBy(text => counts[text])!;
            foreach (string loser in group.Where(text => text != winner))
            {
                result[winner] += counts[loser];
                result.Remove(loser);
                merged.Add((loser, winner));
            }
        }
        return result;
    }
}
