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

    private static readonly Gen<object?> Number = Gen.Int[-9_999_999, 9_999_999].Select(n => (object?)((2 * n + 1) / 16.0));

    // The first row is whole, so that each column has a value.
    private static readonly Gen<object?[][]> Tables =
        from numeric in Gen.Bool.Array[0, 4]
        from words in Gen.Shuffle(Words, 2)
        let word = OneOf<object?>(words[0], words[1])
        from columns in Gen.Select(Number.Array[12], word.Array[12], Gen.Int[0, 15].Array[12]).Array[numeric.Length + 2]
        from rows in Gen.Int[4, 12]
        let last = columns.Length - 1
        select (object?[][])
        [
            [.. columns.Select((_, j) => j % 2 == 0 ? $"c{j}" : $"the name {j}")],
            .. Enumerable.Range(0, rows).Select(i => columns.Select((column, j) => j == 0 ? column.Item1[i]
                : j == last ? column.Item2[i]
                : i > 0 && column.Item3[i] == 0 ? null
                : numeric[j - 1] ? column.Item1[i] : column.Item2[i]).ToArray()),
        ];

    private static readonly Gen<Style> Styles = Gen.Select(
        Gen.Char[",;\t| "], Gen.Char["\"'"], Gen.Bool, Gen.Bool, OneOf("\n", "\r\n", "\r"),
        OneOf("", "# by me\n", "My export\n\n"), OneOf("utf-8", "utf-16", "utf-16BE", "iso-8859-1"), Gen.Bool,
        (delimiter, quote, all, comma, end, title, encoding, packed) =>
            new Style(delimiter, quote, all, comma, end, title, encoding, packed));

    [Fact]
    public void Every_dialect_reads_back() =>
        Sample(Gen.Select(Tables, Styles), 400, sample => AssertReadsBack(sample.Item1, sample.Item2.Write(sample.Item1)));

    [Fact]
    public void Every_format_reads_back() => Sample(Tables, 25, table =>
    {
        string[] records = [.. table.Skip(1).Select(row =>
            JsonSerializer.Serialize(row.Index().ToDictionary(cell => (string)table[0][cell.Index]!, cell => cell.Item)))];
        AssertReadsBack(table, Utf8($"[{string.Join(',', records)}]"));
        AssertReadsBack(table, Utf8(string.Join('\n', records)));
        AssertReadsBack(table, Workbooks.Xlsx(("S", table)));
        AssertReadsBack(table, Zip(("t.parquet", ParquetFiles.Of(table, rowsInGroup: 5))));
        AssertReadsBack(table, Utf8("@relation t\n"
            + string.Concat(table[0].Select((name, j) => $"@attribute '{name}' {(table[1][j] is string ? "string" : "real")}\n"))
            + "@data\n" + string.Join('\n', table.Skip(1).Select(row => string.Join(',', row.Select(cell =>
                cell is string text ? $"'{text.Replace("'", "\\'")}'" : FormattableString.Invariant($"{cell ?? "?"}")))))));
    });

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
        Assert.Equal(table.Skip(1).Select(row => row[^1]), rows.Labels.ToArray().Select(label => file.ClassNames![label]));
        Assert.Equal(
            table.Skip(1).SelectMany(row => row[..^1].SelectMany((cell, j) => cell switch
            {
                double number => [number],
                string text => file.Schema.Columns[j].Categories.Select(category => category == text ? 1.0 : 0),
                _ => file.Schema.Columns[j].Means.ToArray(),
            })),
            rows.Rows.Values.ToArray());
    }

    private sealed record Style(
        char Delimiter, char Quote, bool QuotesAll, bool DecimalComma, string LineEnd, string Title, string EncodingName,
            bool Packed)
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
            string text = cell is double number
                ? number.ToString(CultureInfo.InvariantCulture).Replace('.', DecimalComma ? ',' : '.')
                : (string?)cell ?? (Delimiter == ' ' ? "NA" : "");
            return text != "" && (QuotesAll || text.Contains(Delimiter))
                ? $"{Quote}{text.Replace($"{Quote}", $"{Quote}{Quote}")}{Quote}"
                : text;
        }
    }
}
