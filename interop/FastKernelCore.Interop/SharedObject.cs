using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>What the file of a Linux library tells before it is loaded.</summary>
internal static class SharedObject
{
    private const int SectionBytes = 64, StringTable = 3, Allocated = 2, MaxNameBytes = 16 << 20;

    /// <summary>False only if the file is found, and its dynamic symbols name no OpenMP function.</summary>
    /// <param name="path">A file, or a bare name for the system's loader.</param>
    public static bool MayUseOpenMP(string path)
    {
        // Which file of a bare name the loader takes is not known, so each must be free of it.
        string[] files = Path.IsPathRooted(path)
            ? [path]
            : [.. UsualFolders().Select(folder => Path.Combine(folder, path)).Where(File.Exists)];
        return files is [] || files.Any(MayNameOpenMP);
    }

    private static bool MayNameOpenMP(string file) =>
        DynamicNames(file) is not { } names || names.AsSpan().IndexOf("omp_get_"u8) >= 0;

    private static string[] UsualFolders()
    {
        string machine = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string libraryPath = Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "";
        return
        [
            .. libraryPath.Split(':', StringSplitOptions.RemoveEmptyEntries),
            "/usr/local/lib", $"/usr/lib/{machine}-linux-gnu", "/usr/lib64", "/usr/lib",
        ];
    }

    /// <summary>
    /// The string table that is loaded with a 64-bit, little-endian ELF file; null if there is none to read.
    /// </summary>
    private static byte[]? DynamicNames(string file)
    {
        try
        {
            using var reader = new BinaryReader(File.OpenRead(file));
            BinaryReader At(long position)
            {
                reader.BaseStream.Position = position;
                return reader;
            }

            if (!reader.ReadBytes(6).AsSpan().SequenceEqual("\u007fELF\u0002\u0001"u8))
                return null;
            long sections = At(0x28).ReadInt64();
            long end = sections + SectionBytes * At(0x3C).ReadUInt16();
            for (long section = sections; section < end; section += SectionBytes)
            {
                if (At(section + 4).ReadInt32() != StringTable || (reader.ReadInt64() & Allocated) == 0)
                    continue;
                long start = At(section + 24).ReadInt64();
                long length = reader.ReadInt64();
                return length is >= 0 and <= MaxNameBytes ? At(start).ReadBytes((int)length) : null;
            }
            return null;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            return null;
        }
    }
}
