using System.Text;
using Microsoft.Win32.SafeHandles;

namespace FastKernelCore.Interop;

/// <summary>Who may use a file on Linux, beyond the mode bits that .NET knows.</summary>
internal static unsafe class FileOwner
{
    private const int WorkingFolder = -100, OwnerAndGroup = 0x18, MaxAclBytes = 1 << 16;
    private const uint Unchanged = uint.MaxValue;

    /// <summary>Gives a new file the owner, group and access list of another, as far as this process may.</summary>
    public static void Copy(string from, SafeFileHandle to)
    {
        if (!OperatingSystem.IsLinux())
            return;
        var statx = (delegate* unmanaged<int, byte*, int, uint, uint*, int>)Loader.FromProcess("statx");
        var chown = (delegate* unmanaged<int, uint, uint, int>)Loader.FromProcess("fchown");
        var getAttribute = (delegate* unmanaged<byte*, byte*, byte*, nint, nint>)Loader.FromProcess("getxattr");
        var setAttribute = (delegate* unmanaged<int, byte*, byte*, nint, int, int>)Loader.FromProcess("fsetxattr");
        var removeAttribute = (delegate* unmanaged<int, byte*, int>)Loader.FromProcess("fremovexattr");
        int file = (int)to.DangerousGetHandle();

        // Unlike stat, statx has one layout on every processor: 256 bytes, with the owner at 20 and the group at 24.
        uint* facts = stackalloc uint[64];
        fixed (byte* path = Encoding.UTF8.GetBytes(from + '\0'))
        fixed (byte* name = "system.posix_acl_access"u8, acl = new byte[MaxAclBytes])
        {
            bool hasAttributes = getAttribute is not null && setAttribute is not null;
            nint length = hasAttributes ? getAttribute(path, name, acl, MaxAclBytes) : 0;

            // A new file starts with its folder's default list, which the other may never have had.
            if (length > 0)
                _ = setAttribute(file, name, acl, length, 0);
            else if (removeAttribute is not null)
                _ = removeAttribute(file, name);
            if (statx is null || chown is null || statx(WorkingFolder, path, 0, OwnerAndGroup, facts) != 0)
                return;

            // Only a privileged process may give a file away, but any may give it one of its own groups.
            uint owner = facts[5], group = facts[6];
            if (chown(file, owner, group) != 0)
                _ = chown(file, Unchanged, group);
        }
        GC.KeepAlive(to);
    }
}
