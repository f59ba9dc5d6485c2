namespace FastKernelCore;

/// <summary>An open-ended value, such as &gt;20, ≤5 or 65+.</summary>
internal static class OpenEnded
{
    /// <summary>Whether a trimmed cell has a sign of comparison.</summary>
    public static bool HasSign(ReadOnlySpan<char> text) => Strip(text, out _).Length < text.Length;

    /// <summary>The text without its sign of comparison; all of it if it has none.</summary>
    /// <param name="text">A trimmed cell.</param>
    /// <param name="side">1 if the value lies above the number, −1 if below, and 0 if it may be the number.</param>
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> text, out int side)
    {
        side = text switch { ['>', not '=', ..] => 1, ['<', not '=', ..] => -1, _ => 0 };
        return text switch
        {
            ['>' or '<', '=', ..] => text[2..].TrimStart(),
            ['>' or '<' or '≥' or '≤', ..] => text[1..].TrimStart(),
            [.., >= '0' and <= '9', '+'] => text[..^1],
            _ => text,
        };
    }

    /// <summary>
    /// A value just beyond <paramref name="limit"/>: the next whole number, or else a hundredth further.
    /// </summary>
    public static double Beyond(double limit, int side)
    {
        double step = double.IsInteger(limit) ? 1 : Math.Abs(limit) / 100;
        return side == 0 ? limit : limit + side * step;
    }
}
