using System.Text;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Damages bytes in the ways that matter to a parser: single bytes, runs, lines, numbers and words.</summary>
internal static class Mutator
{
    private const int MaxBytes = 1 << 16;

    private static readonly byte[][] Numbers = Bytes(
        "0", "-0", "1", "-1", "2", "7", "255", "65536", "249999", "250001", "2147483647", "2147483648", "-2147483649",
        "9223372036854775807", "99999999999999999999", "1e308", "-1e308", "1e309", "1e-320", "1e200", "1e-200",
        "1e2147483648", "NaN", "inf", "-Infinity", ".", "1.", ".5", "1,5", "1.000,5", "0x10", "1e", "+", "(1)",
        "1-", "5%", "$3", "2 kg", "٣");

    private static readonly byte[][] Words =
    [
        .. Numbers,
        [0], [0xFF], [0xC3], [0xED, 0xA0, 0x80], [0xFF, 0xFE], [0xFE, 0xFF], [0xFF, 0xFE, 0, 0], [0x1F, 0x8B],
        .. Bytes(",", ";", "\t", "|", " ", "\n", "\r", "\r\n", "\"", "\"\"", "'", "\\", "#", "%", ":", "?", "NA"),
        .. Bytes("{", "}", "[", "]", "(", ")", "{}", "[]", "null", "true", "True", "Total", "qid:", "sep=", "//", "/*"),
        .. Bytes("\\u0000", "\\ud800", "\uFEFF", "\u00A0", "e\u0301", "🙂", "2020-01-31"),
        .. Bytes("@attribute a ", "@data\n", "@relation r\n", "numeric", "string", "date", "relational"),
        .. Bytes("'<f2'", "'>i8'", "'|b1'", "'<u8'", "'<U3'", "'O'"),
    ];

    public static byte[] Mutate(byte[] input, byte[] other, Random random)
    {
        for (int edits = 1 << random.Next(3); edits > 0; edits--)
            input = Edit(input, other, random);
        return input.Length > MaxBytes ? input[..MaxBytes] : input;
    }

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private static byte[] Edit(byte[] input, byte[] other, Random random)
    {
        // Headers come first, and decide the most.
        int start = random.Next(random.Next(3) == 0 ? Math.Min(input.Length, 130) + 1 : input.Length + 1);
        int end = Math.Min(input.Length, start + random.Next(1 << random.Next(7)) + 1);
        int from = random.Next(other.Length + 1);
        byte[] Put(ReadOnlySpan<byte> bytes, (int Start, int End) place) =>
            [.. input[..place.Start], .. bytes, .. input[place.End..]];
        (int Start, int End) Around(Func<byte, bool> belongs)
        {
            int first = start;
            while (first < input.Length && !belongs(input[first]))
                first++;
            int last = first;
            while (first > 0 && belongs(input[first - 1]))
                first--;
            while (last < input.Length && belongs(input[last]))
                last++;
            return (first, last);
        }

        (int Start, int End) word = Around(value => char.IsLetterOrDigit((char)value));
        (int Start, int End) line = Around(value => value != '\n');
        line.End = Math.Min(line.End + 1, input.Length);
        return random.Next(12) switch
        {
            0 => Put([(byte)random.Next(256)], (start, Math.Min(start + 1, end))),
            1 => Put([], (start, end)),
            2 => Put(random.Pick(Words), (start, start)),
            3 => Put(random.Pick(Words), word),
            4 or 5 => Put(random.Pick(Numbers), Around(value => char.IsAsciiDigit((char)value) || value == '.')),
            6 => Put(Repeat(input[start..end], random), (start, start)),
            7 => Put(Repeat(input[line.Start..line.End], random), line),
            8 => Put([], random.Next(2) == 0 ? line : (start, input.Length)),
            9 => Put(other.AsSpan(from, Math.Min(other.Length - from, random.Next(80))), (start, end)),
            10 => Put(Repeat(random.Pick(Words), random), (start, start)),
            _ => ReplaceAll(input, input[start..Math.Min(start + 2, end)], random.Pick(Words)),
        };
    }

    private static byte[] ReplaceAll(byte[] input, byte[] old, byte[] replacement)
    {
        if (old is [])
            return input;
        static string Text(byte[] bytes) => Encoding.Latin1.GetString(bytes);
        return Encoding.Latin1.GetBytes(Text(input).Replace(Text(old), Text(replacement), StringComparison.Ordinal));
    }

    private static byte[] Repeat(byte[] run, Random random)
    {
        int times = Math.Min(2 + random.Next(1 << random.Next(12)), MaxBytes / (run.Length + 1) + 1);
        return [.. Enumerable.Repeat(run, times).SelectMany(bytes => bytes)];
    }

    private static byte[][] Bytes(params string[] words) => [.. words.Select(Encoding.UTF8.GetBytes)];
}
