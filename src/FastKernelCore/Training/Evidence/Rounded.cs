using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A search of hundreds of steps magnifies a change in the last bit of its inputs. They are cut to about seven digits,
/// so that other units for a feature, a target or the weights give the very same search.
/// </summary>
internal static class Rounded
{
    [MethodImpl(Jit.Inline)]
    public static double Relative(double value) => Math.Abs(value) is > 1e-30 and < 1e30 ? (float)value : value;

    /// <summary>For a value of about 1 or less.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Absolute(double value) => Math.Round(value * (1 << 24)) / (1 << 24);
}
