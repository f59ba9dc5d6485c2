namespace FastKernelCore.Data;

/// <summary>The columns that all shards must have, which are the first shard's, and what the others add to them.</summary>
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
        if (shard.IndexBase is null != IndexBase is null)
        {
            throw shard.Input.Error(
                $"{(IndexBase is null ? "this is a" : "this is no")} LIBSVM file, unlike {FirstName}; the two cannot be mixed.");
        }
        Files.Add((shard.Input.Name, shard.Input.LineName));
        Warnings.AddRange(shard.Warnings.Select(warning => $"{shard.Input.Name}: {warning}"));
        int[]? places = IndexBase is not null ? null : shard.HasHeader ? ByName(shard) : ByPlace(shard);
        Declaration?[]? declared = shard.Declarations;
        Join(shard.Format, shard.IndexBase, shard.Width - 2 + shard.IndexBase ?? -1,
            places is null || declared is null ? declared : Array.ConvertAll(places, place => declared[place]));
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
        (FirstName, _names, Header) = (reader.ReadString(), reader.ReadTexts()!, reader.ReadTexts());
        var format = (DataFormat)reader.ReadInt32();
        (int? indexBase, int lastIndex) = (reader.ReadInt32() is >= 0 and int first ? first : null, reader.ReadInt32());
        Declaration?[]? declared = reader.ReadInt32() is >= 0 and int count ? new Declaration?[count] : null;
        for (int i = 0; i < declared?.Length; i++)
            declared[i] = Declaration.Read(reader);
        if (isEmpty)
            (Format, IndexBase, Declarations) = (format, indexBase, declared);
        Join(format, indexBase, lastIndex, declared);
        Files.AddRange(reader.ReadTexts()!.Zip(reader.ReadTexts()!));
        Warnings.AddRange(reader.ReadTexts()!);
    }

    private void Join(DataFormat format, int? indexBase, int lastIndex, Declaration?[]? declared)
    {
        Format = Format == DataFormat.Npy ? format : Format;
        (IndexBase, _lastIndex) = (indexBase < IndexBase ? indexBase : IndexBase, Math.Max(_lastIndex, lastIndex));
        for (int i = 0; i < Declarations?.Length; i++)
        {
            if (Declarations[i] is { Categories: { } known } own && declared?.ElementAtOrDefault(i)?.Categories is { } more)
                Declarations[i] = own with { Categories = [.. known.Union(more)] };
        }
    }

    private int[]? ByName(Layout shard)
    {
        if (Header is null)
        {
            throw shard.Input.Error($"its columns have names ({Wording.List(shard.Names)}), but those of {FirstName} have none. "
                + "Give a file with names first; DataOptions.Header = true|false settles a wrong guess.");
        }
        if (shard.Names.SequenceEqual(_names))
            return null;
        (string[] absent, string[] extra) = ([.. _names.Except(shard.Names)], [.. shard.Names.Except(_names)]);
        if (absent.Length + extra.Length > 0)
        {
            throw shard.Input.Error($"its columns differ from those of {FirstName}: "
                + (absent.Length > 0 ? $"it lacks {Wording.List(absent)}" : "")
                + (absent.Length > 0 && extra.Length > 0 ? ", and " : "")
                + (extra.Length > 0 ? $"it also has {Wording.List(extra)}." : "."));
        }
        Dictionary<string, int> places = shard.Names.Index().ToDictionary(name => name.Item, name => name.Index);
        return Array.ConvertAll(_names, name => places[name]);
    }

    private int[]? ByPlace(Layout shard)
    {
        if (shard.Width < Width && Width <= shard.PaddedWidth)
            shard.Widen(Width);
        if (shard.Width != Width)
            throw shard.Input.Error($"it has {Wording.Count(shard.Width, "column")} and no header, but {FirstName} has {Width}.");
        if (Header is not null)
            Warnings.Add($"{shard.Input.Name}: Columns were matched by their order, as there is no header.");
        return null;
    }
}
