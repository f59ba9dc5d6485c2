using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A binary search with no branch to mispredict.</summary>
internal static class KnotSearch
{
    /// <summary>The place of the last of some rising knots that is not above a value, or 0 if all are.</summary>
    [MethodImpl(Jit.Inline)]
    public static int LastAtOrBelow(ReadOnlySpan<double> knots, double value)
    {
        int place = 0;
        for (int count = knots.Length; count > 1; count -= count >> 1)
        {
            int half = count >> 1;
            int allOnesIfPassed = -Unsafe.BitCast<bool, byte>(knots[place + half] <= value);
            place += half & allOnesIfPassed;
        }
        return place;
    }
}
