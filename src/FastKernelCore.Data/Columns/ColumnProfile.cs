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
    public Dictionary<string, long>? Values => Levels?.Count <= mostValues ? Levels : null;

    /// <summary>The same, up to a higher limit.</summary>
    public Dictionary<string, long>? Levels { get; private set; }

    public bool IsCounted { get; private set; }

    /// <summary>Whether numbers went by before counting began, so that <see cref="Values"/> lacks them.</summary>
    public bool CountedLate { get; private set; }

    public void StartCounting(long rowsBefore)
    {
        (IsCounted, CountedLate) = (true, rowsBefore > Missing);
        Levels = new Dictionary<string, long>(StringComparer.Ordinal);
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
        if (Levels is null)
            return;
        CollectionsMarshal.GetValueRefOrAddDefault(Levels.GetAlternateLookup<ReadOnlySpan<char>>(), text, out _)++;
        if (Levels.Count > Limits.Levels)
            Levels = null;
    }

    /// <summary>Notes that another rank has seen this many numbers without counting them.</summary>
    public void PassOver(long numbers) => CountedLate |= IsCounted && numbers > 0;

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray([Missing, FirstMissingLine, Words, FirstWord.Line]);
        writer.WriteOptional(LetterMark);
        writer.WriteTexts(FirstWords);
        Kinds?.Write(writer);
        writer.Write(IsCounted);
        if (!IsCounted)
            return;
        writer.Write(CountedLate);
        writer.Write(HasFractions);
        writer.WriteTexts(Levels?.Keys);
        writer.WriteArray<long>(Levels?.Values.ToArray());
    }

    /// <param name="reader">What another rank has written of later rows.</param>
    /// <param name="earlier">The column's numbers so far.</param>
    /// <param name="later">Its numbers in those rows.</param>
    public void Absorb(BinaryReader reader, long earlier, long later)
    {
        (long[] counts, string? mark, string[] words) = (reader.ReadArray<long>(), reader.ReadOptional(), reader.ReadTexts()!);
        FirstMissingLine = Missing == 0 ? counts[1] : FirstMissingLine;
        FirstWord = Words == 0 && words is [string first, ..] ? (counts[3], first) : FirstWord;
        (Missing, Words, LetterMark) = (Missing + counts[0], Words + counts[2], LetterMark ?? mark);
        FirstWords.AddRange(words.Take(SampledWords - FirstWords.Count));
        if (words.Length > 0)
            (Kinds ??= new WordKinds()).Absorb(reader);
        if (!reader.ReadBoolean())
        {
            PassOver(later);
            return;
        }
        if (!IsCounted)
            StartCounting(Missing + earlier);
        CountedLate |= reader.ReadBoolean();
        HasFractions |= reader.ReadBoolean();
        (string[]? values, long[] uses) = (reader.ReadTexts(), reader.ReadArray<long>());
        for (int i = 0; Levels is not null && i < uses.Length; i++)
            Levels[values![i]] = Levels.GetValueOrDefault(values[i]) + uses[i];
        if (values is null || Levels?.Count > Limits.Levels)
            Levels = null;
    }
}
