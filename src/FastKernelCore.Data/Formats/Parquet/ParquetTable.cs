using System.Runtime.CompilerServices;
using static FastKernelCore.Data.ParquetType;

namespace FastKernelCore.Data;

/// <summary>One pass over the rows of a Parquet file.</summary>
internal sealed class ParquetTable(Input input, ParquetFooter footer, ParquetColumn[] columns, bool? decimalComma)
    : RecordReader(decimalComma)
{
    private static readonly string[] Units = ["seconds", "milliseconds", "microseconds", "nanoseconds"];

    private readonly ParquetPages _pages = new(input);
    private readonly double[] _numbers = new double[columns.Length];
    private long _row, _groupEnd;
    private int _nextGroup;

    public override ReadOnlySpan<double> Numbers => _numbers;

    public override long Line => _row;

    // Not inlined, so that other formats do not load the codecs.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Layout Sniff(Input input, DataOptions options, Schema? schema)
    {
        input.LineName = "row";
        ParquetFooter footer = ReadFooter(input);
        string[] names = [.. footer.Fields.Select(field => field.Name)];
        Layout.RequireCells(input, footer.Groups.Sum(group => (double)group.Rows) * names.Length);
        List<string> warnings = [];
        if (footer.LeftOut.Count > 0)
        {
            warnings.Add(
                $"Left out {Wording.List([.. footer.LeftOut.Distinct()])}: lists, maps and bytes cannot be read.");
        }
        SchemaColumn? Trained(string name) =>
            schema?.IndexOf(name) is >= 0 and int place ? schema.Columns[place] : null;
        List<ParquetField> fields = footer.Fields.ConvertAll(field => AsTrained(field, Trained(field.Name), warnings));
        ParquetColumn ColumnOf(ParquetField field) => new(field, Trained(field.Name));
        RecordReader Open(int _) => new ParquetTable(input, footer, [.. fields.Select(ColumnOf)], options.DecimalComma);
        return new Layout(input, DataFormat.Parquet, names.Length, names, Open)
        {
            Warnings = warnings,
            Declarations = [.. fields.Select(field => Declare(field, footer.Index))],
        };
    }

    public override bool Read()
    {
        if (_row == _groupEnd && !StartGroup())
            return false;
        _row++;
        int i = 0;
        try
        {
            for (; i < columns.Length; i++)
                _numbers[i] = columns[i].Next(this);
        }
        catch (Exception error) when (Input.IsDamage(error))
        {
            throw Damaged($"{input.Place(_row)}, column {Wording.Quote(columns[i].Name)}", error);
        }
        return true;
    }

    public override ReadOnlySpan<char> Text(int column) => columns[column].Text();

    public override void Dispose()
    {
        _pages.Dispose();
        base.Dispose();
    }

    private static Declaration Declare(ParquetField field, PandasIndex index) => new()
    {
        IsText = field.Type.Kind == Meaning.Text,
        IsDuration = field.Type.Kind == Meaning.Duration,
        LeftOutBecause = index.Holds(field.Name) ? "it is the row index that pandas writes" : null,
    };

    private static ParquetFooter ReadFooter(Input input)
    {
        ParquetFooter footer;
        try
        {
            footer = new ParquetFooter(input);
        }
        catch (Exception error) when (Input.IsDamage(error))
        {
            throw Damaged(input.Name, error);
        }
        if (footer.Fields.Count == 0)
            throw input.Error("no column holds plain numbers or text; lists, maps and bytes cannot be read.");
        IEnumerable<ParquetFooter.Chunk> chunks = footer.Groups.SelectMany(group => group.Chunks);
        if (chunks.Any(chunk => chunk.Codec is ParquetPages.Codec.Lzo or ParquetPages.Codec.OldLz4))
        {
            throw input.Error(
                "LZO and the old LZ4 compression cannot be read; save the file with Snappy, Zstandard or gzip.");
        }
        return footer;
    }

    /// <summary>Release 1.1.0 read a duration as its bare count, so its models know no unit.</summary>
    private static ParquetField AsTrained(ParquetField field, SchemaColumn? trained, List<string> warnings)
    {
        bool knowsCounts = trained is { Categories: [string first, ..] } && Notation.Finite(first) is not null;
        if (field.Type.Kind != Meaning.Duration || !(knowsCounts || TimeCells.TakesCount(trained)))
            return field;
        warnings.Add($"Read the durations in {Wording.Quote(field.Name)} as {Units[field.Type.Scale / 3]}, "
            + "since the model was trained on numbers without a unit.");
        return field with { Type = new ParquetType(Meaning.Signed) };
    }

    private static BadDataException Damaged(string place, Exception error) => new(
        $"{place}: the Parquet file is damaged, cut short, or written in a way that cannot be read; "
        + "save it again as Parquet or CSV.", error);

    private bool StartGroup()
    {
        if (_nextGroup == footer.Groups.Count)
            return false;
        (long rows, List<ParquetFooter.Chunk> chunks) = footer.Groups[_nextGroup++];
        _groupEnd += rows;
        for (int i = 0; i < columns.Length; i++)
            columns[i].StartChunk(_pages.Of(chunks[i], footer.Fields[i]), rows);
        return true;
    }
}
