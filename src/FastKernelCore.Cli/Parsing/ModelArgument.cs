namespace FastKernelCore.Cli;

/// <summary>The model file that a command names.</summary>
internal static class ModelArgument
{
    public static Model Load(string path)
    {
        if (path == "-")
            throw new UsageException("MODEL must be a file; only the data can come from standard input.");
        if (Directory.Exists(path))
            throw new IOException($"'{path}' is a folder, not a model file.");
        return Model.Load(path);
    }
}
