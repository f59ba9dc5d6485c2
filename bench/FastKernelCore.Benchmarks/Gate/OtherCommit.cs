using System.Formats.Tar;

namespace FastKernelCore.Benchmarks;

/// <summary>This very program on another commit's library, so that both sides do the same workloads.</summary>
/// <remarks>
/// That holds only while the gate's workloads keep to the public API: internal names differ between commits.
/// </remarks>
internal static class OtherCommit
{
    public static Child Build(string commit, WorkFolder folder)
    {
        var git = new Child("git", "-C", Checkout.Root);
        string source = Directory.CreateDirectory(folder.PathOf("source")).FullName;
        string program = folder.PathOf("program");
        string archive = folder.PathOf("source.tar");
        git.Run("archive", "--output", archive, "--end-of-options", commit);
        TarFile.ExtractToDirectory(archive, source, overwriteFiles: false);

        Console.Error.WriteLine($"Building the library of {commit}");
        Directory.CreateDirectory(program);
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory))
            File.Copy(file, Path.Combine(program, Path.GetFileName(file)));

        // With our version number, or the runtime would refuse an older library.
        string version = $"-p:AssemblyVersion={typeof(Kernel).Assembly.GetName().Version}";
        string built = folder.PathOf("built");
        new Child("dotnet")
            .Run("build", Path.Combine(source, "src/FastKernelCore.Cli"), "-c", "Release", "--output", built, version);
        foreach (string file in Directory.GetFiles(built, "*.dll").Concat(Directory.GetFiles(built, "fkc.*.json")))
            File.Copy(file, Path.Combine(program, Path.GetFileName(file)), overwrite: true);
        return Child.Benchmarks(program);
    }
}
