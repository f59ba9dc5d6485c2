namespace FastKernelCore.Data;

/// <summary>One of the first lines of a delimited file, split for a look at its shape.</summary>
internal sealed class SampleLine
{
    private const int MostLines = 200;
    private const int MostBytes = 1 << 15;
    private const int FewestLines = 12;

    public SampleLine(DelimitedReader reader)
        : this(reader, RecordReader.TextOf(reader.Bytes)) => IsComment = reader.IsComment;

    /// <summary>The current row of any reader, such as a sheet's, with its text for messages.</summary>
    public SampleLine(RecordReader reader, string text)
    {
        Line = reader.Line;
        Text = text;
        Numbers = reader.Numbers.ToArray();
        Fields = new string[Numbers.Length];
        for (int i = 0; i < Fields.Length; i++)
        {
            string field = Fields[i] = reader.Text(i).ToString();
            if (field.Length == 0)
                continue;
            if (double.IsNaN(Numbers[i]) && field.AsSpan().ContainsAnyInRange('0', '9'))
                Numbers[i] = WrittenNumber.Parse(field) is var value && double.IsNaN(value) ? Signed(field) : value;
            Used = i + 1;
            Filled++;
            Numeric += IsNumber(i) ? 1 : 0;
        }
    }

    public long Line { get; }

    public bool IsComment { get; }

    public string Text { get; }

    public string[] Fields { get; }

    public double[] Numbers { get; }

    /// <summary>The fields up to the last that is not empty.</summary>
    public int Used { get; }

    public int Filled { get; }

    public int Numeric { get; }

    /// <summary>The first lines that are not blank. A fault after the first is left for the real pass to report.</summary>
    public static List<SampleLine> Take(Input input, Dialect dialect)
    {
        List<SampleLine> sample = [];
        using var reader = new DelimitedReader(input, dialect);
        try
        {
            for (int lines = 0, bytes = 0; lines < MostLines && (bytes < MostBytes || lines < FewestLines) && reader.Read();)
            {
                // Of a run of comments only the last is of use: it may hold the column names.
                if (reader.IsComment && sample is [.., { IsComment: true }])
                    sample.RemoveAt(sample.Count - 1);
                sample.Add(new SampleLine(reader));
                lines += reader.IsComment ? 0 : 1;
                bytes += reader.IsComment ? 0 : reader.Bytes.Length;
            }
        }
        catch (BadDataException) when (sample.Exists(line => line.Used > 1 && !line.IsComment))
        {
        }
        return sample;
    }

    public bool Fits(int width) => Used <= width && width <= Fields.Length;

    public bool IsNumber(int column) => !double.IsNaN(Numbers[column]);

    public bool IsWord(int column) => !IsNumber(column) && !SchemaColumn.IsMissing(Fields[column])
        && (char.IsLetter(Fields[column][0]) || !Notation.Plain.IsGapAmongNumbers(Fields[column]));

    /// <summary>The value of 12.5- or (12.5); but (1) may be a column's name.</summary>
    private static double Signed(string field) =>
        field is [.., '-'] or ['(', .., ')'] && Amount.Split(field) is { Unit: "" } amount
        && (field[0] != '(' || amount.Digits.Length > 2)
            ? -WrittenNumber.Parse(amount.Digits)
            : double.NaN;
}
