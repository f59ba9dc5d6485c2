namespace FastKernelCore;

/// <summary>Counts what a pass had to mend or drop, for the warnings.</summary>
internal sealed class Tally
{
    private readonly Dictionary<string, long> _missing = [];
    private readonly Dictionary<string, Sighting> _unseen = [];

    public long WithoutTarget { get; set; }

    public long Incomplete { get; set; }

    /// <summary>The first mark for a missing target that could as well be a class.</summary>
    public string? TargetMark { get; set; }

    /// <summary>What the first open-ended value, such as &gt;20, was read as.</summary>
    public string? OpenEndedWarning { get; set; }

    /// <summary>The first column of percentages that had a plain number.</summary>
    public string? WithoutPercentSign { get; set; }

    public void AddMissing(string column, long count) => _missing[column] = _missing.GetValueOrDefault(column) + count;

    /// <summary>Counts the cells of a column whose category training never saw.</summary>
    public void AddUnseen(string column, Sighting cells) =>
        _unseen[column] = _unseen.TryGetValue(column, out Sighting first)
            ? first with { Count = first.Count + cells.Count }
            : cells;

    public void Report(List<string> warnings, Heading heading)
    {
        if (WithoutPercentSign is not null)
        {
            warnings.Add(
                $"The model knows {WithoutPercentSign} in %, so a plain 12 there was read as 12%, and 0.12 as 0.12%.");
        }
        if (OpenEndedWarning is not null)
            warnings.Add(OpenEndedWarning);
        if (WithoutTarget > 0)
            warnings.Add($"Dropped {Wording.Count(WithoutTarget, "row")} without a target.");
        if (Incomplete > 0)
            warnings.Add($"Dropped {Wording.Count(Incomplete, "row")} with a missing value.");
        if (_missing.Count > 0)
        {
            warnings.Add($"Filled {Wording.Count(_missing.Values.Sum(), "missing value")} in "
                + $"{Wording.List(_missing.Keys)} with the training mean; see DataOptions.Missing = Mean|Drop|Refuse.");
        }
        foreach ((string column, (long count, long line, string example)) in _unseen)
        {
            warnings.Add($"Column {Wording.Quote(column)} has a category never seen in training in "
                + $"{Wording.Count(count, "row")}, first {Wording.Quote(example)} on {heading.Mention(line)}; "
                + "it counts as none of the known ones.");
        }
    }
}
