using System.Globalization;

namespace FastKernelCore;

/// <summary>The lines of one of LIBSVM's files as words, and errors that say where they are.</summary>
internal sealed class LibSvmText(TextReader reader, string name)
{
    /// <summary>Models are dense here, and no data file may have more columns.</summary>
    public const int MaxIndex = 250_000;

    private const int MaxLineLength = 1 << 25;

    private readonly char[] _buffer = new char[1 << 14];
    private int _start, _end;

    public int Line { get; private set; }

    /// <summary>Whether the last line that was read has its line end.</summary>
    public bool LineIsWhole { get; private set; }

    /// <summary>The words of the next line that has any; null at the end.</summary>
    public string[]? Next()
    {
        while (ReadLine() is string line)
        {
            if (line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } words)
                return words;
        }
        return null;
    }

    public InvalidDataException Error(string cause, int? line = null) =>
        new($"{name}, line {Math.Max(line ?? Line, 1)}: {cause}");

    /// <summary>The start of a word in quotes, safe to print.</summary>
    public static string Quote(ReadOnlySpan<char> word)
    {
        char[] start = word[..Math.Min(word.Length, 30)].ToArray();
        return $"'{string.Concat(start.Select(letter => char.IsControl(letter) ? '?' : letter))}'";
    }

    public double Number(ReadOnlySpan<char> word, int? line = null)
    {
        bool parsed = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : throw Error($"{Quote(word)} is not a finite number.", line);
    }

    public int Whole(ReadOnlySpan<char> word, int min, int max, int? line = null)
    {
        bool parsed = int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value);
        if (parsed && value >= min && value <= max)
            return value;
        throw Error(FormattableString.Invariant($"{Quote(word)} is not a whole number from {min} to {max}."), line);
    }

    // TextReader.ReadLine would hide a missing line end, and take a file without any into memory.
    private string? ReadLine()
    {
        var line = new System.Text.StringBuilder();
        Line++;
        while (line.Length <= MaxLineLength)
        {
            if (_start == _end)
            {
                _start = 0;
                _end = reader.Read(_buffer);
            }
            if (_end == 0 && line.Length == 0)
            {
                Line--;
                return null;
            }
            int length = _buffer.AsSpan(_start.._end).IndexOf('\n');
            LineIsWhole = length >= 0;
            line.Append(_buffer, _start, LineIsWhole ? length : _end - _start);
            _start = LineIsWhole ? _start + length + 1 : _end;
            if (LineIsWhole || _end == 0)
                return line.ToString();
        }
        throw Error($"the line has over {MaxLineLength} characters.");
    }
}
