using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>Writes a file so that a crash at any moment leaves the old one or the new one, whole.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var file = new FileInfo(path);

        // A link keeps pointing where it did.
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target))
            throw new IOException($"Cannot write '{path}': it is a folder.");
        if (!Directory.Exists(folder))
            throw new DirectoryNotFoundException($"Cannot write '{path}': the folder '{folder}' does not exist.");
        if (!OperatingSystem.IsWindows() && Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)
            && folder != "/dev/shm"
            && !folder.StartsWith("/dev/shm/", StringComparison.Ordinal))
        {
            // Renaming over a device would replace it.
            using FileStream device = File.OpenWrite(path);
            write(device);
            return;
        }

        string temporary = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                    FileOwner.Copy(target, stream.SafeFileHandle);
                }
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            BusyFile.Retry(() => File.Move(temporary, target, overwrite: true));
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
