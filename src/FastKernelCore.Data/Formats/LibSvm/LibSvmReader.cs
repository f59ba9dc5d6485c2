using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Reads lines of <c>label [qid:n] index:value … [# comment]</c> as dense rows, the label last.</summary>
internal sealed class LibSvmReader(Input input, int indexBase, int features) : RecordReader
{
    private readonly LineReader _lines = new(input);
    private readonly double[] _numbers = new double[features + 1];
    private readonly List<int> _filled = [];
    private int _labelLength;
    private long _valuesBeyond;

    public int LowestIndex { get; private set; } = int.MaxValue;

    public int HighestIndex { get; private set; } = -1;

    public override ReadOnlySpan<double> Numbers => _numbers;

    public override List<int> Filled => _filled;

    public override long Line => _lines.Number;

    public static ReadOnlySpan<byte> WithoutComment(ReadOnlySpan<byte> line) =>
        (line.IndexOf((byte)'#') is >= 0 and int comment ? line[..comment] : line).Trim(" \t\u001A"u8);

    public override bool Read()
    {
        while (_lines.Read())
        {
            ReadOnlySpan<byte> line = WithoutComment(_lines.Current);
            if (line.IsEmpty)
                continue;
            foreach (int column in _filled)
                _numbers[column] = 0;
            _filled.Clear();
            ReadOnlySpan<byte> label = Token(line, 0);
            _labelLength = label.Contains((byte)':') ? 0 : label.Length;
            _numbers[features] = NumberParser.Whole(label[.._labelLength], (byte)'.');
            if (!double.IsFinite(_numbers[features]) && !SchemaColumn.IsMissing(Text(features)))
            {
                throw Error(label, label.Contains((byte)',')
                    ? "gives the row several labels, and multilabel files are not supported."
                    : "is not a number, as a LIBSVM label must be.");
            }
            ReadPairs(line, _labelLength);
            return true;
        }
        return false;
    }

    public override ReadOnlySpan<char> Text(int column) =>
        column == features ? Decode(_lines.Current.TrimStart(" \t\u001A"u8)[.._labelLength]) : base.Text(column);

    public override void Report(List<string> warnings)
    {
        if (_valuesBeyond > 0)
        {
            int last = features - 1 + indexBase;
            warnings.Add($"Left out {Wording.Count(_valuesBeyond, "value")} beyond index {last}, the model's last.");
        }
    }

    public override void Dispose()
    {
        _lines.Dispose();
        base.Dispose();
    }

    private static ReadOnlySpan<byte> Token(ReadOnlySpan<byte> line, int start) =>
        line[start..].IndexOfAny(" \t"u8) is >= 0 and int length ? line.Slice(start, length) : line[start..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBlank(byte c) => c is (byte)' ' or (byte)'\t';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipBlanks(ReadOnlySpan<byte> line, int i)
    {
        while (i < line.Length && IsBlank(line[i]))
            i++;
        return i;
    }

    /// <summary>Returns the place of the colon after an index, or −1. An index stops just past the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ParseIndex(ReadOnlySpan<byte> line, int i, out int index)
    {
        if (line[i] == '+')
            i++;
        int firstDigit = i;
        int value = 0;
        for (; i < line.Length && char.IsAsciiDigit((char)line[i]); i++)
            value = Math.Min(value * 10 + (line[i] - '0'), Limits.Columns + 1);
        index = value;
        return i > firstDigit && i < line.Length && line[i] == ':' ? i : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPairs(ReadOnlySpan<byte> line, int i)
    {
        int previous = -1;
        while (i < line.Length)
        {
            int start = SkipBlanks(line, i);
            int colon = ParseIndex(line, start, out int index);
            if (colon < 0)
            {
                i = SkipQueryId(line, start, isFirstPair: previous < 0);
                continue;
            }
            if (index <= previous || index < indexBase || index > Limits.Columns)
                throw BadIndex(Token(line, start), index, previous);
            int valueStart = SkipBlanks(line, colon + 1);
            i = NumberParser.Parse(line, valueStart, (byte)'.', out double value);
            bool isWholeToken = i == line.Length || (i >= 0 && IsBlank(line[i]));
            if (!isWholeToken || double.IsInfinity(value))
            {
                i = SkipGap(line, start, valueStart);
                value = double.NaN;
            }
            if (index - indexBase < features)
            {
                _numbers[index - indexBase] = value;
                _filled.Add(index - indexBase);
            }
            else if (value != 0)
            {
                _valuesBeyond++;
            }
            if (previous < 0)
                LowestIndex = Math.Min(LowestIndex, index);
            previous = index;
        }
        HighestIndex = Math.Max(HighestIndex, previous);
    }

    /// <summary>Returns where a qid:n ends. Anything else that is no pair is refused.</summary>
    private int SkipQueryId(ReadOnlySpan<byte> line, int start, bool isFirstPair)
    {
        ReadOnlySpan<byte> token = Token(line, start);
        if (isFirstPair && token.StartsWith("qid:"u8))
            return start + token.Length;
        throw Error(token, "is not an index:value pair. If this is delimited text, give DataOptions.Format = Csv.");
    }

    /// <summary>Returns where a mark for a gap ends. Any other value that is no finite number is refused.</summary>
    private int SkipGap(ReadOnlySpan<byte> line, int pairStart, int valueStart)
    {
        ReadOnlySpan<byte> value = Token(line, valueStart);
        if (value.IsEmpty || !SchemaColumn.IsMissing(Decode(value)))
            throw Error(Token(line, pairStart), "has no finite number after its colon.");
        return valueStart + value.Length;
    }

    private BadDataException BadIndex(ReadOnlySpan<byte> pair, int index, int previous)
    {
        if (index > Limits.Columns)
            return Error(pair, $"has an index above the limit of {Limits.Columns}.");
        if (index <= previous)
            return Error(pair, $"follows index {previous}, but the indices must be in ascending order.");
        return Error(pair, "has index 0, as a precomputed kernel has, but the model was trained on indices from 1.");
    }

    private BadDataException Error(ReadOnlySpan<byte> token, string cause) =>
        input.Error(Line, $"{Wording.Quote(Decode(token))} {cause}");
}
