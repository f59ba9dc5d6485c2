using System.Text;

namespace FastKernelCore.Data;

/// <summary>Recognises ARFF, and reads its attributes.</summary>
internal sealed class ArffHeader
{
    private readonly List<string> _names = [];
    private readonly List<Declaration?> _declarations = [];
    private readonly bool _isSparse;

    private ArffHeader(Input input)
    {
        using var lines = new LineReader(input);
        while (lines.Read())
        {
            if (ArffScanner.IsBlank(lines.Current))
                continue;
            var line = new ArffScanner(lines.Current, input, lines.Number);
            ReadOnlySpan<byte> keyword = line.Word();
            if (Ascii.EqualsIgnoreCase(keyword, "@data"u8))
            {
                if (_names.Count == 0)
                    throw line.Error("no @attribute stands before @data.");
                DataLine = lines.Number;
                _isSparse = StartsSparseRow(lines);
                return;
            }
            if (Ascii.EqualsIgnoreCase(keyword, "@attribute"u8))
                ReadAttribute(line, lines, input);
            else if (keyword is not [(byte)'@', ..])
                throw line.Error($"{Quote(keyword)} stands where @attribute or @data should.");
            else if (!IsPassedOver(keyword))
                throw line.Error($"ARFF has no keyword {Quote(keyword)}.");
        }
        throw input.Error("the ARFF header ends without @data.");
    }

    public long DataLine { get; }

    /// <summary>For each attribute, the text that a sparse row means by leaving it out.</summary>
    public List<byte[]> Defaults { get; } = [];

    /// <summary>The attributes that list a quoted ? among their values, so that only a bare ? is a gap.</summary>
    public HashSet<int> WithQuestionMark { get; } = [];

    public static bool Matches(Input input)
    {
        using var lines = new LineReader(input);
        while (lines.Read())
        {
            if (ArffScanner.IsBlank(lines.Current))
                continue;
            ReadOnlySpan<byte> line = lines.Current.TrimStart(" \t"u8);
            ReadOnlySpan<byte> word = line.IndexOfAny(" \t'\""u8) is >= 0 and int end ? line[..end] : line;
            return Ascii.EqualsIgnoreCase(word, "@relation"u8) || Ascii.EqualsIgnoreCase(word, "@attribute"u8);
        }
        return false;
    }

    public static Layout Sniff(Input input, DataOptions options)
    {
        var header = new ArffHeader(input);
        RecordReader Open(int _) => new ArffReader(input, header, options.DecimalComma);
        return new Layout(input, DataFormat.Arff, header._names.Count, [.. header._names], Open)
        {
            Declarations = [.. header._declarations],
            IsSparse = header._isSparse && options.MissingMarks is null,
        };
    }

    private static string Quote(ReadOnlySpan<byte> word) => Wording.Quote(RecordReader.TextOf(word));

    private static bool StartsSparseRow(LineReader lines)
    {
        while (lines.Read())
        {
            if (!ArffScanner.IsBlank(lines.Current))
                return lines.Current.TrimStart(" \t"u8) is [(byte)'{', ..];
        }
        return false;
    }

    /// <summary>KEEL's files list their inputs and outputs too; the output is the last attribute.</summary>
    private static bool IsPassedOver(ReadOnlySpan<byte> keyword) =>
        RecordReader.TextOf(keyword).ToUpperInvariant() is "@INPUT" or "@INPUTS" or "@OUTPUT" or "@OUTPUTS"
        || (keyword.Length >= 9 && Ascii.EqualsIgnoreCase(keyword[..9], "@relation"u8));

    private void ReadAttribute(ArffScanner line, LineReader lines, Input input)
    {
        if (_names.Count == Limits.Columns)
            throw line.Error($"there are more columns than the limit of {Limits.Columns}.");
        string name = RecordReader.TextOf(line.Word()).Trim();
        _names.Add(name);
        if (line.Take('{'))
        {
            ReadCategories(line, lines, input);
            return;
        }

        // A range may follow the type, as in real[0,1].
        string type = RecordReader.TextOf(line.Word()).Split('[', '(')[0];
        Declaration? declaration = type.ToUpperInvariant() switch
        {
            "NUMERIC" or "REAL" or "INTEGER" => Declaration.Numbers,
            "STRING" => new Declaration { IsText = true },
            "DATE" => Declaration.Dates,
            "RELATIONAL" =>
                throw line.Error($"{Wording.Quote(name)} is relational, and a table in a cell cannot be read."),
            _ => throw line.Error($"the attribute {Wording.Quote(name)} has the type {Wording.Quote(type)}, "
                + "not numeric, string, date or a list in braces. A name with a space needs quotes."),
        };
        _declarations.Add(declaration);
        Defaults.Add(declaration is { IsNumeric: true } ? [(byte)'0'] : []);
    }

    private void ReadCategories(ArffScanner line, LineReader lines, Input input)
    {
        List<string> categories = [];
        byte[]? first = null;
        bool hasCommas = line.ListHasComma();
        while (!line.Take('}'))
        {
            // The list may go on in the next line.
            bool ended = line.AtEnd;
            if (ended && lines.Read() && lines.Current.TrimStart(" \t"u8) is not [(byte)'@', ..])
            {
                line = new ArffScanner(lines.Current, input, lines.Number);
                hasCommas = hasCommas || line.ListHasComma();
                continue;
            }
            if (ended || line.Sees('{'))
                throw line.Error($"the list of values of {Wording.Quote(_names[^1])} is never closed.");
            if (line.Take(','))
                continue;

            // Blanks separate values as commas do. But where there are commas, a value with a space may lack quotes.
            ReadOnlySpan<byte> value = line.Word(spaced: hasCommas);
            if (value is [(byte)'?'])
                WithQuestionMark.Add(_declarations.Count);
            first ??= value.ToArray();
            if (categories.Count <= ColumnLimits.Categories)
                categories.Add(RecordReader.TextOf(value).Trim());
        }
        _declarations.Add(new Declaration { Categories = [.. categories] });
        Defaults.Add(first ?? []);
    }
}
