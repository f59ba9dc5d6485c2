using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>What a scan has seen in one column besides the sums of its numbers.</summary>
internal sealed class ColumnProfile(int maxValues) : IMergeable
{
    private const int SampledWords = 50;

    /// <summary>The profile of a column of nothing but numbers without their text; never added to.</summary>
    public static ColumnProfile Empty { get; } = new(0);

    public long Missing { get; private set; }

    public long FirstMissingLine { get; private set; }

    /// <summary>The first mark for a gap that could as well be a value, such as NA.</summary>
    public string? LetterMark { get; private set; }

    /// <summary>The cells that are neither numbers nor missing.</summary>
    public Sighting Words { get; private set; }

    public List<string> FirstWords { get; } = [];

    /// <summary>Null while there is no word.</summary>
    public WordKinds? Kinds { get; private set; }

    /// <summary>The count of each distinct text, in the order of first use; null once there are too many.</summary>
    public Dictionary<string, long>? Levels { get; private set; } = new(StringComparer.Ordinal);

    /// <summary>The same, while they are few enough for classes, or for a 0/1 column each.</summary>
    public Dictionary<string, long>? Values => Levels?.Count <= maxValues ? Levels : null;

    /// <summary>The cells that came with their text, and are no gaps.</summary>
    public long Counted { get; private set; }

    public void AddMissing(long firstLine, long count)
    {
        FirstMissingLine = Missing == 0 ? firstLine : Math.Min(firstLine, FirstMissingLine);
        Missing += count;
    }

    /// <summary>Takes in the texts and gaps of some rows, and returns their values: NaN for a word or a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Add(CellColumn cells, long[] lines, Notation notation, string name)
    {
        double[] ofTexts = new double[cells.Texts.Length];
        bool[] isWord = new bool[cells.Texts.Length];
        foreach ((int code, int row, int count) in cells.Uses())
        {
            WrittenCell cell = cells.Texts[code];
            if (notation.IsGap(cell))
            {
                ofTexts[code] = double.NaN;
                if (cell.Text is [char first, ..] && char.IsLetter(first))
                    LetterMark ??= cell.Text;
                AddMissing(lines[row], count);
                continue;
            }
            ofTexts[code] = notation.ValueOf(cell, name);
            isWord[code] = double.IsNaN(ofTexts[code]);
            Count(LabelMap.TextOf(cell, ofTexts[code]), count);
            if (!isWord[code])
                continue;
            var seen = new Sighting(count, lines[row], cell.Text);
            Words = Words.Plus(seen);
            Kinds ??= new WordKinds();
            Kinds.Add(seen, notation);
        }
        for (int row = 0; row < lines.Length && FirstWords.Count < Math.Min(SampledWords, Words.Count); row++)
        {
            if (cells.CodeOf(row) is >= 0 and int code && isWord[code])
                FirstWords.Add(cells.Texts[code].Text);
        }
        return cells.Values(ofTexts, notation);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Missing);
        writer.Write(FirstMissingLine);
        writer.Write(Counted);
        writer.WriteOptional(LetterMark);
        writer.WriteTexts(FirstWords);
        Words.Write(writer);
        Kinds?.Write(writer);
        writer.WriteTexts(Levels?.Keys);
        writer.WriteArray<long>(Levels?.Values.ToArray());
    }

    public void Absorb(BinaryReader reader)
    {
        long missing = reader.ReadInt64();
        long firstMissingLine = reader.ReadInt64();
        long countedByBoth = Counted + reader.ReadInt64();
        if (missing > 0)
            AddMissing(firstMissingLine, missing);
        string? mark = reader.ReadOptional();
        LetterMark ??= mark;
        FirstWords.AddRange(reader.ReadTexts()!.Take(SampledWords - FirstWords.Count));
        var words = Sighting.Read(reader);
        Words = Words.Plus(words);
        if (words.Count > 0)
        {
            Kinds ??= new WordKinds();
            Kinds.Absorb(reader);
        }
        string[]? levels = reader.ReadTexts();
        foreach ((long count, string level) in reader.ReadArray<long>().Zip(levels ?? []))
            Count(level, count);
        Counted = countedByBoth;
        if (levels is null)
            Levels = null;
    }

    private void Count(string text, long count)
    {
        Counted += count;
        if (Levels is null)
            return;
        CollectionsMarshal.GetValueRefOrAddDefault(Levels, text, out _) += count;
        if (Levels.Count > ColumnLimits.Levels)
            Levels = null;
    }
}
