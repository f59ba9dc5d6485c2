using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Reads lines of <c>label [qid:n] index:value … [# comment]</c> as dense rows, with the label last.</summary>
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
            warnings.Add(
                $"Left out {Wording.Count(_valuesBeyond, "value")} beyond index {features - 1 + indexBase}, the model's last.");
        }
    }

    public override void Dispose()
    {
        _lines.Dispose();
        base.Dispose();
    }

    private static ReadOnlySpan<byte> Token(ReadOnlySpan<byte> line, int start) =>
        line[start..].IndexOfAny(" \t"u8) is >= 0 and int length ? line.Slice(start, length) : line[start..];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPairs(ReadOnlySpan<byte> line, int i)
    {
        int previous = -1;
        while (i < line.Length)
        {
            while (line[i] is (byte)' ' or (byte)'\t')
                i++;
            int start = i, index = 0;
            i += line[i] == '+' ? 1 : 0;
            int digits = i;
            for (; i < line.Length && char.IsAsciiDigit((char)line[i]); i++)
                index = Math.Min(index * 10 + (line[i] - '0'), Limits.Columns + 1);
            if (i == digits || i == line.Length || line[i] != ':')
            {
                if (previous >= 0 || !line[start..].StartsWith("qid:"u8))
                {
                    throw Error(Token(line, start), "is not an index:value pair. "
                        + "If this is delimited text, give DataOptions.Format = Csv.");
                }
                i = start + Token(line, start).Length;
                continue;
            }
            if (index <= previous || index < indexBase || index > Limits.Columns)
                throw BadIndex(Token(line, start), index, previous);
            do
                i++;
            while (i < line.Length && line[i] is (byte)' ' or (byte)'\t');
            int end = NumberParser.Parse(line, i, (byte)'.', out double value);
            if (end < 0 || (end < line.Length && line[end] is not ((byte)' ' or (byte)'\t')) || double.IsInfinity(value))
            {
                (end, value) = (i + Token(line, i).Length, double.NaN);
                if (end == i || !SchemaColumn.IsMissing(Decode(line[i..end])))
                    throw Error(Token(line, start), "has no finite number after its colon.");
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
            (previous, i) = (index, end);
        }
        HighestIndex = Math.Max(HighestIndex, previous);
    }

    private BadDataException BadIndex(ReadOnlySpan<byte> pair, int index, int previous) => Error(pair,
        index > Limits.Columns ? $"has an index above the limit of {Limits.Columns}."
        : index <= previous ? $"follows index {previous}, but the indices must be in ascending order."
        : "has index 0, as a precomputed kernel has, but the model was trained on indices from 1.");

    private BadDataException Error(ReadOnlySpan<byte> token, string cause) =>
        input.Error(Line, $"{Wording.Quote(Decode(token))} {cause}");
}
