using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

internal readonly struct PolynomialProfile<T>(T gamma, T offset, int degree) : IProfile<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public void Apply<TVector, TLanes>(ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        TVector scale = TLanes.Broadcast(gamma), shift = TLanes.Broadcast(offset);
        TVector f0 = x0 = TLanes.MultiplyAdd(x0, scale, shift), f1 = x1 = TLanes.MultiplyAdd(x1, scale, shift);
        TVector f2 = x2 = TLanes.MultiplyAdd(x2, scale, shift), f3 = x3 = TLanes.MultiplyAdd(x3, scale, shift);
        for (int i = 1; i < degree; i++)
        {
            (x0, x1, x2, x3) =
                (TLanes.Multiply(x0, f0), TLanes.Multiply(x1, f1), TLanes.Multiply(x2, f2), TLanes.Multiply(x3, f3));
        }
    }
}
