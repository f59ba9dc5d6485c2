using System.Numerics;

namespace FastKernelCore;

/// <summary>Turns the squared distances or dot products of one panel into kernel values.</summary>
internal interface IProfile<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    void Apply<TVector, TLanes>(ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>;
}
