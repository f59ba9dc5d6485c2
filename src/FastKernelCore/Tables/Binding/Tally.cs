namespace FastKernelCore;

/// <summary>Counts what a pass had to mend or drop, for the warnings.</summary>
internal sealed class Tally
{
    private readonly Dictionary<string, long> _missing = [];
    private readonly Dictionary<string, (long Count, long Line, string Example)> _unseen = [];

    public long WithoutTarget { get; set; }

    public long Incomplete { get; set; }

    /// <summary>The first mark for a missing target that could as well be a class.</summary>
    public string? TargetMark { get; set; }

    /// <summary>What the first open-ended value, such as &gt;20, was read as.</summary>
    public string? OpenEnded { get; set; }

    /// <summary>The first column of percentages that had a plain number.</summary>
    public string? WithoutPercentSign { get; set; }

    public void AddMissing(string column, long count) => _missing[column] = _missing.GetValueOrDefault(column) + count;

    public void AddUnseen(string column, long line, string category, int count) => _unseen[column] =
        _unseen.TryGetValue(column, out var first)
            ? first with { Count = first.Count + count }
            : (count, line, category);

    public void Report(List<string> warnings, Heading heading)
    {
        if (WithoutPercentSign is not null)
            warnings.Add($"The model knows {WithoutPercentSign} in %, so a plain 12 there was read as 12%, and 0.12 as 0.12%.");
        if (OpenEnded is not null)
            warnings.Add(OpenEnded);
        if (WithoutTarget > 0)
            warnings.Add($"Dropped {Wording.Count(WithoutTarget, "row")} without a target.");
        if (Incomplete > 0)
            warnings.Add($"Dropped {Wording.Count(Incomplete, "row")} with a missing value.");
        if (_missing.Count > 0)
        {
            warnings.Add($"Filled {Wording.Count(_missing.Values.Sum(), "missing value")} in "
                + $"{Wording.List(_missing.Keys)} with the training mean; see DataOptions.Missing = Mean|Drop|Refuse.");
        }
        foreach ((string column, var (count, line, example)) in _unseen)
        {
            warnings.Add($"Column {Wording.Quote(column)} has a category never seen in training in "
                + $"{Wording.Count(count, "row")}, first {Wording.Quote(example)} on {heading.Mention(line)}; "
                + "it counts as none of the known ones.");
        }
    }
}
