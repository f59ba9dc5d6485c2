namespace FastKernelCore.Data;

/// <summary>A reader that sets the cells of a row one by one. A cell that is not set is missing.</summary>
internal abstract class CellReader(int width, bool? decimalComma) : RecordReader(decimalComma)
{
    private readonly double[] _numbers = new double[width];
    private readonly Range[] _places = new Range[width];
    private byte[] _texts = new byte[256];
    private int _used;

    public override ReadOnlySpan<double> Numbers => _numbers;

    public override ReadOnlySpan<char> Text(int column) => Decode(_texts.AsSpan(_places[column])).Trim();

    protected void StartRow()
    {
        _numbers.AsSpan().Fill(double.NaN);
        Array.Clear(_places);
        _used = 0;
    }

    /// <summary>Sets a cell that the format writes with a decimal point, if it is a number.</summary>
    protected void SetLiteral(int column, ReadOnlySpan<byte> text)
    {
        Keep(column, text);
        _numbers[column] = NumberParser.Whole(text, (byte)'.');
    }

    /// <summary>Sets a cell of text, which may be a number as a person writes it.</summary>
    protected void SetText(int column, ReadOnlySpan<byte> text)
    {
        Keep(column, text);
        _numbers[column] = IsWord(text) ? double.NaN : Parse(Text(column));
    }

    private void Keep(int column, ReadOnlySpan<byte> text)
    {
        if (_used + text.Length > _texts.Length)
            Array.Resize(ref _texts, 2 * (_used + text.Length));
        text.CopyTo(_texts.AsSpan(_used));
        _places[column] = _used..(_used + text.Length);
        _used += text.Length;
    }
}
