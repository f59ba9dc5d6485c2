namespace FastKernelCore.Data;

/// <summary>One of the first lines of a delimited file, split for a look at its shape.</summary>
internal sealed class SampleLine
{
    private const int MaxLines = 200, MinLines = 12, MaxBytes = 1 << 15;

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
            string field = reader.Text(i).ToString();
            Fields[i] = field;
            if (field.Length == 0)
                continue;
            if (double.IsNaN(Numbers[i]) && field.AsSpan().ContainsAnyInRange('0', '9'))
                Numbers[i] = ValueOf(field);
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

    /// <summary>The first lines that are not blank.</summary>
    public static List<SampleLine> Take(Input input, Dialect dialect)
    {
        List<SampleLine> sample = [];
        using var reader = new DelimitedReader(input, dialect);
        try
        {
            int lines = 0;
            int bytes = 0;
            while (lines < MaxLines && (bytes < MaxBytes || lines < MinLines) && reader.Read())
            {
                // Of a run of comments only the last is of use: it may hold the column names.
                if (reader.IsComment && sample is [.., { IsComment: true }])
                    sample.RemoveAt(sample.Count - 1);
                sample.Add(new SampleLine(reader));
                if (reader.IsComment)
                    continue;
                lines++;
                bytes += reader.Bytes.Length;
            }
        }
        catch (BadDataException) when (sample.Exists(line => line.Used > 1 && !line.IsComment))
        {
            // A fault below the first row is left for the real pass to report.
        }
        return sample;
    }

    public bool Fits(int width) => Used <= width && width <= Fields.Length;

    public bool IsNumber(int column) => !double.IsNaN(Numbers[column]);

    public bool IsWord(int column) => !IsNumber(column) && !SchemaColumn.IsMissing(Fields[column])
        && (char.IsLetter(Fields[column][0]) || !Notation.Plain.IsGapAmongNumbers(Fields[column]));

    /// <summary>A number with either decimal mark, or with an accountant's minus: 12.5- or (12.5). Else NaN.</summary>
    private static double ValueOf(string field)
    {
        double value = WrittenNumber.Parse(field);
        if (!double.IsNaN(value) || field is not ([.., '-'] or ['(', .., ')']))
            return value;
        if (Amount.Split(field) is not { Unit: "" } amount)
            return double.NaN;

        // (1) may be a column's name.
        return field[0] == '(' && amount.Digits.Length <= 2 ? double.NaN : -WrittenNumber.Parse(amount.Digits);
    }
}
