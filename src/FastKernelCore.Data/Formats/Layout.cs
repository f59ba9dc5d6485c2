namespace FastKernelCore.Data;

/// <summary>The columns of a file of any format, and the way to read its rows.</summary>
internal sealed class Layout : Heading
{
    private readonly Func<int, RecordReader> _open;

    public Layout(Origin input, DataFormat format, int width, string[]? header, Func<int, RecordReader> open)
    {
        // Beside its highest index, LIBSVM data has a label and perhaps an index 0.
        if (width > Limits.Columns + (format == DataFormat.LibSvm ? 2 : 0))
            throw input.Error($"there are {width} columns, more than the limit of {Limits.Columns}.");
        Input = input;
        Format = format;
        PaddedWidth = width;
        Header = header;
        HoldsText = format is not (DataFormat.LibSvm or DataFormat.Npy);
        IsSparse = format == DataFormat.LibSvm;
        _open = open;
        Names = header is null ? NamesByPlace(0, width) : DistinctNames(header);
    }

    public Origin Input { get; }

    public DataFormat Format { get; }

    /// <summary>The width with the empty fields that end every row: trailing delimiters, or else gaps.</summary>
    public int PaddedWidth { get; init; }

    public bool NamesAreGuessed { get; init; }

    /// <summary>Whether the file leaves its zeros out.</summary>
    public bool IsSparse { get; init; }

    /// <summary>Set for delimited text, which can be read in parts.</summary>
    public Dialect? Dialect { get; init; }

    public override string LineName => Input.LineName;

    public override string NoRows => HasHeader && Format is DataFormat.Csv or DataFormat.Excel
        ? "there are no rows below the header; DataOptions.Header = false makes it a row."
        : base.NoRows;

    /// <summary>The lines above the rows that were not surely the header, each with its number.</summary>
    public List<(long Line, string Text)> Skipped { get; init; } = [];

    public List<string> Warnings { get => [.. Input.Warnings, .. field]; init; } = [];

    /// <summary>Refuses a small file that stands for a huge table of gaps or repeats.</summary>
    public static void RequireCells(Input input, double cells)
    {
        if (cells > Limits.Cells && cells > (double)Limits.CellsPerByte * input.Length)
        {
            throw input.Error($"the table has more cells than the limit of {Limits.Cells}, "
                + $"or {Limits.CellsPerByte} per byte of the file.");
        }
    }

    public RecordReader Open() => _open(Width);

    public void Widen(int width) => Names = [.. Names, .. NamesByPlace(Width, width)];

    // Among shards, a line's number also holds its file's.
    public override string Mention(long line) => Input is ShardSet ? Input.Place(line) : base.Mention(line);

    public override BadDataException Error(string cause) => Input.Error(cause);

    public override BadDataException Error(long line, int column, string cause)
    {
        // A shard may have its columns in an order of its own.
        string name = Input is ShardSet && HasHeader ? $"column {Wording.Quote(Names[column])}" : Describe(column);
        return new BadDataException($"{Input.Place(line)}, {name}: {cause}");
    }

    /// <summary>x1, x2, … for the columns from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    private static string[] NamesByPlace(int start, int end)
    {
        string[] names = new string[end - start];
        for (int i = 0; i < names.Length; i++)
            names[i] = $"x{start + i + 1}";
        return names;
    }

    /// <summary>An empty or repeated name is told apart by its place.</summary>
    private static string[] DistinctNames(string[] header)
    {
        string[] names = new string[header.Length];
        HashSet<string> taken = [];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = header[i] is "" ? $"column {i + 1}" : header[i];
            while (!taken.Add(names[i]))
                names[i] += $".{i + 1}";
        }
        return names;
    }
}
