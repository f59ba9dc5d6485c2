using System.Runtime.ExceptionServices;

namespace FastKernelCore.Data;

/// <summary>Finds the delimiter, width and decimal mark of delimited text from its first lines.</summary>
internal static class DialectSniffer
{
    public static Layout Sniff(Input input, DataOptions options, Schema? schema)
    {
        if (options.Delimiter is char given and (> '~' or '"' or '\r' or '\n' or '.' or '+' or '-' or (>= '0' and <= '9')))
            throw input.Error($"--delimiter cannot be {Wording.Quote([given])}.");
        (char delimiter, int width, List<SampleLine> sample) = Split(input, options.Delimiter?.ToString() ?? "\t;,| ");
        var top = new HeaderDetector(input, sample, new Dialect(delimiter) { Width = width }, options.Header, schema);
        Dialect dialect = WithDecimalMark(input, top, options.DecimalComma);
        RecordReader Open(int columns) => new DelimitedReader(input, dialect with { Width = columns });
        return new Layout(input, DataFormat.Csv, width, top.Names, Open)
        {
            Warnings = top.Warnings,
            NamesAreGuessed = top.NamesAreGuessed,
            PaddedWidth = top.Rows.Count == 0 ? width : top.Rows.Min(row => row.Fields.Length),
        };
    }

    /// <summary>The best delimiter splits the most lines alike, and into the most numbers.</summary>
    private static (char, int, List<SampleLine>) Split(Input input, string candidates)
    {
        (char Delimiter, int Width, List<SampleLine> Sample) best = default;
        double bestScore = double.NegativeInfinity;
        BadDataException? fault = null;
        foreach (char delimiter in Present(input, candidates))
        {
            try
            {
                List<SampleLine> sample = SampleLine.Take(input, delimiter);
                (int width, double score) = Judge(sample.FindAll(line => !line.IsComment));
                if (score > bestScore)
                    (best, bestScore) = ((delimiter, width, sample), score);
            }
            catch (BadDataException error)
            {
                fault ??= error;
            }
        }
        if (fault is not null && best.Width <= 1)
            ExceptionDispatchInfo.Throw(fault);
        return best.Width > 0 ? best : throw input.Error("there are no rows.");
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

    private static (int Width, double Score) Judge(List<SampleLine> lines)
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
            return (0, -1);
        List<SampleLine> fitting = lines.FindAll(line => line.Fits(width));
        double numeric = (double)fitting.Sum(line => line.Numeric) / fitting.Sum(line => line.Filled);
        double alike = ((double)most / total + (double)fitting.Count / lines.Count) / 2;

        // One column is the last resort, and then a delimiter that trails each value beats one that is absent.
        bool trailing = fitting.Exists(line => line.Fields.Length > 1);
        return (width, width > 1 ? alike + numeric : numeric * (trailing ? 0.95 : 0.9));
    }

    private static Dialect WithDecimalMark(Input input, HeaderDetector top, bool? given)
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
                if (!row.IsNumber(i) || !field.AsSpan().ContainsAny('.', ',') || (points > 0 && !field.Contains(',')))
                {
                    points += points > 0 && row.IsNumber(i) && field.Contains('.') ? 1 : 0;
                    continue;
                }
                bool? comma = WrittenNumber.ProvesComma(field);
                commas += comma == true ? 1 : 0;
                points += comma == false ? 1 : 0;
                grouped |= field.AsSpan().Count('.') + field.AsSpan().Count(',') > 1;
                if (comma is null && field.Contains(','))
                    doubt ??= (row.Line, field);
            }
        }
        if (commas + points > 0)
            return dialect with { DecimalComma = commas > points, Grouped = grouped };
        if (doubt is not (long line, string text))
            return dialect with { DecimalComma = dialect.Delimiter == ',' ? false : null };
        if (dialect.Delimiter != ';')
        {
            throw input.Error(
                line, $"the comma in {Wording.Quote(text)} may be decimal or group thousands; give --decimal point|comma.");
        }
        top.Warnings.Add(
            $"The comma in {Wording.Quote(text)} was read as a decimal mark; --decimal point makes it group thousands.");
        return dialect with { DecimalComma = true };
    }
}
