using System.Runtime.ExceptionServices;

namespace FastKernelCore.Data;

/// <summary>Finds the delimiter, width and decimal mark of delimited text from its first lines.</summary>
internal static class DialectSniffer
{
    private const int MaxLinesForDelimiters = 200, MaxLinesAboveHeader = 30;

    /// <param name="input">The file.</param>
    /// <param name="options">What the user has settled.</param>
    /// <param name="schema">The model's columns, when the file is to be scored.</param>
    public static Layout Sniff(Input input, DataOptions options, Schema? schema)
    {
        if (options.Delimiter is char given && !MayDelimit(given))
            throw input.Error($"DataOptions.Delimiter cannot be {Wording.Quote([given])}.");
        bool tidies = schema?.TidiesFiles ?? true;
        Candidate best = BestSplit(input, options.Delimiter?.ToString() ?? "\t;,| ", schema, tidies);
        var top = new HeaderDetector(input, best.Sample, best.Dialect, options.Header, schema);
        Dialect dialect = DecimalMark.Find(input, top, options.DecimalComma, tidies);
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

    public static Declaration? DeclareMargin(HeaderDetector top, int column)
    {
        if (column == 0 || top.Names?[column] != "")
            return null;
        int filled = top.Rows.Count(row => row.Fields[column] != "");
        return 4 * filled < top.Rows.Count
            ? new Declaration { LeftOutBecause = "it has no name and few values, like notes beside a table" }
            : null;
    }

    private static bool MayDelimit(char c) =>
        c is not (> '~' or '"' or '\r' or '\n' or '.' or '+' or '-' or (>= '0' and <= '9'));

    /// <summary>
    /// The best delimiter gives the model's names; or else it splits the most lines alike, into the most numbers.
    /// </summary>
    private static Candidate BestSplit(Input input, string delimiters, Schema? schema, bool tidies)
    {
        Candidate? best = null;
        BadDataException? fault = null;
        foreach (char delimiter in Present(input, delimiters))
        {
            try
            {
                var dialect = new Dialect(delimiter) { SingleQuotes = tidies && delimiter != '\'' };
                List<SampleLine> sample = SampleLine.Take(input, dialect);
                (int width, int fitting, double score) = Score(sample.FindAll(line => !line.IsComment));
                bool IsHeader(SampleLine line) => HeaderDetector.IsModelHeader(line, width, schema);
                bool namesModel = width > 1 && sample.Take(MaxLinesAboveHeader).Any(IsHeader);
                var next = new Candidate(dialect with { Width = width }, sample, fitting, score, namesModel);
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

    private static bool Beats(Candidate next, Candidate best, bool tidies)
    {
        if (next.NamesModel != best.NamesModel)
            return next.NamesModel;
        if (!tidies)
            return next.Score > best.Score;
        if ((next.Dialect.Delimiter == ' ' && SpacesAreText(best, next)) || CommasAreDecimal(best, next))
            return false;
        return CommasAreDecimal(next, best) || next.Score > best.Score;
    }

    /// <summary>Splitting 1,5 gives numbers too, and in a table that is mostly text they are a larger share.</summary>
    private static bool CommasAreDecimal(Candidate other, Candidate commas)
    {
        if (commas.Dialect.Delimiter != ',' || other.Dialect.Width <= 1)
            return false;
        int minFitting = other.Dialect.Delimiter == ' ' ? commas.Fitting + 1 : commas.Fitting;
        static bool HasNumberWithComma(SampleLine line) =>
            line.Fields.Where((field, i) => line.IsNumber(i) && field.Contains(',')).Any();
        return other.Fitting >= minFitting && other.Sample.Exists(HasNumberWithComma);
    }

    /// <summary>
    /// Splitting 'class 1' or '12 kg' always gives more numbers. So where another delimiter splits the lines as evenly,
    /// spaces win only if that one leaves several numbers in a field, or is a tab that merely aligns.
    /// </summary>
    private static bool SpacesAreText(Candidate other, Candidate spaces)
    {
        int width = other.Dialect.Width;
        if (width < 2 || other.Fitting != spaces.Fitting)
            return width > 1 && other.Fitting > spaces.Fitting;
        List<SampleLine> lines = other.Sample.FindAll(line => !line.IsComment && line.Fits(width));
        bool hasEmptyColumn = Enumerable.Range(0, width).Any(i => lines.TrueForAll(line => line.Fields[i] == ""));
        bool tabsAlign = other.Dialect.Delimiter == '\t' && hasEmptyColumn;
        return !tabsAlign && !lines[^1].Fields.Any(HoldsSeveralNumbers);
    }

    private static bool HoldsSeveralNumbers(string field)
    {
        string[] parts = field.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return parts.Count(part => !double.IsNaN(WrittenNumber.Parse(part))) > 1;
    }

    /// <summary>The candidates that stand in the first lines. The comma is always tried, for one column.</summary>
    private static string Present(Input input, string candidates)
    {
        bool[] seen = new bool[candidates.Length];
        using var lines = new LineReader(input);
        int counted = 0;
        while (counted < MaxLinesForDelimiters && lines.Read())
        {
            for (int i = 0; i < seen.Length; i++)
            {
                bool tabCounts = candidates[i] == ' ' && lines.Current.Contains((byte)'\t');
                seen[i] |= tabCounts || lines.Current.Contains((byte)candidates[i]);
            }
            if (lines.Current is not ([] or [(byte)'#', ..]))
                counted++;
        }
        string present = "";
        for (int i = 0; i < seen.Length; i++)
        {
            if (seen[i] || candidates[i] == ',' || candidates.Length == 1)
                present += candidates[i];
        }
        return present;
    }

    /// <summary>The width that most lines have, how many fit it, and how much like a table that makes them.</summary>
    private static (int Width, int Fitting, double Score) Score(List<SampleLine> lines)
    {
        // Lines of numbers count for more, so that a few rows outweigh the title above them.
        static int VotesOf(SampleLine line) => 1 + line.Numeric;
        int width = 0;
        int maxVotes = 0;
        HashSet<int> tried = [];
        foreach (SampleLine line in lines)
        {
            if (!tried.Add(line.Used))
                continue;
            int votes = lines.Sum(other => other.Fits(line.Used) ? VotesOf(other) : 0);
            if (votes > maxVotes || (votes == maxVotes && line.Used > width))
            {
                width = line.Used;
                maxVotes = votes;
            }
        }
        if (width == 0)
            return (0, 0, -1);
        List<SampleLine> fitting = lines.FindAll(line => line.Fits(width));
        double numericShare = (double)fitting.Sum(line => line.Numeric) / fitting.Sum(line => line.Filled);
        double fittingShare = ((double)maxVotes / lines.Sum(VotesOf) + (double)fitting.Count / lines.Count) / 2;
        if (width > 1)
            return (width, fitting.Count, fittingShare + numericShare);

        // One column is the last resort, and then a delimiter that trails each value beats one that is absent.
        bool trails = fitting.Exists(line => line.Fields.Length > 1);
        return (width, fitting.Count, numericShare * (trails ? 0.95 : 0.9));
    }

    /// <summary>A way to split the first lines, with how many of them fit its width.</summary>
    private sealed record Candidate(
        Dialect Dialect, List<SampleLine> Sample, int Fitting, double Score, bool NamesModel);
}
