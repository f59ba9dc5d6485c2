using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastKernelCore;

internal readonly unsafe struct Lanes512<T> : ILanes<Vector512<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int Count => Vector512<T>.Count;

    public static bool HasManyRegisters => true;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Broadcast(T value) => Vector512.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Load(T* source) => Vector512.Load(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector512<T> value, T* destination) => value.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Add(Vector512<T> left, Vector512<T> right) => left + right;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Subtract(Vector512<T> left, Vector512<T> right) => left - right;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Multiply(Vector512<T> left, Vector512<T> right) => left * right;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> MultiplyAdd(Vector512<T> left, Vector512<T> right, Vector512<T> addend) =>
        typeof(T) == typeof(double)
            ? Vector512.MultiplyAddEstimate(left.AsDouble(), right.AsDouble(), addend.AsDouble()).As<double, T>()
            : Vector512.MultiplyAddEstimate(left.AsSingle(), right.AsSingle(), addend.AsSingle()).As<float, T>();

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Min(Vector512<T> left, Vector512<T> right) => Vector512.MinNative(left, right);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Max(Vector512<T> left, Vector512<T> right) => Vector512.MaxNative(left, right);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Divide(Vector512<T> left, Vector512<T> right) => left / right;

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> Sqrt(Vector512<T> value) => Vector512.Sqrt(value);

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> ShiftIntoExponent(Vector512<T> value) =>
        typeof(T) == typeof(double) ? (value.AsInt64() << 52).As<long, T>() : (value.AsInt32() << 23).As<int, T>();

    [MethodImpl(Jit.Inline)]
    public static Vector512<T> ZeroAbove(Vector512<T> value, Vector512<T> key, Vector512<T> limit) =>
        Vector512.ConditionalSelect(Vector512.LessThanOrEqual(key, limit), value, Vector512<T>.Zero);

    [MethodImpl(Jit.Inline)]
    public static T Sum(Vector512<T> value) => Lanes256<T>.Sum(value.GetLower() + value.GetUpper());
}
