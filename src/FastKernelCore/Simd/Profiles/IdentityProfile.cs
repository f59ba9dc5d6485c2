using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

internal readonly struct IdentityProfile<T> : IProfile<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public void Apply<TVector, TLanes>(ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
    }
}
