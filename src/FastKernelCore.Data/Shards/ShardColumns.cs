namespace FastKernelCore.Data;

/// <summary>The columns that all shards must have, which are the first one's, and what the others add.</summary>
internal sealed class ShardColumns : IMergeable
{
    private string[] _names = [];
    private int _lastIndex = -1;

    /// <summary>The names of the files that were added, each with what it calls a line.</summary>
    public List<(string Name, string LineName)> Files { get; } = [];

    public List<string> Warnings { get; } = [];

    public string FirstName { get; private set; } = "";

    /// <summary>One that can hold text, if any shard's can.</summary>
    public DataFormat Format { get; private set; }

    public string[]? Header { get; private set; }

    public int? IndexBase { get; private set; }

    public Declaration?[]? Declarations { get; private set; }

    /// <summary>A LIBSVM file is as wide as its highest index, so together they are as wide as the widest.</summary>
    public int Width => IndexBase is int first ? _lastIndex - first + 2 : _names.Length;

    public static ShardColumns Of(Layout first) => new()
    {
        _names = first.IndexBase is null ? first.Names : [],
        FirstName = first.Input.Name,
        Format = first.Format,
        Header = first.Header,
        IndexBase = first.IndexBase,
        Declarations = first.Declarations?.ToArray(),
    };

    /// <summary>Takes in the next shard.</summary>
    /// <returns>The place in it of each column; null if they stand in order.</returns>
    /// <exception cref="BadDataException">The shard does not fit the first.</exception>
    public int[]? Add(Layout shard)
    {
        bool isLibSvm = shard.IndexBase is not null;
        if (isLibSvm != IndexBase.HasValue)
        {
            string kind = isLibSvm ? "a LIBSVM file" : "no LIBSVM file";
            throw shard.Error($"this is {kind}, unlike {FirstName}; the two cannot be mixed.");
        }
        Files.Add((shard.Input.Name, shard.Input.LineName));
        Warnings.AddRange(shard.Warnings.Select(warning => $"{shard.Input.Name}: {warning}"));
        int[]? places = null;
        if (shard.HasHeader)
            places = MatchByName(shard);
        else if (!isLibSvm)
            MatchByPlace(shard);
        Declaration?[]? declared = shard.Declarations;
        if (places is not null && declared is not null)
            declared = Arrays.Gather(declared, places);

        // The last column is the label.
        int lastIndex = shard.IndexBase is int first ? first + shard.Width - 2 : -1;
        Join(shard.Format, shard.IndexBase, lastIndex, declared);
        return places;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(FirstName);
        writer.WriteTexts(_names);
        writer.WriteTexts(Header);
        writer.Write((int)Format);
        writer.Write(IndexBase ?? -1);
        writer.Write(_lastIndex);
        writer.Write(Declarations?.Length ?? -1);
        foreach (Declaration? declaration in Declarations ?? [])
            (declaration ?? new()).Write(writer);
        writer.WriteTexts([.. Files.Select(file => file.Name)]);
        writer.WriteTexts([.. Files.Select(file => file.LineName)]);
        writer.WriteTexts(Warnings);
    }

    public void Absorb(BinaryReader reader)
    {
        bool isEmpty = FirstName == "";
        FirstName = reader.ReadString();
        _names = reader.ReadTexts()!;
        Header = reader.ReadTexts();
        var format = (DataFormat)reader.ReadInt32();
        int? indexBase = ReadOptional(reader);
        int lastIndex = reader.ReadInt32();
        Declaration?[]? declared = ReadOptional(reader) is int count ? new Declaration?[count] : null;
        for (int i = 0; i < declared?.Length; i++)
            declared[i] = Declaration.Read(reader);
        if (isEmpty)
        {
            Format = format;
            IndexBase = indexBase;
            Declarations = declared;
        }
        Join(format, indexBase, lastIndex, declared);
        Files.AddRange(reader.ReadTexts()!.Zip(reader.ReadTexts()!));
        Warnings.AddRange(reader.ReadTexts()!);
    }

    /// <summary>A number that was written as −1 if it is null.</summary>
    private static int? ReadOptional(BinaryReader reader) => reader.ReadInt32() is >= 0 and int number ? number : null;

    private void Join(DataFormat format, int? indexBase, int lastIndex, Declaration?[]? declared)
    {
        if (Format == DataFormat.Npy)
            Format = format;
        if (indexBase < IndexBase)
            IndexBase = indexBase;
        _lastIndex = Math.Max(_lastIndex, lastIndex);
        for (int i = 0; i < Declarations?.Length; i++)
        {
            string[]? more = declared?.ElementAtOrDefault(i)?.Categories;
            if (more is not null && Declarations[i] is { Categories: string[] known } own)
                Declarations[i] = own with { Categories = [.. known.Union(more)] };
        }
    }

    private int[]? MatchByName(Layout shard)
    {
        if (Header is null)
        {
            throw shard.Error($"its columns have names ({Wording.List(shard.Names)}), "
                + $"but those of {FirstName} have none. "
                + "Give a file with names first; DataOptions.Header = true|false settles a wrong guess.");
        }
        if (shard.Names.SequenceEqual(_names))
            return null;
        string[] absent = [.. _names.Except(shard.Names)];
        string[] extra = [.. shard.Names.Except(_names)];
        List<string> differences = [];
        if (absent.Length > 0)
            differences.Add($"it lacks {Wording.List(absent)}");
        if (extra.Length > 0)
            differences.Add($"it also has {Wording.List(extra)}");
        if (differences.Count > 0)
            throw shard.Error($"its columns differ from those of {FirstName}: {string.Join(", and ", differences)}.");
        Dictionary<string, int> places = shard.Names.Index().ToDictionary(name => name.Item, name => name.Index);
        return Array.ConvertAll(_names, name => places[name]);
    }

    private void MatchByPlace(Layout shard)
    {
        if (shard.Width < Width && Width <= shard.PaddedWidth)
            shard.Widen(Width);
        if (shard.Width != Width)
        {
            string columns = Wording.Count(shard.Width, "column");
            throw shard.Error($"it has {columns} and no header, but {FirstName} has {Width}.");
        }
        if (Header is not null)
            Warnings.Add($"{shard.Input.Name}: Columns were matched by their order, as there is no header.");
    }
}
