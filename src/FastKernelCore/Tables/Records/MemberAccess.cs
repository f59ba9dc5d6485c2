using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Reads a property or a field as a <typeparamref name="TValue"/>, with no generated code.</summary>
/// <remarks>
/// A field, and so an automatic property, is read at its offset. Another property is read through a delegate.
/// Reflection, which boxes, is left for a computed nullable enum and for a field of an abstract class.
/// </remarks>
internal sealed class MemberAccess<T, TValue>
{
    private readonly int _offset;
    private readonly Getter? _getter;

    /// <param name="member">A property or a field of <typeparamref name="T"/>.</param>
    /// <param name="type"><typeparamref name="T"/>, with what trimming must keep of it.</param>
    public MemberAccess(MemberInfo member, [DynamicallyAccessedMembers(RecordMembers.Needed)] Type type)
    {
        FieldInfo? field = member as FieldInfo ?? FieldBehind((PropertyInfo)member, type);
        if (field is not null && FieldOffset.Find<TValue>(type, field) is int offset)
            _offset = offset;
        else
            _getter = DelegateFor(member) ?? ((in T record) => Reflected(member, record!));
    }

    private delegate TValue Getter(in T record);

    /// <summary>For <see cref="FieldOffset.Read"/>; null if the member is computed.</summary>
    public int? Offset => _getter is null ? _offset : null;

    [MethodImpl(Jit.Inline)]
    public TValue Read(in T record) =>
        _getter is null ? FieldOffset.Read<TValue>(FieldOffset.Start(record), _offset) : _getter(record);

    /// <summary>Null unless the compiler wrote the getter, and no derived type can replace it.</summary>
    private static FieldInfo? FieldBehind(
        PropertyInfo property, [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.AllFields)] Type type)
    {
        MethodInfo getter = property.GetMethod!;
        bool automatic = getter.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);
        if (!automatic || (getter.IsVirtual && !getter.IsFinal))
            return null;
        while (type != property.DeclaringType)
            type = type.BaseType!;
        return type.GetField($"<{property.Name}>k__BackingField", BindingFlags.NonPublic | BindingFlags.Instance);
    }

    private static Getter? DelegateFor(MemberInfo member)
    {
        if (member is not PropertyInfo { GetMethod: MethodInfo method })
            return null;
        if (typeof(T).IsValueType)
            return (Getter?)Delegate.CreateDelegate(typeof(Getter), method, throwOnBindFailure: false);
        var get = (Func<T, TValue>?)Delegate.CreateDelegate(typeof(Func<T, TValue>), method, throwOnBindFailure: false);
        return get is null ? null : (in T record) => get(record);
    }

    private static TValue Reflected(MemberInfo member, object record)
    {
        object? value = member is FieldInfo field
            ? field.GetValue(record)
            : ((PropertyInfo)member).GetValue(record, BindingFlags.DoNotWrapExceptions, null, null, null);
        if (value is Enum named)
            value = Convert.ChangeType(named, named.GetTypeCode(), CultureInfo.InvariantCulture);
        return (TValue)value!;
    }
}
