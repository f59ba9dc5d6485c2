namespace FastKernelCore.Hosting;

/// <summary>Tells one model file from another without reading it all.</summary>
/// <param name="Length">Its size.</param>
/// <param name="Written">When it was last written.</param>
/// <param name="Start">
/// Its first bytes. They hold the checksum, so a file of the same size and time differs too.
/// </param>
internal sealed record FileStamp(long Length, DateTime Written, string Start)
{
    /// <summary>
    /// Asks the open file, so that all of it describes what is then read, wherever links point by then.
    /// </summary>
    public static FileStamp Of(FileStream file)
    {
        Span<byte> start = stackalloc byte[64];
        int read = RandomAccess.Read(file.SafeFileHandle, start, fileOffset: 0);
        return new(file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle), Convert.ToHexString(start[..read]));
    }
}
