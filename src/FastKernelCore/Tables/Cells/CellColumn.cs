using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Some rows of one column as they were written, before anyone knows the column's type.</summary>
/// <param name="Numbers">Each cell's value if it is a plain, finite number; otherwise NaN.</param>
/// <param name="Codes">Each cell's place in the texts, or <see cref="NoText"/>; null if no cell has one.</param>
/// <param name="Texts">Every text that is no plain number, and those of the numbers if they were asked for.</param>
internal sealed record CellColumn(double[] Numbers, int[]? Codes, WrittenCell[] Texts)
{
    /// <summary>The code of an empty cell, and of a number whose text was not kept.</summary>
    public const int NoText = -1;

    private const int OwnBytes = 100, BytesPerText = 48;

    /// <summary>About how much memory it takes.</summary>
    public long Bytes =>
        OwnBytes
        + (long)sizeof(double) * Numbers.Length
        + (long)sizeof(int) * (Codes?.Length ?? 0)
        + Texts.Sum(cell => BytesPerText + (long)sizeof(char) * cell.Text.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CellColumn Join(IReadOnlyList<CellColumn> parts)
    {
        if (parts is [CellColumn only])
            return only;
        double[] numbers = Arrays.Join([.. parts.Select(part => part.Numbers)]);
        if (parts.All(part => part.Codes is null))
            return new CellColumn(numbers, null, []);
        int[] codes = new int[numbers.Length];
        Dictionary<WrittenCell, int> places = [];
        int row = 0;
        foreach (CellColumn part in parts)
        {
            int[] recoded = Array.ConvertAll(part.Texts, text => PlaceOf(places, text));
            for (int i = 0; i < part.Numbers.Length; i++)
                codes[row++] = part.CodeOf(i) is >= 0 and int code ? recoded[code] : NoText;
        }
        return new CellColumn(numbers, codes, [.. places.Keys]);
    }

    public int CodeOf(int row) => Codes?[row] ?? NoText;

    public string TextOf(int row)
    {
        if (CodeOf(row) is >= 0 and int code)
            return Texts[code].Text;
        return double.IsNaN(Numbers[row]) ? "" : WrittenCell.Of(Numbers[row]).Text;
    }

    /// <summary>Whether every number has its text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasAllTexts()
    {
        for (int row = 0; row < Numbers.Length; row++)
        {
            if (CodeOf(row) == NoText && !double.IsNaN(Numbers[row]))
                return false;
        }
        return true;
    }

    /// <summary>Gives each number without a text its shortest one.</summary>
    public CellColumn WithAllTexts()
    {
        if (HasAllTexts())
            return this;
        int[] codes = new int[Numbers.Length];
        Dictionary<double, int> places = [];
        for (int row = 0; row < codes.Length; row++)
        {
            bool lacksText = CodeOf(row) == NoText && !double.IsNaN(Numbers[row]);
            codes[row] = lacksText ? Texts.Length + PlaceOf(places, Numbers[row]) : CodeOf(row);
        }
        return new CellColumn(Numbers, codes, [.. Texts, .. places.Keys.Select(WrittenCell.Of)]);
    }

    public CellColumn WithoutTextsOfNumbers()
    {
        if (!Array.Exists(Texts, text => text.IsWord))
            return new CellColumn(Numbers, null, []);
        return this with { Codes = Array.ConvertAll(Codes!, code => code >= 0 && Texts[code].IsWord ? code : NoText) };
    }

    public CellColumn Gather(int[] rows) =>
        new(Arrays.Gather(Numbers, rows), Codes is null ? null : Arrays.Gather(Codes, rows), Texts);

    /// <summary>The rows in which the column has a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> Gaps(Notation notation)
    {
        bool[] isMark = Array.ConvertAll(Texts, text => notation.IsGap(text));
        List<int> rows = [];
        for (int row = 0; row < Numbers.Length; row++)
        {
            int code = CodeOf(row);
            bool isGap = code == NoText ? double.IsNaN(Numbers[row]) || notation.IsGap(Numbers[row]) : isMark[code];
            if (isGap)
                rows.Add(row);
        }
        return rows;
    }

    /// <summary>
    /// Each cell's value, given that of each text; NaN for a gap. May be <see cref="Numbers"/> itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Values(double[] ofTexts, Notation notation)
    {
        bool changes = notation.HasNumericMarks;
        for (int code = 0; code < ofTexts.Length; code++)
            changes |= !ofTexts[code].Equals(Texts[code].Number);
        if (!changes)
            return Numbers;
        double[] values = new double[Numbers.Length];
        for (int row = 0; row < values.Length; row++)
        {
            if (CodeOf(row) is >= 0 and int code)
                values[row] = ofTexts[code];
            else
                values[row] = notation.IsGap(Numbers[row]) ? double.NaN : Numbers[row];
        }
        return values;
    }

    /// <summary>Each cell's category, given that of each text. A cell without a text is a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Recode(int[] ofTexts)
    {
        int[] recoded = GC.AllocateUninitializedArray<int>(Numbers.Length);
        for (int row = 0; row < recoded.Length; row++)
            recoded[row] = CodeOf(row) is >= 0 and int code ? ofTexts[code] : CategoryColumn.Gap;
        return recoded;
    }

    /// <summary>How often each text is used, in the order of first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<(int Code, int FirstRow, int Count)> Uses()
    {
        List<(int Code, int FirstRow, int Count)> uses = new(Texts.Length);
        int[] counts = new int[Texts.Length];
        ReadOnlySpan<int> codes = Codes;
        for (int row = 0; row < codes.Length; row++)
        {
            int code = codes[row];
            if (code == NoText)
                continue;
            if (counts[code] == 0)
                uses.Add((code, row, 0));
            counts[code]++;
        }
        foreach (ref (int Code, int FirstRow, int Count) use in CollectionsMarshal.AsSpan(uses))
            use.Count = counts[use.Code];
        return uses;
    }

    private static int PlaceOf<T>(Dictionary<T, int> places, T value)
        where T : notnull
    {
        ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, value, out bool known);
        if (!known)
            place = places.Count - 1;
        return place;
    }
}
