using System.Runtime.ExceptionServices;

namespace FastKernelCore.Data;

/// <summary>Finds the delimiter, width and decimal mark of delimited text from its first lines.</summary>
internal static class DialectSniffer
{
    /// <param name="input">The file.</param>
    /// <param name="options">What the user has settled.</param>
    /// <param name="schema">The model's columns, when the file is to be scored.</param>
    public static Layout Sniff(Input input, DataOptions options, Schema? schema)
    {
        if (options.Delimiter is char given and (> '~' or '"' or '\r' or '\n' or '.' or '+' or '-' or (>= '0' and <= '9')))
            throw input.Error($"DataOptions.Delimiter cannot be {Wording.Quote([given])}.");
        bool tidies = schema?.TidiesFiles ?? true;
        Candidate best = Split(input, options.Delimiter?.ToString() ?? "\t;,| ", schema, tidies);
        var top = new HeaderDetector(input, best.Sample, best.Dialect, options.Header, schema);
        Dialect dialect = WithDecimalMark(input, top, options.DecimalComma, tidies);
        RecordReader Open(int columns) => new DelimitedReader(input, dialect with { Width = columns });
        return new Layout(input, DataFormat.Csv, dialect.Width, top.Names, Open)
        {
            Dialect = dialect,
            Warnings = top.Warnings,
            NamesAreGuessed = top.NamesAreGuessed,
            Skipped = top.Skipped,
            PaddedWidth = top.Rows.Count == 0 ? dialect.Width : top.Rows.Min(row => row.Fields.Length),
            Declarations = top.Names?.Select((_, i) => DeclareMargin(top, i)).ToArray(),
        };
    }

    public static Declaration? DeclareMargin(HeaderDetector top, int column) =>
        column > 0 && top.Names?[column] == "" && 4 * top.Rows.Count(row => row.Fields[column] != "") < top.Rows.Count
            ? new Declaration { LeftOutBecause = "it has no name and few values, like notes beside a table" }
            : null;

    /// <summary>
    /// The best delimiter gives the model's names; or else it splits the most lines alike, into the most numbers.
    /// </summary>
    private static Candidate Split(Input input, string delimiters, Schema? schema, bool tidies)
    {
        Candidate? best = null;
        BadDataException? fault = null;
        foreach (char delimiter in Present(input, delimiters))
        {
            try
            {
                var dialect = new Dialect(delimiter) { SingleQuotes = tidies && delimiter != '\'' };
                List<SampleLine> sample = SampleLine.Take(input, dialect);
                (int width, int fitting, double score) = Judge(sample.FindAll(line => !line.IsComment));
                bool named = width > 1 && sample.Take(30).Any(line => HeaderDetector.IsModelHeader(line, width, schema));
                var next = new Candidate(dialect with { Width = width }, sample, fitting, score, named);
                if (best is null || Beats(next, best, tidies))
                    best = next;
            }
            catch (BadDataException error)
            {
                fault ??= error;
            }
        }
        if (fault is not null && !(best?.Dialect.Width > 1))
            ExceptionDispatchInfo.Throw(fault);
        return best?.Dialect.Width > 0 ? best : throw input.Error("there are no rows.");
    }

    private static bool Beats(Candidate next, Candidate best, bool tidies) =>
        next.NamesModel != best.NamesModel ? next.NamesModel
        : tidies && next.Dialect.Delimiter == ' ' && SpacesAreText(best, next) ? false
        : tidies && CommasAreDecimal(best, next) ? false
        : (tidies && CommasAreDecimal(next, best)) || next.Score > best.Score;

    /// <summary>Splitting 1,5 gives numbers too, and in a table that is mostly text they are a larger share.</summary>
    private static bool CommasAreDecimal(Candidate other, Candidate commas) =>
        commas.Dialect.Delimiter == ',' && other.Dialect.Width > 1 && other.Fitting >= commas.Fitting
        && (other.Dialect.Delimiter != ' ' || other.Fitting > commas.Fitting)
        && other.Sample.Exists(line => line.Fields.Where((field, i) => line.IsNumber(i) && field.Contains(',')).Any());

    /// <summary>
    /// Splitting 'class 1' or '12 kg' always gives more numbers. So where another delimiter splits the lines as evenly, spaces
    /// win only if that leaves several numbers in a field, or is a tab that merely aligns.
    /// </summary>
    private static bool SpacesAreText(Candidate other, Candidate spaces)
    {
        int width = other.Dialect.Width;
        if (width < 2 || other.Fitting != spaces.Fitting)
            return width > 1 && other.Fitting > spaces.Fitting;
        List<SampleLine> lines = other.Sample.FindAll(line => !line.IsComment && line.Fits(width));
        bool aligns = Enumerable.Range(0, width).Any(i => lines.TrueForAll(line => line.Fields[i] == ""));
        bool packed = lines[^1].Fields.Any(field => field.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            .Count(part => !double.IsNaN(WrittenNumber.Parse(part))) > 1);
        return !packed && !(aligns && other.Dialect.Delimiter == '\t');
    }

