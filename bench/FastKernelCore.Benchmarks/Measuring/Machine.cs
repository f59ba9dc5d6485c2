using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace FastKernelCore.Benchmarks;

/// <summary>What the figures were measured on.</summary>
internal static class Machine
{
    /// <summary>With its family and model, since virtual machines give many processors one name.</summary>
    public static string Processor
    {
        get
        {
            if (!X86Base.IsSupported)
                return RuntimeInformation.ProcessArchitecture.ToString();
            int[] name = [.. Enumerable.Range(2, 3).Select(leaf => X86Base.CpuId(int.MinValue + leaf, 0))
                .SelectMany(part => (int[])[part.Eax, part.Ebx, part.Ecx, part.Edx])];
            int signature = X86Base.CpuId(1, 0).Eax;
            int family = (signature >> 8 & 15) + (signature >> 20 & 255);
            int model = (signature >> 4 & 15) | (signature >> 12 & 240);
            string text = System.Text.Encoding.ASCII.GetString(MemoryMarshal.AsBytes(name.AsSpan())).Trim('\0', ' ');
            return $"{text} (family {family}, model {model})";
        }
    }

    public static string Description =>
        $"{Processor}, {Environment.ProcessorCount} logical cores, {Platform.VectorBits}-bit vectors; "
        + $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}";

    /// <summary>The library's solvers, without the path of their file.</summary>
    public static string Lapack =>
        Platform.HasNativeLapack ? string.Join(", ", Platform.Lapack.Split(", ")[..2]) : "managed";
}
