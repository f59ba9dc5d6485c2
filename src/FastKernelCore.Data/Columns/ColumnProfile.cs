using System.Runtime.InteropServices;

namespace FastKernelCore.Data;

/// <summary>What a scan has seen in one column besides the sums of its numbers.</summary>
internal sealed class ColumnProfile(int mostValues)
{
    private const int SampledWords = 50;

    /// <summary>The profile of a column of nothing but numbers; never added to.</summary>
    public static ColumnProfile Empty { get; } = new(0);

    public long Missing { get; private set; }

    public long FirstMissingLine { get; private set; }

    /// <summary>The first mark for a gap that could as well be a value, such as NA.</summary>
    public string? LetterMark { get; private set; }

    /// <summary>The fields that are neither numbers nor missing.</summary>
    public long Words { get; private set; }

    public (long Line, string Text) FirstWord { get; private set; }

    public List<string> FirstWords { get; } = [];

    /// <summary>Null while there is no word.</summary>
    public WordKinds? Kinds { get; private set; }

    /// <summary>Whether a number since counting began was not whole.</summary>
    public bool HasFractions { get; set; }

    /// <summary>The count of each distinct text since counting began; null before that, and once there are too many.</summary>
    public Dictionary<string, long>? Values { get; private set; }

    public bool IsCounted { get; private set; }

    /// <summary>Whether numbers went by before counting began, so that <see cref="Values"/> lacks them.</summary>
    public bool CountedLate { get; private set; }

    public void StartCounting(long rowsBefore)
    {
        (IsCounted, CountedLate) = (true, rowsBefore > Missing);
        Values = new Dictionary<string, long>(StringComparer.Ordinal);
    }

    public void AddMissing(long line, ReadOnlySpan<char> text)
    {
        if (Missing++ == 0)
            FirstMissingLine = line;
        if (LetterMark is null && text is [char first, ..] && char.IsLetter(first))
            LetterMark = text.ToString();
    }

    public void AddWord(long line, ReadOnlySpan<char> text, Notation notation)
    {
        if (Words++ == 0)
            FirstWord = (line, text.ToString());
        if (Words <= SampledWords)
            FirstWords.Add(text.ToString());
        (Kinds ??= new WordKinds()).Add(line, text, notation);
    }

    public void Count(ReadOnlySpan<char> text)
    {
        if (Values is null)
            return;
        CollectionsMarshal.GetValueRefOrAddDefault(Values.GetAlternateLookup<ReadOnlySpan<char>>(), text, out _)++;
        if (Values.Count > mostValues)
            Values = null;
    }
}
