using System.Runtime.InteropServices;
using System.Text;

namespace FastKernelCore.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private const string Access = "system.posix_acl_access", Default = "system.posix_acl_default";

    private readonly string _root = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [LinuxFact]
    public void A_relative_link_in_a_linked_folder_leads_where_the_system_says()
    {
        Directory.CreateDirectory(At("app/releases/5"));
        Directory.CreateDirectory(At("app/common"));
        Directory.CreateDirectory(At("common"));
        Directory.CreateSymbolicLink(At("app/current"), "releases/5");
        File.CreateSymbolicLink(At("app/current/model.fkc"), "../../common/model.fkc");
        AtomicFile.Write(At("app/current/model.fkc"), stream => stream.Write("new"u8));
        Assert.Equal("new", File.ReadAllText(At("app/common/model.fkc")));
        Assert.NotNull(new FileInfo(At("app/releases/5/model.fkc")).LinkTarget);
        Assert.Empty(Directory.GetFiles(At("common")));
    }

    [LinuxFact]
    public void Links_in_a_circle_are_an_error()
    {
        File.CreateSymbolicLink(At("a"), "b");
        File.CreateSymbolicLink(At("b"), "a");
        Assert.Contains("circle", Assert.Throws<IOException>(() => AtomicFile.Write(At("a"), _ => { })).Message);
    }

    [LinuxFact]
    public void A_replaced_file_keeps_its_own_access_list_or_lack_of_one()
    {
        File.WriteAllText(At("plain"), "old");
        File.WriteAllText(At("listed"), "old");
        SetList(At("listed"), Access, ListFor(user: 7));
        SetList(_root, Default, ListFor(user: 8));
        foreach (string name in (string[])["plain", "listed", "new"])
            AtomicFile.Write(At(name), _ => { });
        Assert.Empty(ListOf(At("plain")));
        Assert.Equal(ListFor(user: 7), ListOf(At("listed")));
        Assert.Equal(ListFor(user: 8), ListOf(At("new")));
    }

    [Fact]
    public void An_error_of_the_system_names_the_output_and_keeps_its_code()
    {
        const int DiskFull = 28;
        IOException error = Assert.Throws<IOException>(() => AtomicFile.Write(At("model.fkc"), stream =>
            throw new IOException($"No space left on device : '{((FileStream)stream).Name}'", DiskFull)));
        Assert.Equal($"No space left on device : '{At("model.fkc")}'", error.Message);
        Assert.Equal(DiskFull, error.HResult);
    }

    /// <summary>
    /// Version 2, then the owner, one user, the group, the mask and the others: a tag, rights and an id each.
    /// </summary>
    private static byte[] ListFor(int user)
    {
        int[] words = [2, 0x6_0001, -1, 0x4_0002, user, 0x4_0004, -1, 0x4_0010, -1, 0x0_0020, -1];
        return [.. words.SelectMany(BitConverter.GetBytes)];
    }

    private static void SetList(string path, string name, byte[] list) =>
        Assert.Equal(0, SetAttribute(Text(path), Text(name), list, list.Length, 0));

    private static byte[] ListOf(string path)
    {
        byte[] list = new byte[256];
        return list[..(int)Math.Max(0, GetAttribute(Text(path), Text(Access), list, list.Length))];
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "setxattr")]
    private static extern int SetAttribute(byte[] path, byte[] name, byte[] value, nint length, int flags);

    [DllImport("libc", EntryPoint = "getxattr")]
    private static extern nint GetAttribute(byte[] path, byte[] name, [Out] byte[] value, nint length);

    private string At(string name) => Path.Combine(_root, name);
}
