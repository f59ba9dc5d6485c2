using System.Numerics;

namespace FastKernelCore;

/// <summary>Work that is written once for every vector width.</summary>
internal interface IVectorWork<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    void Run<TVector, TLanes>()
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>;
}
