using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Turns blocks of cells into the typed columns of a schema's inputs. Each distinct text is encoded once.
/// </summary>
internal sealed class InputEncoder(ICellSource source, Binding binding, Tally tally)
{
    // Smaller numbers in a column of dates are more likely a sheet's day numbers, or yyyymmdd, than times before 1973.
    private const double MinUnixSeconds = 1e8;

    private readonly Heading _heading = source.Heading;
    private readonly Schema _schema = binding.Schema;
    private readonly int[] _places = [.. binding.Places.Where((_, i) => binding.Schema.Columns[i].Features > 0)];
    private readonly Dictionary<int, Notation> _dayOrders = [];

    public static Exception Refused(Heading heading, long line, int column) => heading.Error(
        line, column, "the value is missing. DataOptions.Missing = Mean fills it with the training mean.");

    public Table Encode(CellBlock block)
    {
        List<TableColumn> columns = [];
        for (int input = 0; input < _places.Length; input += columns[^1].Width)
        {
            if (IsSparse(block, input))
                columns.Add(Sparse(block, input));
            else if (_schema.Inputs[input].Role == SchemaRole.Text)
                columns.Add(Categories(block, _schema.Inputs[input], _places[input]));
            else
                columns.Add(Numbers(block, _schema.Inputs[input], _places[input]));
        }
        return new Table(columns);
    }

