using System.Runtime.CompilerServices;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// Integer work that needs the whole width of a core, and so slows as soon as its other hardware thread is busy.
/// </summary>
internal static class IssueLoop
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static long Run(int steps)
    {
        long a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8;
        for (long step = 0; step < steps; step++)
        {
            (a, b, c, d, e, f, g, h) = (a + step, b ^ step, c - step, d + step, e ^ step, f - step, g + step, h ^ step);
            (a, b, c, d, e, f, g, h) = (a ^ step, b + step, c ^ step, d ^ step, e - step, f ^ step, g ^ step, h + step);
            (a, b, c, d, e, f, g, h) = (a + step, b ^ step, c - step, d + step, e ^ step, f - step, g + step, h ^ step);
        }
        return a ^ b ^ c ^ d ^ e ^ f ^ g ^ h;
    }
}
