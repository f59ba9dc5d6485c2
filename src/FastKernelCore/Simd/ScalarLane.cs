using System.Numerics;

namespace FastKernelCore;

/// <summary>One lane, for a runtime without vectors, where emulated vectors would be many times slower.</summary>
internal readonly unsafe struct ScalarLane<T> : ILanes<T, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int Count => 1;

    public static bool HasManyRegisters => false;

    public static T Broadcast(T value) => value;

    public static T Load(T* source) => *source;

    public static void Store(T value, T* destination) => *destination = value;

    public static T Add(T left, T right) => left + right;

    public static T Subtract(T left, T right) => left - right;

    public static T Multiply(T left, T right) => left * right;

    public static T MultiplyAdd(T left, T right, T addend) => T.MultiplyAddEstimate(left, right, addend);

    public static T Min(T left, T right) => left < right ? left : right;

    public static T Max(T left, T right) => left > right ? left : right;

    public static T Divide(T left, T right) => left / right;

    public static T Sqrt(T value) => T.Sqrt(value);

    public static T ShiftIntoExponent(T value)
    {
        if (typeof(T) == typeof(double))
            *(long*)&value <<= 52;
        else
            *(int*)&value <<= 23;
        return value;
    }

    public static T ZeroAbove(T value, T key, T limit) => key <= limit ? value : T.Zero;

    public static T Sum(T value) => value;
}