    private static string Present(Input input, string candidates)
    {
        bool[] seen = new bool[candidates.Length];
        using var lines = new LineReader(input);
        for (int count = 0; count < 200 && lines.Read(); count += lines.Current is [] or [(byte)'#', ..] ? 0 : 1)
        {
            for (int i = 0; i < seen.Length; i++)
                seen[i] |= lines.Current.ContainsAny((byte)candidates[i], (byte)(candidates[i] == ' ' ? '\t' : candidates[i]));
        }
        string present = "";
        for (int i = 0; i < seen.Length; i++)
            present += seen[i] || candidates[i] == ',' || seen.Length == 1 ? candidates[i] : "";
        return present;
    }

    private static (int Width, int Fitting, double Score) Judge(List<SampleLine> lines)
    {
        // Lines of numbers count for more, so that a few rows outweigh the title above them.
        int width = 0, most = 0, total = 0;
        HashSet<int> tried = [];
        foreach (SampleLine line in lines)
        {
            total += 1 + line.Numeric;
            if (!tried.Add(line.Used))
                continue;
            int votes = lines.Sum(other => other.Fits(line.Used) ? 1 + other.Numeric : 0);
            if (votes > most || (votes == most && line.Used > width))
                (width, most) = (line.Used, votes);
        }
        if (width == 0)
            return (0, 0, -1);
        List<SampleLine> fitting = lines.FindAll(line => line.Fits(width));
        double numeric = (double)fitting.Sum(line => line.Numeric) / fitting.Sum(line => line.Filled);
        double alike = ((double)most / total + (double)fitting.Count / lines.Count) / 2;

        // One column is the last resort, and then a delimiter that trails each value beats one that is absent.
        bool trailing = fitting.Exists(line => line.Fields.Length > 1);
        return (width, fitting.Count, width > 1 ? alike + numeric : numeric * (trailing ? 0.95 : 0.9));
    }

    private static Dialect WithDecimalMark(Input input, HeaderDetector top, bool? given, bool tidies)
    {
        Dialect dialect = top.Dialect;
        if (given is not null)
            return dialect with { DecimalComma = given, Grouped = true };
        int commas = 0, points = 0;
        bool grouped = false;
        (long Line, string Text)? doubt = null;
        foreach (SampleLine row in top.Rows)
        {
            for (int i = 0; i < row.Used; i++)
            {
                string field = row.Fields[i];
                if (!field.AsSpan().ContainsAny('.', ','))
                    continue;
                bool plain = row.IsNumber(i) && field[^1] is not ('-' or ')');
                if (!plain && tidies && Amount.Split(field) is Amount amount && (row.IsNumber(i) || Amount.IsKnown(amount.Unit)))
                    field = amount.Digits;
                else if (!plain)
                    continue;
                if (points > 0 && !field.Contains(','))
                {
                    points++;
                    continue;
                }
                bool? comma = WrittenNumber.ProvesComma(field);
                commas += comma == true ? 1 : 0;
                points += comma == false ? 1 : 0;
                grouped |= field.AsSpan().Count('.') + field.AsSpan().Count(',') > 1;
                if (plain && comma is null && field.Contains(','))
                    doubt ??= (row.Line, field);
            }
        }
        if (commas + points > 0)
            return dialect with { DecimalComma = commas > points, Grouped = grouped, MarkIsProved = commas * points == 0 };
        if (doubt is not (long line, string text))
            return dialect with { DecimalComma = dialect.Delimiter == ',' ? false : null };
        if (dialect.Delimiter != ';')
        {
            throw input.Error(
                line, $"the comma in {Wording.Quote(text)} may be decimal or group thousands; "
                    + "give DataOptions.DecimalComma = false|true.");
        }
        top.Warnings.Add(
            $"The comma in {Wording.Quote(text)} was read as a decimal mark; "
                + "DataOptions.DecimalComma = false makes it group thousands.");
        return dialect with { DecimalComma = true };
    }

    /// <summary>A way to split the first lines, with how many of them fit its width.</summary>
    private sealed record Candidate(Dialect Dialect, List<SampleLine> Sample, int Fitting, double Score, bool NamesModel);
}
