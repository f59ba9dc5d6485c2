using System.Globalization;

namespace FastKernelCore.Data;

/// <summary>Reads the rows of ARFF: values between commas or blanks, or <c>{index value, …}</c>.</summary>
internal sealed class ArffReader(Input input, ArffHeader header, bool? decimalComma)
    : CellReader(header.Defaults.Count, decimalComma)
{
    private readonly LineReader _lines = new(input);
    private readonly int _width = header.Defaults.Count;
    private long _weights;

    public override long Line => _lines.Number;

    public override bool Read()
    {
        while (_lines.Read())
        {
            if (_lines.Number <= header.DataLine || ArffScanner.IsBlank(_lines.Current))
                continue;
            StartRow();
            var line = new ArffScanner(_lines.Current, input, Line);
            if (line.Take('{'))
                ReadSparse(ref line);
            else
                ReadDense(ref line);
            ReadEnd(ref line);
            return true;
        }
        return false;
    }

    public override void Report(List<string> warnings)
    {
        base.Report(warnings);
        if (_weights > 0)
        {
            warnings.Add($"Left out the weight in braces of {Wording.Count(_weights, "row")}; "
                + "DataOptions.Weights takes a column.");
        }
    }

    public override void Dispose()
    {
        _lines.Dispose();
        base.Dispose();
    }

    private void ReadDense(ref ArffScanner line)
    {
        ArffScanner start = line;
        int count = ReadValues(ref line, spaced: false);
        if (count == _width)
            return;

        // Some writers put no quotes around a value with a space.
        line = start;
        if (ReadValues(ref line, spaced: true) != _width)
            throw line.Error($"it has {Wording.Count(count, "value")} for {Wording.Count(_width, "attribute")}.");
    }

    private int ReadValues(ref ArffScanner line, bool spaced)
    {
        int count = 0;
        for (; !line.AtEnd && !line.Sees('{') && !line.Sees('}'); count++)
        {
            ReadOnlySpan<byte> value = line.Word(spaced);
            if (count < _width)
                Set(count, value, line.WasQuoted);
            line.Take(',');
        }
        return count;
    }

    private void ReadSparse(ref ArffScanner line)
    {
        int next = 0;
        while (!line.Take('}'))
        {
            if (line.AtEnd)
                throw line.Error("the brace of the sparse row is never closed.");
            ReadOnlySpan<byte> written = line.Word();
            bool isNumber = int.TryParse(written, NumberStyles.None, CultureInfo.InvariantCulture, out int index);
            if (!isNumber || index >= _width)
            {
                string text = Wording.Quote(Decode(written));
                throw line.Error($"{text} is not an attribute's index, from 0 to {_width - 1}.");
            }
            if (index < next)
                throw line.Error($"index {index} follows {next - 1}, but the indices must be in ascending order.");
            for (; next < index; next++)
                SetLiteral(next, header.Defaults[next]);
            ReadOnlySpan<byte> value = line.Word();
            if (value.IsEmpty && !line.WasQuoted)
                throw line.Error($"index {index} has no value.");
            Set(index, value, line.WasQuoted);
            next = index + 1;
            line.Take(',');
        }
        for (; next < _width; next++)
            SetLiteral(next, header.Defaults[next]);
        line.Take(',');
    }

    private void ReadEnd(ref ArffScanner line)
    {
        if (line.Take('{'))
        {
            double weight = NumberParser.Whole(line.Word(), (byte)'.');
            if (double.IsNaN(weight) || !line.Take('}'))
                throw line.Error("the braces after the row hold no weight.");
            _weights += weight == 1 ? 0 : 1;
        }
        if (!line.AtEnd)
            throw line.Error("something follows the end of the row.");
    }

    private void Set(int column, ReadOnlySpan<byte> value, bool quoted)
    {
        if (!quoted && value is [(byte)'?'] && header.WithQuestionMark.Contains(column))
            return;
        if (!quoted)
            SetLiteral(column, value);
        if (quoted || double.IsNaN(Numbers[column]))
            SetText(column, value);
    }
}
