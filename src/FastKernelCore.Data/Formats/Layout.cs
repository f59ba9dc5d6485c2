using System.Globalization;

namespace FastKernelCore.Data;

/// <summary>The columns of a file of any format, and the way to read its rows.</summary>
internal sealed class Layout
{
    private readonly Func<int, RecordReader> _open;

    public Layout(Origin input, DataFormat format, int width, string[]? header, Func<int, RecordReader> open)
    {
        if (width > Limits.Columns + (format == DataFormat.LibSvm ? 2 : 0))
            throw input.Error($"there are {width} columns, more than the limit of {Limits.Columns}.");
        Input = input;
        Format = format;
        PaddedWidth = width;
        Header = header;
        _open = open;
        Names = new string[width];
        HashSet<string>? taken = header is null ? null : [];
        for (int i = 0; i < width; i++)
        {
            string name = header?[i] is { Length: > 0 } given ? given : header is null ? $"x{i + 1}" : $"column {i + 1}";
            while (taken?.Add(name) == false)
                name += $".{i + 1}";
            Names[i] = name;
        }
    }

    public Origin Input { get; }

    public DataFormat Format { get; }

    /// <summary>The header's names, made distinct; or x1, x2, … without one. A LIBSVM label comes last.</summary>
    public string[] Names { get; private set; }

    public int Width => Names.Length;

    /// <summary>The width with the empty fields that end every row: trailing delimiters, or else missing values.</summary>
    public int PaddedWidth { get; init; }

    /// <summary>The names as the file has them.</summary>
    public string[]? Header { get; }

    public bool HasHeader => Header is not null;

    public bool NamesAreGuessed { get; init; }

    public int? IndexBase { get; init; }

    /// <summary>Whether a cell can hold anything but a number.</summary>
    public bool HoldsText => Format is not (DataFormat.LibSvm or DataFormat.Npy);

    /// <summary>For each column, what the file says of it, if anything.</summary>
    public Declaration?[]? Declarations { get; init; }

    /// <summary>The lines above the rows that were not surely the header, each with its number.</summary>
    public List<(long Line, string Text)> Skipped { get; init; } = [];

    public List<string> Warnings { get => [.. Input.Warnings, .. field]; init; } = [];

    /// <summary>Refuses a small file that stands for a huge table of gaps or repeats.</summary>
    public static void RequireCells(Input input, double cells)
    {
        if (cells > Limits.Cells && cells > (double)Limits.CellsPerByte * input.Length)
        {
            throw input.Error(
                $"the table has more cells than the limit of {Limits.Cells}, or {Limits.CellsPerByte} per byte of the file.");
        }
    }

    public RecordReader Open() => _open(Width);

    public void Widen(int width) => Names = [.. Names, .. Enumerable.Range(Width + 1, width - Width).Select(i => $"x{i}")];

    /// <summary>Whether a column is the row index that pandas and R write first, without a name.</summary>
    public bool IsRowIndex(int column) => column == 0 && Width > 1 && Header?[0] is "" or "Unnamed: 0";

    /// <summary>The column that an option names: as written, in another letter case, or by its number from 1.</summary>
    public int Find(string name, string option)
    {
        name = name.Trim();
        int place = Array.IndexOf(Names, name);
        if (place >= 0)
            return place;
        int[] alike = [.. Enumerable.Range(0, Width).Where(i => Names[i].Equals(name, StringComparison.OrdinalIgnoreCase))];
        if (alike.Length == 1)
            return alike[0];
        if (int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Width)
            return number - 1;
        throw Input.Error($"{option} {Wording.Quote(name)} names no single column. Give a number from 1 to {Width}"
            + (HasHeader ? $", or one of {Wording.List(Names)}." : "; the file has no header."));
    }

    /// <summary>
    /// The columns that an option lists, ascending. Commas separate names, unless the whole is a column's name.
    /// </summary>
    public int[] FindAll(IEnumerable<string> names, string option) =>
    [
        .. names.SelectMany(name => Names.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase) ? [name] : name.Split(','))
            .Select(name => Find(name, option)).Distinct().Order(),
    ];

    public string Describe(int column) => Format == DataFormat.LibSvm
        ? column == Width - 1 ? "the label" : $"index {column + IndexBase}"
        : $"column {column + 1}{(HasHeader ? $" ({Wording.Quote(Names[column])})" : "")}";

    // A shard may have its columns in an order of its own.
    public BadDataException Error(long line, int column, string cause) => new($"{Input.Place(line)}, "
        + $"{(Input is ShardSet && HasHeader ? $"column {Wording.Quote(Names[column])}" : Describe(column))}: {cause}");

    /// <summary>
    /// Says why <paramref name="text"/> is no number for a column in <paramref name="unit"/>, if that is known.
    /// </summary>
    public BadDataException NotANumber(long line, int column, ReadOnlySpan<char> text, string advice, string? unit = null)
    {
        double value = WrittenNumber.Parse(text);
        if (double.IsNaN(value) && unit is not null && Amount.Split(text) is Amount amount)
        {
            if (amount.Unit is "" || Amount.AreOneUnit(amount.Unit, unit))
            {
                value = WrittenNumber.Parse(amount.Digits);
            }
            else if (Amount.IsKnown(amount.Unit) || unit != "")
            {
                return Error(line, column, $"{Wording.Quote(text)} is in {Wording.Quote(amount.Unit)}, but the column was "
                    + $"trained {(unit is "" ? "without a unit" : $"in {Wording.Quote(unit)}")}.");
            }
        }
        return Error(line, column, Wording.Quote(text) + (double.IsInfinity(value) ? " is not finite."
            : double.IsNaN(value) ? $" is not a number.{advice}"
            : " has a mark that may group thousands, or is not the other numbers' decimal mark; "
                + "give DataOptions.DecimalComma = false|true."));
    }
}
