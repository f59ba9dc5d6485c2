namespace FastKernelCore.Data;

/// <summary>Tells the title lines, the header and the first row of delimited text apart.</summary>
internal sealed class HeaderDetector
{
    // Survey tools write the question, and then the kind of answer, below a column's name.
    private const int MaxSubheaders = 2, MinRowsBelowSubheader = 8;

    private const int MaxLinesBelowTitle = 30;

    private readonly Input _input;
    private readonly Schema? _schema;
    private readonly int _width;
    private readonly bool _splitsAtSpaces, _mayHaveHeader;
    private readonly List<SampleLine> _lines;
    private readonly bool[] _isNumeric;

    /// <param name="input">The file.</param>
    /// <param name="sample">Its first lines.</param>
    /// <param name="dialect">How they were split.</param>
    /// <param name="header">Whether there is a header, if the user has said.</param>
    /// <param name="schema">The model's columns, when the file is to be scored.</param>
    public HeaderDetector(Input input, List<SampleLine> sample, Dialect dialect, bool? header, Schema? schema)
    {
        _input = input;
        _schema = schema;
        _width = dialect.Width;
        _splitsAtSpaces = dialect.Delimiter == ' ';
        _mayHaveHeader = header != false;
        _lines = sample.FindAll(line => !line.IsComment);
        _isNumeric = NumericColumns();

        int titles = CountTitles();
        SampleLine top = _lines[titles];
        Rows = _lines[titles..].FindAll(line => line.Fits(_width));
        Dialect = dialect with { FirstLine = top.Line };
        if (top.Fits(_width) && (header ?? (NamesModel(top) || IsHeader(top))))
        {
            Names = TakeHeader(titles);
        }
        else if (_mayHaveHeader && HasRowNames(top))
        {
            Names = ["", .. top.Fields[..top.Used]];
            StartRowsBelow(top);
        }
        else if (_mayHaveHeader && sample.FindLast(line => line.Line < top.Line) is { IsComment: true } comment)
        {
            Names = NamesIn(comment);
            NamesAreGuessed = Names is not null;
        }
        if (Names is [['#', _, ..], ..] && schema?.IndexOf(Names[0]) is null or < 0)
            Names[0] = Names[0].TrimStart('#', ' ');
        if (titles > 0)
        {
            string skipped = Wording.Count(titles, $"title {input.LineName}");
            Warnings.Add($"Skipped {skipped} above {input.LineName} {top.Line}.");
        }
        Skipped = [.. sample.Where(line => line.Line < top.Line).Select(line => (line.Line, line.Text))];
    }

    /// <summary>With the line of the first row.</summary>
    public Dialect Dialect { get; private set; }

    public string[]? Names { get; }

    /// <summary>Whether the names come from a comment, which may be no header at all.</summary>
    public bool NamesAreGuessed { get; }

    /// <summary>The lines of the sample that are rows.</summary>
    public List<SampleLine> Rows { get; }

    /// <summary>The titles and comments above the table.</summary>
    public List<(long Line, string Text)> Skipped { get; }

    public List<string> Warnings { get; } = [];

    private IEnumerable<int> Columns => Enumerable.Range(0, _width);

    /// <summary>Whether a line of the table's width names each of the model's features.</summary>
    public static bool IsModelHeader(SampleLine line, int width, Schema? schema) =>
        schema is { HasHeader: true } && line.Fits(width) && line.Numeric < line.Filled
        && NamesAllFeatures(line, schema);

    /// <summary>Nothing, dashes, a text in brackets, or a unit that we know.</summary>
    private static bool IsUnit(string field)
    {
        if (!field.AsSpan().ContainsAnyExcept("-–:") || field is "m2" or "m3")
            return true;
        bool isInBrackets = field is ['(' or '[', .., ')' or ']'];
        return Amount.Split(field) is null && (isInBrackets || (field.Length <= 8 && Amount.IsKnown(field)));
    }

    /// <summary>The unit of an amount such as 42%; null unless we know it.</summary>
    private static string? KnownUnitOf(string field) =>
        Amount.Split(field) is Amount amount && Amount.IsKnown(amount.Unit) ? amount.Unit : null;

    private static int[] FeaturesNamed(SampleLine line, Schema schema) =>
        [.. line.Fields.Select(field => schema.InputOf(field)).Distinct().Where(input => input >= 0)];