    /// <summary>The values of a column of numbers, with NaN for a gap.</summary>
    public double[] Numbers(CellBlock block, int place)
    {
        CellColumn cells = block.Dense(place);
        Notation notation = NotationOf(cells, place);
        string name = _heading.Names[place];
        double[] ofTexts = Array.ConvertAll(cells.Texts, text => SchemaColumn.NumberOf(text, notation, name));
        double[] values = cells.Values(ofTexts, notation);

        // Infinity marks a text that is no number.
        int badRow = ofTexts.Contains(double.PositiveInfinity) ? Array.IndexOf(values, double.PositiveInfinity) : -1;
        if (badRow >= 0)
            throw Unsuited(block.Lines[badRow], place, cells.TextOf(badRow), notation);
        tally.OpenEndedWarning ??= OpenEndedWarning(cells.Texts, ofTexts, place);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountGaps(ReadOnlySpan<double> values)
    {
        int gaps = 0;
        foreach (double value in values)
            gaps += double.IsNaN(value) ? 1 : 0;
        return gaps;
    }

    private string? OpenEndedWarning(WrittenCell[] texts, double[] values, int place)
    {
        for (int code = 0; code < texts.Length; code++)
        {
            if (!double.IsFinite(values[code]) || !OpenEnded.HasSign(texts[code].Text))
                continue;
            string text = Wording.Quote(texts[code].Text);
            return $"Read the open-ended {text} in {_heading.Describe(place)} as {WrittenCell.Of(values[code]).Text}.";
        }
        return null;
    }

    private bool IsSparse(CellBlock block, int input) =>
        _places[input] >= 0
        && block.Columns[_places[input]] is null
        && _schema.Inputs[input] is { Role: SchemaRole.Numeric, IsTime: false, Notation.HasNumericMarks: false };

    private NumberColumn Numbers(CellBlock block, SchemaColumn column, int place)
    {
        double[] values = place < 0 ? [.. Enumerable.Repeat(double.NaN, block.Count)] : Numbers(block, place);
        if (place >= 0)
            CheckPlainNumbers(block, column, place);
        int gaps = CountGaps(values);
        if (gaps > 0)
        {
            AddGaps(column, place, block.Lines[Array.IndexOf(values, double.NaN)], gaps);
            if (!_schema.KeepsGaps)
                values = Array.ConvertAll(values, value => double.IsNaN(value) ? column.Means.Span[0] : value);
        }
        return new NumberColumn(column.Name, values) { IsTime = column.IsTime };
    }

    /// <summary>Warns of plain numbers among percentages. Refuses them among dates, and dates for numbers.</summary>
    private void CheckPlainNumbers(CellBlock block, SchemaColumn column, int place)
    {
        double[] numbers = block.Dense(place).Numbers;
        bool holdsTimes = _heading.Declarations?[place] is { IsUnixTime: true };
        if (holdsTimes && !column.IsTime && binding.IsScoring)
            throw _heading.Error($"{_heading.Describe(place)} holds dates, but the model takes it as numbers.");
        if (column.Notation.Unit == "%" && Array.Exists(numbers, number => Math.Abs(number) > 0))
            tally.WithoutPercentSign ??= _heading.Describe(place);
        Notation notation = binding.Notations[place];
        if (!column.IsTime || holdsTimes)
            return;
        int badRow = Array.FindIndex(numbers, number => Math.Abs(number) < MinUnixSeconds && !notation.IsGap(number));
        if (badRow >= 0)
            throw Unsuited(block.Lines[badRow], place, block.Dense(place).TextOf(badRow), notation);
    }

    private CategoryColumn Categories(CellBlock block, SchemaColumn column, int place)
    {
        int[] codes = place < 0 ? [.. Enumerable.Repeat(CategoryColumn.Gap, block.Count)] : Codes(block, column, place);
        int gaps = codes.AsSpan().Count(CategoryColumn.Gap);
        if (gaps > 0)
            AddGaps(column, place, block.Lines[Array.IndexOf(codes, CategoryColumn.Gap)], gaps);
        return new CategoryColumn(column.Name, codes, column.Categories);
    }

    private int[] Codes(CellBlock block, SchemaColumn column, int place)
    {
        CellColumn cells = block.Dense(place);
        Notation notation = binding.Notations[place];
        int CodeOf(WrittenCell cell) => Dataset.CodeOf(column, column.Encode(cell, notation, column.Name));
        int[] codes = cells.Recode(Array.ConvertAll(cells.Texts, CodeOf));
        int unseenCode = column.Features;
        int unseen = codes.AsSpan().Count(unseenCode);
        if (unseen > 0)
        {
            int first = Array.IndexOf(codes, unseenCode);
            tally.AddUnseen(column.Name, new Sighting(unseen, block.Lines[first], cells.TextOf(first)));
        }
        return codes;
    }

    /// <summary>
    /// Takes as many inputs from <paramref name="start"/> on as are sparse, and in the source's order.
    /// </summary>
    private SparseBlock Sparse(CellBlock block, int start)
    {
        int end = start + 1;
        while (end < _places.Length && IsSparse(block, end) && _places[end] > _places[end - 1])
            end++;
        ReadOnlySpan<int> places = _places.AsSpan(start..end);
        bool isRange = places[^1] - places[0] == places.Length - 1;
        var cells = new SparseBuilder();
        for (int row = 0; row < block.Count; row++)
        {
            ReadOnlySpan<int> indices = block.Sparse!.IndicesOf(row);
            ReadOnlySpan<double> values = block.Sparse.ValuesOf(row);
            int found = indices.BinarySearch(places[0]);
            for (int i = found < 0 ? ~found : found; i < indices.Length && indices[i] <= places[^1]; i++)
            {
                int index = isRange ? indices[i] - places[0] : places.BinarySearch(indices[i]);
                if (index >= 0)
                    cells.Add(index, double.IsNaN(values[i]) ? SparseGap(start + index, block.Lines[row]) : values[i]);
            }
            cells.EndRow();
        }
        return cells.Build(_schema.Inputs[start].Name, end - start);
    }

    private double SparseGap(int input, long line)
    {
        AddGaps(_schema.Inputs[input], _places[input], line, 1);
        return _schema.KeepsGaps ? double.NaN : _schema.Inputs[input].Means.Span[0];
    }

    private void AddGaps(SchemaColumn column, int place, long firstLine, int count)
    {
        if (binding.Gaps == GapRule.Refuse && !column.IsOptional)
            throw Refused(_heading, firstLine, place);
        if (binding is { Gaps: GapRule.Drop, IsScoring: true } && !column.IsOptional)
        {
            throw _heading.Error(firstLine, place,
                "the value is missing, and DataOptions.Missing = Drop would put the output rows out of line.");
        }
        if (!_schema.KeepsGaps)
            tally.AddMissing(column.Name, count);
    }

    /// <summary>
    /// The order of day and month is the whole column's if it shows one, and otherwise that of training.
    /// </summary>
    private Notation NotationOf(CellColumn cells, int place)
    {
        Notation trained = binding.Notations[place];
        if (!binding.InfersDayOrder || trained.Time is TimeNotation.None or TimeNotation.Duration)
            return trained;
        if (_dayOrders.TryGetValue(place, out Notation? known))
            return known;
        if (cells.Texts.Select(cell => TimeText.Read(cell.Text)).All(time => time.DayFirst == time.MonthFirst))
            return trained;

        // The rest of the column takes a pass of its own, so this block is asked first.
        IEnumerable<WrittenCell> WholeColumn() =>
            source.Read(binding.AsText(), []).SelectMany(block => block.Dense(place).Texts);
        TimeNotation? shown = TimeKinds.OrderShownBy(cells.Texts) ?? TimeKinds.OrderShownBy(WholeColumn());
        _dayOrders[place] = trained with { Time = shown ?? trained.Time };
        return _dayOrders[place];
    }

    private Exception Unsuited(long line, int place, string text, Notation notation)
    {
        if (notation.Time == TimeNotation.None)
            return _heading.NotANumber(line, place, text, "", notation.Unit);
        string cause = (notation.Time, TimeText.Read(text).IsDate) switch
        {
            (TimeNotation.Duration, _) => " is not a duration such as 1:30:00.",
            (_, false) => " is not a date such as 2024-12-31. If it marks a gap, name it in DataOptions.MissingMarks.",
            (TimeNotation.Date, _) => " may have its day or its month first; give DataOptions.DayFirst = true|false.",
            _ => " has its day and month in another order than the other dates; see DataOptions.DayFirst.",
        };
        return _heading.Error(line, place, Wording.Quote(text) + cause);
    }
}
