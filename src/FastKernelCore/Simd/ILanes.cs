using System.Numerics;

namespace FastKernelCore;

/// <summary>
/// The operations of one vector width, so that each algorithm is written once. The JIT folds every call away.
/// </summary>
internal unsafe interface ILanes<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IFloatingPointIeee754<T>
{
    static abstract int Count { get; }

    /// <summary>Whether there are 32 vector registers rather than 16.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract TVector Broadcast(T value);

    static abstract TVector Load(T* source);

    static abstract void Store(TVector value, T* destination);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    /// <summary>
    /// left × right + addend, rounded as <see cref="INumberBase{T}.MultiplyAddEstimate"/> rounds it.
    /// </summary>
    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);

    /// <summary>The smaller of two values that are not NaN.</summary>
    static abstract TVector Min(TVector left, TVector right);

    /// <summary>The larger of two values that are not NaN.</summary>
    static abstract TVector Max(TVector left, TVector right);

    static abstract TVector Divide(TVector left, TVector right);

    static abstract TVector Sqrt(TVector value);

    /// <summary>The power of two whose biased exponent is in the low bits of <paramref name="value"/>.</summary>
    static abstract TVector ShiftIntoExponent(TVector value);

    /// <summary><paramref name="value"/> where key ≤ limit, and 0 elsewhere.</summary>
    static abstract TVector ZeroAbove(TVector value, TVector key, TVector limit);

    static abstract T Sum(TVector value);
}