    private static bool NamesAllFeatures(SampleLine line, Schema schema)
    {
        int[] named = FeaturesNamed(line, schema);
        int requiredNamed = named.Count(input => !schema.Inputs[input].IsOptional);
        return named.Length > 0 && requiredNamed == schema.Inputs.Count(column => !column.IsOptional);
    }

    /// <summary>A name that spans several columns gives way to the names below it.</summary>
    private static string[] Completed(string[] names, string[] below)
    {
        bool IsNamedOnlyBelow(int i) => i < names.Length && names[i] == "" && below[i] != "";
        bool GivesWay(int i) => IsNamedOnlyBelow(i) || (below[i] != "" && IsNamedOnlyBelow(i + 1));
        return [.. names.Select((name, i) => GivesWay(i) ? below[i] : name)];
    }

    /// <summary>The even step between numbers, as years and wavelengths in a header have; or NaN.</summary>
    private static double Step(List<double> numbers)
    {
        double step = numbers.Count > 1 ? numbers[1] - numbers[0] : double.NaN;
        for (int i = 2; i < numbers.Count; i++)
        {
            bool isEven = Math.Abs(numbers[i] - numbers[i - 1] - step) <= 1e-6 * Math.Abs(step);
            if (!isEven)
                return double.NaN;
        }
        return step;
    }

    /// <summary>The columns with more numbers than words in the later half of the sample, past any header.</summary>
    private bool[] NumericColumns()
    {
        List<SampleLine> rows = _lines[(_lines.Count / 2)..].FindAll(line => line.Fits(_width));
        bool[] isNumeric = new bool[_width];
        for (int i = 0; i < _width; i++)
            isNumeric[i] = rows.Count(row => row.IsNumber(i)) > rows.Count(row => row.IsWord(i));
        return isNumeric;
    }

    private int CountTitles()
    {
        int count = 0;
        while (count < _lines.Count - 1)
        {
            if ((_mayHaveHeader && IsModelHeader(_lines[count], _width, _schema)) || !IsTitle(count))
                break;
            count++;
        }
        return count;
    }

    /// <summary>Takes the header off the rows, with any line of units or further header lines below it.</summary>
    private string[] TakeHeader(int index)
    {
        string[] names = TakeRow().Fields[.._width];
        if (Rows is [SampleLine next, _, ..] && next == _lines[index + 1] && HoldsUnits(next))
        {
            SampleLine units = TakeRow();
            Warnings.Add($"Skipped {_input.LineName} {units.Line}, which holds the units of the columns.");
        }
        for (int i = 0; i < MaxSubheaders && Rows.Count > 0 && IsSubheader(Rows[0], Rows[1..]); i++)
        {
            SampleLine subheader = TakeRow();
            Warnings.Add($"Took {_input.LineName} {subheader.Line} for more of the header.");
            names = Completed(names, subheader.Fields);
        }
        return names;
    }

    private SampleLine TakeRow()
    {
        SampleLine first = Rows[0];
        Rows.RemoveAt(0);
        StartRowsBelow(first);
        return first;
    }

    private void StartRowsBelow(SampleLine header)
    {
        int lineEndsInNames = header.Fields.Sum(name => name.ReplaceLineEndings("\n").AsSpan().Count('\n'));
        Dialect = Dialect with { FirstLine = header.Line + 1 + lineEndsInNames };
    }

    /// <summary>NumPy's savetxt writes the names as a comment. Null if this one holds none.</summary>
    private string[]? NamesIn(SampleLine comment)
    {
        int firstName = _splitsAtSpaces ? 1 : 0;
        string[] names = comment.Fields[firstName..comment.Used];
        return names.Length == _width && _width > 1 && comment.Numeric == 0 ? names : null;
    }

    private bool NamesModel(SampleLine line)
    {
        if (_schema is not { HasHeader: true })
            return false;
        return NamesAllFeatures(line, _schema) || (line.Numeric == 0 && FeaturesNamed(line, _schema).Length > 0);
    }

    private bool IsModelCategory(string field) => _schema?.Columns.Any(column => column.IndexOf(field) >= 0) == true;

    /// <summary>Whether a line holds units or dashes and nothing else, with some of them above numbers.</summary>
    private bool HoldsUnits(SampleLine line) =>
        line.Numeric == 0
        && Columns.Any(i => _isNumeric[i] && line.Fields[i] != "")
        && Array.TrueForAll(line.Fields, IsUnit);

