using System.Runtime.InteropServices;

namespace FastKernelCore.Interop.Tests;

public class SearchPathTests
{
    private static readonly string Root = Path.GetPathRoot(Path.GetTempPath())!;

    [Fact]
    public void An_ordinary_app_looks_only_inside_its_own_folder()
    {
        string app = Path.Combine(Root, "srv", "app");
        string native = Path.Combine(app, "runtimes", "linux-x64", "native");
        Assert.Equal([app, native], SearchPath.AppFolders(app, "linux-x64"));
    }

    [Fact]
    public void An_app_built_in_the_checkout_also_looks_at_what_is_staged() => Assert.Equal(
        Path.Combine(Root, "repo", "artifacts", "native", "linux-arm64"),
        SearchPath.AppFolders(Path.Combine(Root, "repo", "artifacts", "bin", "app", "release"), "linux-arm64").Last());

    [Fact]
    public void The_threaded_build_of_Fedora_comes_before_its_serial_one() =>
        Assert.Equal(["libopenblasp.so.0", "libopenblas.so.0"], SearchPath.Names(OSPlatform.Linux)[..2]);

    [Fact]
    public void Homebrew_and_the_Windows_path_are_searched()
    {
        Assert.Contains("/opt/homebrew/opt/openblas/lib", SearchPath.SystemFolders(OSPlatform.OSX, ""));
        Assert.Equal([@"C:\a b", @"D:\blas"], SearchPath.SystemFolders(OSPlatform.Windows, @"C:\a b;D:\blas"));
        Assert.Contains("libopenblas.dll", SearchPath.Names(OSPlatform.Windows));
    }
}
