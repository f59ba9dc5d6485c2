using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

internal readonly struct LaplacianProfile<T>(NegativeExp<T> exp) : IProfile<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public void Apply<TVector, TLanes>(ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        (x0, x1, x2, x3) = (TLanes.Sqrt(x0), TLanes.Sqrt(x1), TLanes.Sqrt(x2), TLanes.Sqrt(x3));
        exp.Apply<TVector, TLanes>(ref x0, ref x1, ref x2, ref x3);
    }
}
