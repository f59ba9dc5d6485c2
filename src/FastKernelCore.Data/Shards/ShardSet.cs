namespace FastKernelCore.Data;

/// <summary>Several files as one table. Where ranks share them, each opens only its own.</summary>
internal sealed class ShardSet : Origin
{
    private const int LineBits = 40, MaxShards = 1 << 20;
    private readonly List<Input> _inputs = [];
    private readonly List<ShardFile> _files;
    private readonly Ranks? _ranks;
    private ShardColumns _columns = new();

    public ShardSet(IReadOnlyList<string> paths, Ranks? ranks, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(paths);
        if (paths.Count is 0 or > MaxShards || paths.Any(string.IsNullOrEmpty))
            throw new ArgumentException($"Give from 1 to {MaxShards} files, each with a name.", nameof(paths));
        if (paths.Contains("-"))
            throw new ArgumentException("Standard input cannot be a shard; give files.", nameof(paths));
        _files = Folders.Expand(paths, Warnings);
        Paths = [.. _files.Select(file => file.Path)];
        if (Paths.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } duplicates)
            throw new BadDataException($"{duplicates.Last()}: the file is given twice, so its rows would count twice.");
        _ranks = ranks;
        Cancellation = cancellation;
        Name = NameOf(paths);
    }

    /// <summary>This rank's rows, as of the last <see cref="Agree"/>; null without ranks.</summary>
    public RankShare? Share { get; private set; }

    /// <summary>The records of earlier ranks, with those that gave no row.</summary>
    public long EarlierRecords { get; private set; }

    public bool HasRanks => _ranks is not null;

    private IReadOnlyList<string> Paths { get; }

    /// <summary>A line with its file, as one number that rises through the table.</summary>
    public static long LineOf(int shard, long line) => ((long)shard << LineBits) + line;

    public override string Place(long line)
    {
        (string name, string lineName) = _columns.Files[(int)(line >> LineBits)];
        return $"{name}, {lineName} {line & ((1L << LineBits) - 1)}";
    }

    /// <summary>Opens this rank's files. The layout has the columns of all files, and the rows of those.</summary>
    /// <exception cref="BadDataException">A shard has a fault, or does not fit the first.</exception>
    public override Layout ReadLayout(DataOptions options, Schema? schema = null)
    {
        RequireSamePaths();
        int rank = _ranks?.Own ?? 0;
        int first = FirstFileOf(rank);
        int end = FirstFileOf(rank + 1);
        List<Layout> layouts = [];
        for (int i = first; i < end; i++)
        {
            _inputs.Add(Input.Open(Paths[i], options, Cancellation));
            layouts.Add(_files[i].WithPartitions(_inputs[^1].ReadLayout(options, schema)));
        }

        // All files are held against the first, which rank 0 describes to the others.
        ShardColumns own = first == 0 ? ShardColumns.Of(layouts[0]) : new();
        using (BinaryReader? ofFirstFile = _ranks?.Announce(own.Write, Cancellation))
        {
            if (first > 0)
                own.Absorb(ofFirstFile!);
        }
        int[]?[] places = [.. layouts.Select(own.Add)];
        _columns = _ranks?.Agree(own, new ShardColumns(), Cancellation) ?? own;

        // For scoring, totals are looked for in the whole table, by the model's rules.
        if (schema is not null)
            options = options with { KeepTotals = true };
        Shard[] shards = [.. layouts.Select((layout, i) => ShardOf(first + i, layout, _inputs[i], options, places[i]))];
        RecordReader Open(int width) => new ShardReader(shards, width);
        return new Layout(this, _columns.Format, _columns.Width, _columns.Header, Open)
        {
            IndexBase = _columns.IndexBase,
            Declarations = _columns.Declarations,
            Warnings = _columns.Warnings,
        };
    }

    /// <summary>The scan of all files, given that of this rank's.</summary>
    public TableScan Agree(TableScan own)
    {
        if (_ranks is null)
            return own;
        var counts = new RankCounts([(own.Rows, own.Records)]);
        RankCounts all = _ranks.Agree(counts, new RankCounts([]), Cancellation);
        List<(long Rows, long Records)> earlier = all.Each[.._ranks.Own];
        Share = new RankShare(_ranks, earlier.Sum(rank => rank.Rows), own.Rows);
        EarlierRecords = earlier.Sum(rank => rank.Records);
        return _ranks.Agree(own, own.OfNoRows(), Cancellation);
    }

    /// <summary>Says once what holds for several files.</summary>
    public List<string> Condensed(IEnumerable<string> warnings)
    {
        HashSet<string> names = [.. _columns.Files.Select(file => file.Name)];
        (string File, string Text) Split(string warning)
        {
            int end = warning.IndexOf(": ", StringComparison.Ordinal);
            return end > 0 && names.Contains(warning[..end]) ? (warning[..end], warning[end..]) : ("", warning);
        }
        var filesByText = warnings.Select(Split).GroupBy(warning => warning.Text, warning => warning.File);
        return [.. filesByText.Select(files => files.First() == "" ? files.Key : NameOf([.. files]) + files.Key)];
    }

    public override void Dispose() => _inputs.ForEach(input => input.Dispose());

    private static string NameOf(IReadOnlyList<string> files) =>
        files.Count == 1 ? files[0] : $"{files[0]} and {Wording.Count(files.Count - 1, "more file")}";

    /// <summary>By number and not by size, so that it is known beforehand which machine needs which files.</summary>
    private int FirstFileOf(int rank) => (int)Math.Ceiling((double)rank * Paths.Count / (_ranks?.Count ?? 1));

    /// <summary>A pattern that each machine expands for itself would leave rows out.</summary>
    private void RequireSamePaths()
    {
        using BinaryReader? ofRankZero = _ranks?.Announce(writer => writer.WriteTexts(Paths), Cancellation);
        if (ofRankZero?.ReadTexts()!.SequenceEqual(Paths) == false)
            throw Error("rank 0 was given other files. Give every rank the whole list, in the same order.");
    }

    private Shard ShardOf(int number, Layout layout, Input input, DataOptions options, int[]? places)
    {
        if (_columns is { IndexBase: int indexBase, Width: int width })
        {
            RecordReader Open(int _) => new LibSvmReader(input, indexBase, width - 1);
            layout = new Layout(input, DataFormat.LibSvm, width, null, Open);
        }
        return new Shard(number, layout, SummaryRows.Of(layout, options, schema: null), places);
    }

    private sealed record RankCounts(List<(long Rows, long Records)> Each) : IMergeable
    {
        public void Write(BinaryWriter writer) => writer.WriteArray<(long, long)>([.. Each]);

        public void Absorb(BinaryReader reader) => Each.AddRange(reader.ReadArray<(long, long)>());
    }
}
