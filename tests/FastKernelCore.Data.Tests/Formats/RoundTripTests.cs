using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

/// <summary>A table that is written in any dialect or format reads back the same.</summary>
public class RoundTripTests
{
    private static readonly string[] Words =
        ["red", "dark blue", "a,b", "x;y", "5\" disk", "it's", "Zoë", "p|q", "class 1", "#tag", "50-50", "{z}"];

    /// <summary>Sixteenths are exact, and their four decimals never look like a group of thousands.</summary>
    private static readonly Gen<object?> Number =
        Gen.Int[-9_999_999, 9_999_999].Select(n => (object?)((2 * n + 1) / 16.0));

    /// <summary>A header, and rows that start with a number and end with a word.</summary>
    private static readonly Gen<object?[][]> Tables =
        from words in Gen.Shuffle(Words, 2)
        let word = OneOf<object?>(words[0], words[1])
        from rows in Gen.Int[4, 12]
        from first in Number.Array[rows]
        from middle in Gen.OneOf(WithGaps(Number, rows), WithGaps(word, rows)).Array[0, 4]
        from last in word.Array[rows]
        select WithHeader([first, .. middle, last]);

    private static readonly Gen<Style> Styles =
        from delimiter in Gen.Char[",;\t| "]
        from quote in Gen.Char["\"'"]
        from quotesAll in Gen.Bool
        from decimalComma in Gen.Bool
        from lineEnd in OneOf("\n", "\r\n", "\r")
        from title in OneOf("", "# by me\n", "My export\n\n")
        from encoding in OneOf("utf-8", "utf-16", "utf-16BE", "iso-8859-1")
        from packed in Gen.Bool
        select new Style(delimiter, quote, quotesAll, decimalComma, lineEnd, title, encoding, packed);

    [Fact]
    public void Every_dialect_reads_back() => Sample(Gen.Select(Tables, Styles), 400, drawn =>
    {
        (object?[][] table, Style style) = drawn;
        AssertReadsBack(table, style.Write(table));
    });

    [Fact]
    public void Every_format_reads_back() => Sample(Tables, 25, table =>
    {
        string[] records = [.. table.Skip(1).Select(row => JsonRecord(table[0], row))];
        AssertReadsBack(table, Utf8($"[{string.Join(',', records)}]"));
        AssertReadsBack(table, Utf8(string.Join('\n', records)));
        AssertReadsBack(table, Workbooks.Xlsx(("S", table)));
        AssertReadsBack(table, Zip(("t.parquet", ParquetFiles.Of(table, rowsInGroup: 5))));
        AssertReadsBack(table, Utf8(Arff(table)));
    });

    /// <summary>One cell in sixteen is a gap; but never the first, so that the column has a value.</summary>
    private static Gen<object?[]> WithGaps(Gen<object?> cell, int rows) =>
        from cells in cell.Array[rows]
        from draws in Gen.Int[0, 15].Array[rows]
        select cells.Select((value, row) => row > 0 && draws[row] == 0 ? null : value).ToArray();

    private static object?[][] WithHeader(object?[][] columns)
    {
        object?[] header = [.. columns.Select((_, j) => j % 2 == 0 ? $"c{j}" : $"the name {j}")];
        object?[] Row(int i) => [.. columns.Select(column => column[i])];
        return [header, .. Enumerable.Range(0, columns[0].Length).Select(Row)];
    }

    private static string JsonRecord(object?[] names, object?[] row) =>
        JsonSerializer.Serialize(names.Cast<string>().Zip(row).ToDictionary());

    private static string Arff(object?[][] table)
    {
        string Attribute(object? name, int j) => $"@attribute '{name}' {(table[1][j] is string ? "string" : "real")}";
        static string Cell(object? cell) =>
            cell is string text ? $"'{text.Replace("'", "\\'")}'" : FormattableString.Invariant($"{cell ?? "?"}");
        IEnumerable<string> rows = table.Skip(1).Select(row => string.Join(',', row.Select(Cell)));
        return string.Join('\n', ["@relation t", .. table[0].Select(Attribute), "@data", .. rows]);
    }

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>CsCheck seeds only its first iteration, so each gets a seed of its own.</summary>
    private static void Sample<T>(Gen<T> values, uint count, Action<T> check)
    {
        for (uint i = 0; i < count; i++)
            values.Sample(check, seed: new PCG(1, 0x9E3779B97F4A7C15 * (i + 1)).ToString(), iter: 1, threads: 1);
    }

    private static void AssertReadsBack(object?[][] table, byte[] bytes)
    {
        using TrainingFile file = Train(bytes);
        RowBatch rows = file.ReadAll();
        Assert.Equal(table[0], file.Schema.Columns.Select(column => column.Name));
        IEnumerable<string> labels = rows.Labels.ToArray().Select(label => file.ClassNames![label]);
        Assert.Equal(table.Skip(1).Select(row => row[^1]), labels);
        IEnumerable<double> Encoded(object? cell, int j) => cell switch
        {
            double number => [number],
            string text => file.Schema.Columns[j].Categories.Select(category => category == text ? 1.0 : 0),
            _ => file.Schema.Columns[j].Means.ToArray(),
        };
        Assert.Equal(table.Skip(1).SelectMany(row => row[..^1].SelectMany(Encoded)), rows.Rows.Values.ToArray());
    }

    private sealed record Style(
        char Delimiter, char Quote, bool QuotesAll, bool DecimalComma,
        string LineEnd, string Title, string EncodingName, bool Packed)
    {
        public byte[] Write(object?[][] table)
        {
            string text = Title + string.Concat(table.Select(row => string.Join(Delimiter, row.Select(Field)) + "\n"));
            var encoding = Encoding.GetEncoding(EncodingName);
            byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(text.Replace("\n", LineEnd))];
            return Packed ? Gzip(bytes) : bytes;
        }

        private string Field(object? cell)
        {
            string text = cell switch
            {
                double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', DecimalComma ? ',' : '.'),
                null => Delimiter == ' ' ? "NA" : "",
                _ => (string)cell,
            };
            return text != "" && (QuotesAll || text.Contains(Delimiter))
                ? $"{Quote}{text.Replace($"{Quote}", $"{Quote}{Quote}")}{Quote}"
                : text;
        }
    }
}
