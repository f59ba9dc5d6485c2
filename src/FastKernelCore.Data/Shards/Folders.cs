namespace FastKernelCore.Data;

/// <summary>Finds the Parquet files of a table that Spark, Hive or pyarrow has written as a folder.</summary>
internal static class Folders
{
    /// <summary>Their files include rows that have since been changed or deleted, and only a log tells which.</summary>
    private static readonly string[] LogFolders = ["_delta_log", ".hoodie"];

    public static bool IsFolder(string path) => path != "-" && Directory.Exists(path);

    /// <summary>The given files, with those of each folder in its place.</summary>
    /// <exception cref="BadDataException">A folder holds no table.</exception>
    public static List<ShardFile> Expand(IReadOnlyList<string> paths, List<string> warnings)
    {
        List<ShardFile> files = [];
        foreach (string path in paths)
        {
            // A pattern such as out/* also matches the marks that Spark leaves beside the table.
            if (paths.Count > 1 && Path.GetFileName(path) is "_SUCCESS" or "_metadata" or "_common_metadata")
                continue;
            if (IsFolder(path))
                files.AddRange(FilesOf(path, paths.Count > 1 ? PartitionsAtEnd(path) : [], warnings));
            else
                files.Add(new ShardFile(path, []));
        }
        if (files.Count == 0)
            throw new BadDataException($"{paths[0]}: none of the files holds a table.");
        WarnOfUnreadPartitions(paths, warnings);
        string[] columns = [.. files[0].Partitions.Select(partition => partition.Name)];
        if (columns.Length > 0)
            warnings.Add($"Read {Wording.List(columns)} from the names of the folders, after the other columns.");
        return files;
    }

    private static List<ShardFile> FilesOf(string folder, Partition[] partitions, List<string> warnings)
    {
        List<ShardFile> found = [];
        Walk(folder, partitions, found, depth: 0);
        ILookup<bool, ShardFile> byIsParquet = found.ToLookup(file => IsParquet(file.Path));
        List<ShardFile> parquet = [.. byIsParquet[true]];
        if (parquet.Count == 0)
            throw new BadDataException($"{folder}: this is a folder without Parquet files; name the files to read.");
        string[] others = [.. byIsParquet[false].Select(file => Path.GetRelativePath(folder, file.Path))];
        if (others.Length > 0)
            warnings.Add($"Left out {Wording.List(others)}: of a folder, only the Parquet files are read.");
        return parquet;
    }

    private static void Walk(string folder, Partition[] partitions, List<ShardFile> found, int depth)
    {
        if (depth > Limits.Nesting)
            throw new BadDataException($"{folder}: folders lie more deeply than the limit of {Limits.Nesting}.");
        foreach (string path in Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileName(path);
            if (LogFolders.Contains(name))
            {
                throw new BadDataException($"{folder}: this is a Delta Lake or Hudi table, whose files also hold "
                    + "deleted rows; save it as plain Parquet.");
            }
            if (name.StartsWith('.') || (name.StartsWith('_') && !name.Contains('=')))
                continue;
            if (!Directory.Exists(path))
                found.Add(new ShardFile(path, partitions));
            else if (Partition.Of(name) is Partition own)
                Walk(path, [.. partitions, own], found, depth + 1);
            else
                Walk(path, partitions, found, depth + 1);
        }
    }

    /// <summary>
    /// Hive gives its files no ending. One that is named .parquet and is damaged must not be passed over.
    /// </summary>
    private static bool IsParquet(string path)
    {
        if (path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase))
            return true;
        Span<byte> head = stackalloc byte[4];
        if (new FileInfo(path).Length < head.Length)
            return false;
        using FileStream file = File.OpenRead(path);
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head.SequenceEqual("PAR1"u8);
    }

    /// <summary>Those that the last parts of a folder's own path name, as in out/year=2024/month=5.</summary>
    private static Partition[] PartitionsAtEnd(string folder)
    {
        List<Partition> partitions = [];
        DirectoryInfo? part = new(folder);
        while (part is not null && Partition.Of(part.Name) is Partition partition)
        {
            partitions.Insert(0, partition);
            part = part.Parent;
        }
        return [.. partitions];
    }

    /// <summary>Files that are named one by one gain no column, since the last column is the default target.</summary>
    private static void WarnOfUnreadPartitions(IReadOnlyList<string> paths, List<string> warnings)
    {
        string[] varying =
        [
            .. paths.Where(path => !IsFolder(path))
                .SelectMany(path => PartitionsAtEnd(Path.GetDirectoryName(Path.GetFullPath(path))!))
                .Distinct()
                .GroupBy(partition => partition.Name)
                .Where(values => values.Count() > 1)
                .Select(values => values.Key),
        ];
        if (varying.Length > 0)
        {
            warnings.Add($"The files' folders name values of {Wording.List(varying)}, which were not read. "
                + "Give the folder above them in place of the files.");
        }
    }
}
