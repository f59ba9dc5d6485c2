namespace FastKernelCore.Data;

/// <summary>Tells the title lines, the header and the first row of delimited text apart.</summary>
internal sealed class HeaderDetector
{
    // Survey tools write the question, and then the kind of answer, below a column's name.
    private const int MaxSubheaders = 2, MinRowsBelowSubheader = 8;

    private readonly Input _input;
    private readonly Schema? _schema;
    private readonly int _width;
    private readonly bool _aligned, _mayJoinHeaders;
    private readonly List<SampleLine> _lines;
    private readonly bool[] _numeric;

    public HeaderDetector(Input input, List<SampleLine> sample, Dialect dialect, bool? header, Schema? schema)
    {
        _input = input;
        _width = dialect.Width;
        _aligned = dialect.Delimiter == ' ';
        _lines = sample.FindAll(line => !line.IsComment);
        _numeric = NumericColumns();
        _mayJoinHeaders = header != false;
        _schema = schema;
        int first = 0;
        while (first < _lines.Count - 1 && !(header != false && IsModelHeader(_lines[first], _width, schema)) && IsTitle(first))
            first++;
        SampleLine top = _lines[first];
        Rows = _lines[first..].FindAll(line => line.Fits(_width));
        long firstLine = top.Line;
        if (top.Fits(_width) && (header ?? (NamesModel(top, schema) || IsHeader(top, schema))))
        {
            Names = top.Fields[.._width];
            Rows.RemoveAt(0);
            firstLine = LineAfter(top);
            if (Rows is [SampleLine units, _, ..] && units == _lines[first + 1] && HoldsUnits(units))
            {
                Warnings.Add($"Skipped {input.LineName} {units.Line}, which holds the units of the columns.");
                Rows.RemoveAt(0);
                firstLine = LineAfter(units);
            }
            for (int i = 0; i < MaxSubheaders && Rows.Count > 0 && IsSubheader(Rows[0], Rows[1..], schema); i++)
            {
                SampleLine next = Rows[0];
                Warnings.Add($"Took {input.LineName} {next.Line} for more of the header.");
                Names = Completed(Names, next.Fields);
                Rows.RemoveAt(0);
                firstLine = LineAfter(next);
            }
        }
        else if (header != false && HasRowNames(top, dialect))
        {
            Names = ["", .. top.Fields[..top.Used]];
            firstLine = LineAfter(top);
        }
        else if (header != false && sample.FindLast(line => line.Line < top.Line) is { IsComment: true } comment)
        {
            // NumPy's savetxt writes the names as a comment.
            string[] names = comment.Fields[(_aligned ? 1 : 0)..comment.Used];
            NamesAreGuessed = names.Length == _width && _width > 1 && comment.Numeric == 0;
            Names = NamesAreGuessed ? names : null;
        }
        if (Names is [['#', _, ..], ..] && schema?.IndexOf(Names[0]) is null or < 0)
            Names[0] = Names[0].TrimStart('#', ' ');
        if (first > 0)
            Warnings.Add($"Skipped {Wording.Count(first, $"title {input.LineName}")} above {input.LineName} {top.Line}.");
        Skipped = [.. sample.Where(line => line.Line < top.Line).Select(line => (line.Line, line.Text))];
        Dialect = dialect with { FirstLine = firstLine };
    }

    public Dialect Dialect { get; }

    public string[]? Names { get; }

    /// <summary>Whether the names come from a comment, which may be no header at all.</summary>
    public bool NamesAreGuessed { get; }

    public List<SampleLine> Rows { get; }

