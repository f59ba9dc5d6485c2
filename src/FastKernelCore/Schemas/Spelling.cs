using System.Globalization;

namespace FastKernelCore;

/// <summary>Keys under which the spellings of one value meet.</summary>
internal static class Spelling
{
    /// <summary>A double tells numbers of this many digits apart.</summary>
    private const int ExactDigits = 15;

    /// <summary>
    /// Drops what never tells two values apart: how accents are stored, full-width and typographic forms, runs of
    /// spaces, single quotes around it, a final full stop, and the .0 of a whole number.
    /// </summary>
    public static string Plain(ReadOnlySpan<char> text) => Plain(text, new char[RoomFor(text)]).ToString();

    /// <summary>Also drops letter case and the way that a number is written. True is 1, and false is 0.</summary>
    public static string Loose(ReadOnlySpan<char> text) => Loosened(Plain(text), new char[RoomFor(text)]).ToString();

    /// <summary>The most characters in a key: a letter may decompose into three, and a number be written out.</summary>
    public static int RoomFor(ReadOnlySpan<char> text) => checked(3 * text.Length + 32);

    /// <summary>The plain key, written into <paramref name="room"/>.</summary>
    public static ReadOnlySpan<char> Plain(ReadOnlySpan<char> text, Span<char> room)
    {
        int length = 0;
        foreach (char written in text)
        {
            char c = Narrow(written);
            if (char.IsWhiteSpace(c))
            {
                if (length > 0 && room[length - 1] != ' ')
                    room[length++] = ' ';
            }
            else if (c is > ' ' and <= '~')
            {
                room[length++] = c;
            }
            else if (!char.IsAscii(c) && c is not ('\u200B' or '\uFEFF' or '\u00AD'))
            {
                length += Accents.Decompose(c, room[length..]);
            }
        }
        ReadOnlySpan<char> key = room[..length].TrimEnd();
        if (key is ['\'', _, .., '\''])
            key = key[1..^1];
        if (key is [.., not '.', '.'])
            return key[..^1];
        bool hasZeroFraction = key.TrimEnd('0') is [.., _, '.'];
        ReadOnlySpan<char> whole = hasZeroFraction ? key.TrimEnd('0')[..^1] : key;
        ReadOnlySpan<char> digits = whole.TrimStart('-');
        return digits.CountLeadingDigits() == digits.Length ? whole : key;
    }

    /// <summary>The loose key of a plain one, written into <paramref name="room"/>.</summary>
    public static ReadOnlySpan<char> Loosened(ReadOnlySpan<char> plain, Span<char> room)
    {
        if (bool.TryParse(plain, out bool truth))
            return truth ? "1" : "0";
        int digits = 0;
        foreach (char c in plain)
            digits += char.IsAsciiDigit(c) ? 1 : 0;
        if (digits is 0 or > ExactDigits || Notation.Finite(plain) is not double value)
            return room[..plain.ToUpperInvariant(room)];

        // Adding 0 turns −0 into 0.
        (value + 0.0).TryFormat(room, out int length, provider: CultureInfo.InvariantCulture);
        return room[..length];
    }

    /// <summary>The ASCII character for which a full-width or typographic one stands.</summary>
    public static char Narrow(char c) => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
        '‘' or '’' => '\'',
        '“' or '”' => '"',
        (>= '\u2010' and <= '\u2014') or '−' => '-',
        _ => c,
    };
}