    /// <summary>Whether a line has words, and no numbers, above the numeric columns.</summary>
    private bool IsPlainHeader(SampleLine line) =>
        line.Fits(_width)
        && !Columns.Any(i => _isNumeric[i] && line.IsNumber(i))
        && Columns.Any(i => _isNumeric[i] && line.IsWord(i));

    /// <summary>
    /// Whether a line names just the columns in which the next is empty or says the same, as Response does.
    /// </summary>
    private bool IsCompletedBy(SampleLine line, SampleLine next)
    {
        if (line.Numeric + next.Numeric > 0 || !next.Fits(_width) || !_mayHaveHeader)
            return false;

        // Release 1.1.0 took the first of two header lines for a title, and its models know the names of the second.
        if (_schema is { HasHeader: true } && FeaturesNamed(line, _schema).Length == 0)
            return false;
        ILookup<string, int> columnsByText = Columns.ToLookup(i => next.Fields[i]);
        bool IsRepeated(int i) => next.Fields[i] != "" && columnsByText[next.Fields[i]].Count() > 1;
        bool NeedsName(int i) => next.Fields[i] == "" || IsRepeated(i);
        return Columns.Any(IsRepeated) && Columns.Where(NeedsName).All(i => line.Fields[i] != "");
    }

    /// <summary>Whether a line names each column once, above amounts such as 42%.</summary>
    private bool IsHeaderOfAmounts(SampleLine line)
    {
        SampleLine row = _lines[^1];
        if (line.Numeric > 0 || line.Filled != _width || !line.Fits(_width) || !row.Fits(_width))
            return false;
        return line.Fields[.._width].Distinct().Count() == _width
            && Columns.Any(i => Amount.Split(line.Fields[i]) is null && KnownUnitOf(row.Fields[i]) is not null);
    }

    /// <summary>
    /// Whether a line below the names has words that are no values: above numbers, or the same in several columns.
    /// </summary>
    private bool IsSubheader(SampleLine line, List<SampleLine> rows)
    {
        int[] words = [.. Columns.Where(line.IsWord)];
        if (line.Numeric > 0 || words.Length < 2 || words.Length < line.Filled || rows.Count < MinRowsBelowSubheader)
            return false;
        bool IsNoValue(int i) =>
            !rows.Exists(row => row.Fields[i] == line.Fields[i])
            && Amount.Split(line.Fields[i]) is null
            && !IsModelCategory(line.Fields[i]);
        bool HasFewValues(int i) => 2 * rows.DistinctBy(row => row.Fields[i]).Count() <= rows.Count;
        bool standsAboveNumbers = words.Count(i => _isNumeric[i]) > 1;
        bool repeatsAWord = words.DistinctBy(i => line.Fields[i]).Count() < words.Length;
        bool lacksANumber = Columns.Any(i => _isNumeric[i] && rows.TrueForAll(row => row.IsNumber(i)));
        return (standsAboveNumbers || (repeatsAWord && lacksANumber && words.All(HasFewValues)))
            && words.All(IsNoValue);
    }

    /// <summary>A line that could be a damaged row or header is no title: it must be refused, not vanish.</summary>
    private bool IsTitle(int index)
    {
        SampleLine line = _lines[index];
        if (line.Numeric == line.Filled)
            return false;
        SampleLine? header = HeaderBelow(index);
        if (line.Fits(_width))
            return IsTitleOfFullWidth(line, _lines[index + 1], header);
        if (header is not null || line.Fields[0].StartsWith('#'))
            return true;
        if (_splitsAtSpaces && _isNumeric[0] && line.IsWord(0))
            return !IsHeaderAboveRowNames(index);
        bool startsLikeRow = _isNumeric[0] && line.IsNumber(0);
        return line.Filled <= Math.Max(1, _width / 2) && !startsLikeRow;
    }

    /// <summary>The first plain header between a line and the first row that is mostly numbers.</summary>
    private SampleLine? HeaderBelow(int index)
    {
        bool IsRow(SampleLine line) => line.Fits(_width) && 2 * line.Numeric > line.Filled;
        IEnumerable<SampleLine> aboveRows = _lines.Skip(index + 1).TakeWhile(line => !IsRow(line));
        return aboveRows.Take(MaxLinesBelowTitle).FirstOrDefault(IsPlainHeader);
    }

