using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>Writes a file so that a crash at any moment leaves the old one or the new one, whole.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);

        // A link keeps pointing where it did.
        string target = RealPath.Of(path);
        string folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target))
            throw new IOException($"Cannot write '{path}': it is a folder.");
        if (!Directory.Exists(folder))
            throw new DirectoryNotFoundException($"Cannot write '{path}': the folder '{folder}' does not exist.");
        if (IsDevice(Path.GetFullPath(path)) || IsDevice(target))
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
        catch (IOException error) when (error.GetType() == typeof(IOException) && error.Message.Contains(temporary))
        {
            // A full disk is reported with the name of the temporary file, which the caller never gave.
            throw new IOException(error.Message.Replace(temporary, path), error) { HResult = error.HResult };
        }
        catch (UnauthorizedAccessException error) when (error.Message.Contains(temporary))
        {
            throw new UnauthorizedAccessException(
                $"Cannot write '{path}': no file can be created in its folder.", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    public static bool IsDevice(string fullPath) =>
        fullPath.StartsWith("/dev/", StringComparison.Ordinal)
        && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal);
}
