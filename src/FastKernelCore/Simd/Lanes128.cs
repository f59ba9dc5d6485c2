using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace FastKernelCore;

internal readonly unsafe struct Lanes128<T> : ILanes<Vector128<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int Count => Vector128<T>.Count;

    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Broadcast(T value) => Vector128.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Load(T* source) => Vector128.Load(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector128<T> value, T* destination) => value.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Add(Vector128<T> left, Vector128<T> right) => left + right;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Subtract(Vector128<T> left, Vector128<T> right) => left - right;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Multiply(Vector128<T> left, Vector128<T> right) => left * right;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> MultiplyAdd(Vector128<T> left, Vector128<T> right, Vector128<T> addend) =>
        typeof(T) == typeof(double)
            ? Vector128.MultiplyAddEstimate(left.AsDouble(), right.AsDouble(), addend.AsDouble()).As<double, T>()
            : Vector128.MultiplyAddEstimate(left.AsSingle(), right.AsSingle(), addend.AsSingle()).As<float, T>();

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Min(Vector128<T> left, Vector128<T> right) => Vector128.MinNative(left, right);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Max(Vector128<T> left, Vector128<T> right) => Vector128.MaxNative(left, right);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Divide(Vector128<T> left, Vector128<T> right) => left / right;

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Sqrt(Vector128<T> value) => Vector128.Sqrt(value);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> ShiftIntoExponent(Vector128<T> value) =>
        typeof(T) == typeof(double) ? (value.AsInt64() << 52).As<long, T>() : (value.AsInt32() << 23).As<int, T>();

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> ZeroAbove(Vector128<T> value, Vector128<T> key, Vector128<T> limit) =>
        Vector128.ConditionalSelect(Vector128.LessThanOrEqual(key, limit), value, Vector128<T>.Zero);

    [MethodImpl(Jit.Inline)]
    public static T Sum(Vector128<T> value) => Vector128.Sum(value);
}