    /// <summary>A spreadsheet pads a title with delimiters, and a sentence may have as many words as a row.</summary>
    private bool IsTitleOfFullWidth(SampleLine line, SampleLine next, SampleLine? header)
    {
        if (IsCompletedBy(line, next))
            return false;
        if (header is null && 2 * line.Filled < _width && IsHeaderOfAmounts(next))
            header = next;
        bool hasOnlyFirstCell = line.Filled == 1 && line.Used == 1 && _width > 2;
        if (header is null)
            return hasOnlyFirstCell && _isNumeric[0];
        bool standsApart = _splitsAtSpaces && header.Line > line.Line + 1;
        return hasOnlyFirstCell || line.Filled < header.Filled || standsApart;
    }

    /// <summary>Whether the top line is a header that lacks one name. Throws if it is one of another width.</summary>
    private bool HasRowNames(SampleLine top)
    {
        if (top.Fits(_width) || top.Numeric > 0)
            return false;
        if (IsHeaderAboveRowNames(_lines.IndexOf(top)))
            return true;
        throw _input.Error(top.Line, $"the header has {Wording.Count(top.Used, "name")}, but the rows have "
            + $"{Wording.Count(_width, "field")}. Fields were split at {Dialect.DelimiterName}; "
            + "DataOptions.Delimiter changes that.");
    }

    /// <summary>R's write.table gives no name to its first column, whose words or whole numbers all differ.</summary>
    private bool IsHeaderAboveRowNames(int index)
    {
        if (_lines[index].Used != _width - 1 || _lines[index].Numeric > 0)
            return false;
        List<SampleLine> rows = _lines[(index + 1)..];
        return rows.TrueForAll(row => !row.IsNumber(0) || double.IsInteger(row.Numbers[0]))
            && rows.DistinctBy(row => row.Fields[0]).Count() == rows.Count;
    }

    private bool IsHeader(SampleLine top)
    {
        if (IsPlainHeader(top))
            return true;

        // Names do not come back as values in their own columns; categories do.
        if (top.Numeric == 0)
            return !_isNumeric.Contains(true) && !Columns.Any(i => IsValue(top, i));
        List<double> numbers = [.. Columns.Where(top.IsNumber).Select(i => top.Numbers[i])];
        List<int> wordsAboveNumbers = [.. Columns.Where(i => _isNumeric[i] && top.IsWord(i))];
        double step = Step(numbers);
        bool hasEvenSteps = numbers.Count >= 3 && step is not (0 or double.NaN);
        if (wordsAboveNumbers.Count > numbers.Count || (wordsAboveNumbers.Count > 0 && hasEvenSteps))
            return true;
        if (step == 1 && numbers[0] is 0 or 1 && IsNumbering(top, numbers.Count))
        {
            Warnings.Add($"Line {top.Line} counts the columns and was taken for a header; "
                + "DataOptions.Header = false makes it a row.");
            return true;
        }
        if (wordsAboveNumbers.TrueForAll(i => IsValue(top, i)))
            return false;
        int column = wordsAboveNumbers[0];
        throw _input.Error(top.Line, $"column {column + 1} holds {Wording.Quote(top.Fields[column])} above numbers, "
            + "so the line is either a header or a row with a typo; give DataOptions.Header = true|false.");
    }

    /// <summary>
    /// pandas numbers the columns from 0. That is believed if there are too many for chance, or rows hold fractions.
    /// </summary>
    private bool IsNumbering(SampleLine top, int count)
    {
        if (Rows.Count < 2 || Array.Exists(top.Fields, field => field.AsSpan().ContainsAny('.', ',')))
            return false;
        if (count >= 8)
            return Step([.. Rows[1].Numbers.Where(double.IsFinite)]) != 1;
        int fractional = Rows.Count(row => Array.Exists(row.Numbers, x => double.IsFinite(x) && !double.IsInteger(x)));
        return count >= 3 && top.Numbers.First(double.IsFinite) == 0 && fractional >= 0.9 * (Rows.Count - 1);
    }

    /// <summary>Whether a word of the top line recurs below, is a model's category, or is an amount like all.</summary>
    private bool IsValue(SampleLine top, int column)
    {
        string field = top.Fields[column];
        if (top.IsNumber(column) || SchemaColumn.IsMissing(field))
            return false;
        if (Rows.Skip(1).Any(row => row.Fields[column] == field) || IsModelCategory(field))
            return true;
        return KnownUnitOf(field) is string unit && Rows.TrueForAll(row => KnownUnitOf(row.Fields[column]) == unit);
    }
}