    public List<(long Line, string Text)> Skipped { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Whether a line of the table's width names each of the model's features.</summary>
    public static bool IsModelHeader(SampleLine line, int width, Schema? schema) =>
        schema is { HasHeader: true } && line.Fits(width) && line.Numeric < line.Filled
        && NamesAllFeatures(line, schema);

    private static bool IsUnit(string field) => !field.AsSpan().ContainsAnyExcept("-–:")
        || (Amount.Split(field) is null
            && (field is ['(' or '[', .., ')' or ']'] || (field.Length <= 8 && Amount.IsKnown(field))))
        || field is "m2" or "m3";

    private static int[] FeaturesNamed(SampleLine line, Schema schema) =>
        [.. line.Fields.Select(field => schema.InputOf(field)).Distinct().Where(input => input >= 0)];

    private static bool NamesAllFeatures(SampleLine line, Schema schema) => FeaturesNamed(line, schema) is [_, ..] named
        && named.Count(input => !schema.Inputs[input].IsOptional) == schema.Inputs.Count(column => !column.IsOptional);

    private static long LineAfter(SampleLine header) =>
        header.Line + 1 + header.Fields.Sum(name => name.ReplaceLineEndings("\n").AsSpan().Count('\n'));

    private static bool NamesModel(SampleLine line, Schema? schema)
    {
        if (schema is not { HasHeader: true })
            return false;
        return NamesAllFeatures(line, schema) || (line.Numeric == 0 && FeaturesNamed(line, schema).Length > 0);
    }

    /// <summary>Judged by the later half of the sample, which is past any title and header.</summary>
    private bool[] NumericColumns()
    {
        int[] lead = new int[_width];
        foreach (SampleLine line in _lines[(_lines.Count / 2)..])
        {
            for (int i = 0; i < _width && line.Fits(_width); i++)
                lead[i] += line.IsNumber(i) ? 1 : line.IsWord(i) ? -1 : 0;
        }
        bool[] columns = new bool[_width];
        for (int i = 0; i < _width; i++)
            columns[i] = lead[i] > 0;
        return columns;
    }

    /// <summary>Whether a line holds units or dashes and nothing else, with some of them above numbers.</summary>
    private bool HoldsUnits(SampleLine line) => line.Numeric == 0
        && Enumerable.Range(0, _width).Any(i => _numeric[i] && line.Fields[i] != "") && Array.TrueForAll(line.Fields, IsUnit);

    /// <summary>Whether a line has words, and no numbers, above the numeric columns.</summary>
    private bool IsPlainHeader(SampleLine line)
    {
        bool words = false;
        for (int i = 0; i < _width && line.Fits(_width); i++)
        {
            if (_numeric[i] && line.IsNumber(i))
                return false;
            words |= _numeric[i] && line.IsWord(i);
        }
        return words;
    }

    /// <summary>A name that spans several columns gives way to the names below it.</summary>
    private static string[] Completed(string[] names, string[] below)
    {
        bool IsNamedOnlyBelow(int i) => i < names.Length && names[i] == "" && below[i] != "";
        bool GivesWay(int i) => IsNamedOnlyBelow(i) || (below[i] != "" && IsNamedOnlyBelow(i + 1));
        return [.. names.Select((name, i) => GivesWay(i) ? below[i] : name)];
    }

    /// <summary>
    /// Whether a line names just the columns in which the next is empty or says the same, as Response does.
    /// </summary>
    private bool IsCompletedBy(SampleLine line, SampleLine next)
    {
        if (line.Numeric + next.Numeric > 0 || !next.Fits(_width) || !_mayJoinHeaders)
            return false;

        // Release 1.1.0 took the first of two header lines for a title, and its models know the names of the second.
        if (_schema is { HasHeader: true } && FeaturesNamed(line, _schema).Length == 0)
            return false;
        ILookup<string, int> places = Enumerable.Range(0, _width).ToLookup(i => next.Fields[i]);
        return places.Any(same => same.Key != "" && same.Count() > 1)
            && places.Where(same => same.Key == "" || same.Count() > 1)
                .All(same => same.All(i => line.Fields[i] != ""));
    }

    /// <summary>Whether a line names each column once, above amounts such as 42%.</summary>
    private bool IsFullHeader(int index) =>
        _lines[index] is { Numeric: 0 } line && line.Fits(_width) && line.Filled == _width
        && line.Fields[.._width].Distinct().Count() == _width && _lines[^1].Fits(_width)
        && Enumerable.Range(0, _width).Any(i => Amount.Split(line.Fields[i]) is null
            && Amount.Split(_lines[^1].Fields[i]) is Amount amount && Amount.IsKnown(amount.Unit));

    /// <summary>
    /// Whether a line below the names has words that are no values: above numbers, or the same in several columns.
    /// </summary>
    private bool IsSubheader(SampleLine line, List<SampleLine> rows, Schema? schema)
    {
        int[] words = [.. Enumerable.Range(0, _width).Where(line.IsWord)];
        if (line.Numeric > 0 || words.Length < 2 || words.Length < line.Filled || rows.Count < MinRowsBelowSubheader)
            return false;
        bool IsNew(int i) =>
            !rows.Exists(row => row.Fields[i] == line.Fields[i]) && Amount.Split(line.Fields[i]) is null
            && schema?.Columns.Any(known => known.IndexOf(line.Fields[i]) >= 0) != true;
        bool HasFewValues(int i) => 2 * rows.DistinctBy(row => row.Fields[i]).Count() <= rows.Count;
        bool repeats = words.DistinctBy(i => line.Fields[i]).Count() < words.Length;
        bool lacksNumbers =
            Enumerable.Range(0, _width).Any(i => _numeric[i] && rows.TrueForAll(row => row.IsNumber(i)));
        return (words.Count(i => _numeric[i]) > 1 || (repeats && lacksNumbers && words.All(HasFewValues)))
            && words.All(IsNew);
    }

    /// <summary>A line that could be a damaged row or header is no title: it must end in an error, not vanish.</summary>
    private bool IsTitle(int index)
    {
        SampleLine line = _lines[index];
        if (line.Numeric == line.Filled)
            return false;
        SampleLine? header = _lines.Skip(index + 1).TakeWhile(next => !next.Fits(_width) || 2 * next.Numeric <= next.Filled)
            .Take(30).FirstOrDefault(IsPlainHeader);
        if (line.Fits(_width))
        {
            SampleLine next = _lines[index + 1];
            if (IsCompletedBy(line, next))
                return false;
            header ??= 2 * line.Filled < _width && IsFullHeader(index + 1) ? next : null;
            bool padded = line.Filled == 1 && line.Used == 1 && _width > 2 && (_numeric[0] || header is not null);
            return padded || (header is not null && (line.Filled < header.Filled || (_aligned && header.Line > line.Line + 1)));
        }
        if (header is not null || line.Fields[0].StartsWith('#'))
            return true;
        if (_aligned && _numeric[0] && line.IsWord(0))
            return !(line.Used == _width - 1 && line.Numeric == 0 && CountsRows(index + 1));
        return line.Filled <= Math.Max(1, _width / 2) && !(_numeric[0] && line.IsNumber(0));
    }

    /// <summary>R's write.table gives its first column, the row names, no name.</summary>
    private bool HasRowNames(SampleLine top, Dialect dialect)
    {
        if (top.Fits(_width) || top.Numeric > 0)
            return false;
        if (top.Used == _width - 1 && CountsRows(_lines.IndexOf(top) + 1))
            return true;
        throw _input.Error(top.Line, $"the header has {Wording.Count(top.Used, "name")}, but the rows have "
            + $"{Wording.Count(_width, "field")}. Fields were split at {dialect.DelimiterName}; "
            + "DataOptions.Delimiter changes that.");
    }

    private bool CountsRows(int from)
    {
        List<SampleLine> rows = _lines[from..];
        return rows.TrueForAll(row => !row.IsNumber(0) || double.IsInteger(row.Numbers[0]))
            && rows.DistinctBy(row => row.Fields[0]).Count() == rows.Count;
    }

    private bool IsHeader(SampleLine top, Schema? schema)
    {
        if (IsPlainHeader(top))
            return true;
        if (top.Numeric == 0)
        {
            // Names do not come back as values in their own columns; categories do.
            return !_numeric.Contains(true) && !Enumerable.Range(0, _width).Any(i => IsValue(top, i, schema));
        }
        List<double> numbers = [];
        List<int> words = [];
        for (int i = 0; i < _width; i++)
        {
            if (top.IsNumber(i))
                numbers.Add(top.Numbers[i]);
            else if (_numeric[i] && top.IsWord(i))
                words.Add(i);
        }
        if (words.Count > numbers.Count || (words.Count > 0 && numbers.Count >= 3 && Step(numbers) is not (0 or double.NaN)))
            return true;
        if (Step(numbers) == 1 && numbers[0] is 0 or 1 && IsNumbering(top, numbers.Count))
        {
            Warnings.Add($"Line {top.Line} counts the columns and was taken for a header; "
                + "DataOptions.Header = false makes it a row.");
            return true;
        }
        if (words.Count == 0 || words.TrueForAll(i => IsValue(top, i, schema)))
            return false;
        throw _input.Error(top.Line, $"column {words[0] + 1} holds {Wording.Quote(top.Fields[words[0]])} above numbers, "
            + "so the line is either a header or a row with a typo; give DataOptions.Header = true|false.");
    }

    /// <summary>pandas names columns 0, 1, 2, …: believed if the rows hold fractions, or there are too many for chance.</summary>
    private bool IsNumbering(SampleLine top, int count)
    {
        if (Rows.Count < 2 || Array.Exists(top.Fields, field => field.AsSpan().ContainsAny('.', ',')))
            return false;
        if (count >= 8)
            return Step([.. Rows[1].Numbers.Where(double.IsFinite)]) != 1;
        int fractional = Rows.Count(row => Array.Exists(row.Numbers, x => double.IsFinite(x) && !double.IsInteger(x)));
        return count >= 3 && top.Numbers.First(double.IsFinite) == 0 && fractional >= 0.9 * (Rows.Count - 1);
    }

    private bool IsValue(SampleLine top, int column, Schema? schema) =>
        top.Fields[column] is var field && !top.IsNumber(column) && !SchemaColumn.IsMissing(field)
        && (Rows.Skip(1).Any(row => row.Fields[column] == field)
            || (schema is not null && schema.Columns.Any(known => known.IndexOf(field) >= 0))
            || (Amount.Split(field) is Amount amount && Amount.IsKnown(amount.Unit)
                && Rows.TrueForAll(row => Amount.Split(row.Fields[column])?.Unit == amount.Unit)));

    /// <summary>The even step between numbers, as years and wavelengths in a header have; or NaN.</summary>
    private static double Step(List<double> numbers)
    {
        double step = numbers.Count > 1 ? numbers[1] - numbers[0] : double.NaN;
        for (int i = 2; i < numbers.Count; i++)
        {
            if (!(Math.Abs(numbers[i] - numbers[i - 1] - step) <= 1e-6 * Math.Abs(step)))
                return double.NaN;
        }
        return step;
    }
}
