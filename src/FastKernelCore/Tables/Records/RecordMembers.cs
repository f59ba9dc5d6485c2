using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace FastKernelCore;

/// <summary>Finds the members of a type of record, and a reader for each. It generates no code.</summary>
internal static class RecordMembers
{
    /// <summary>What trimming must keep of a record's type. Private fields are those behind its properties.</summary>
    public const DynamicallyAccessedMemberTypes Needed = DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.AllFields | DynamicallyAccessedMemberTypes.PublicConstructors
        | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    /// <summary>The characters of the longest number.</summary>
    public const int TextRoom = 48;

    /// <summary>
    /// Public properties, then public fields. A member of an unsupported type throws once it is asked for.
    /// </summary>
    public static OrderedDictionary<string, Lazy<RecordMember<T>>> Of<[DynamicallyAccessedMembers(Needed)] T>()
    {
        const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;
        IEnumerable<MemberInfo> properties = typeof(T).GetProperties(Public)
            .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0);
        OrderedDictionary<string, Lazy<RecordMember<T>>> members = [];

        // Reflection lists a derived type's members first, so one that hides another takes its name.
        foreach (MemberInfo member in properties.Concat(typeof(T).GetFields(Public)))
            members.TryAdd(member.Name, new(() => ReaderOf<T>(member)));
        return members;
    }

    private static RecordMember<T> ReaderOf<[DynamicallyAccessedMembers(Needed)] T>(MemberInfo member)
    {
        Type declared = (member as PropertyInfo)?.PropertyType ?? ((FieldInfo)member).FieldType;
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        RecordMember<T> Value<TValue>(MemberKind kind = MemberKind.Number)
            where TValue : struct => new ValueMember<T, TValue>(member.Name, kind, type)
            {
                Plain = type == declared ? new(member, typeof(T)) : null,
                Optional = type == declared ? null : new(member, typeof(T)),
            };

        // An enum has the type code of the integer that it is stored as.
        MemberKind whole = type.IsEnum ? MemberKind.Enum : MemberKind.Number;
        return Type.GetTypeCode(type) switch
        {
            TypeCode.String => new TextMember<T>(member.Name, new(member, typeof(T))),
            TypeCode.Boolean => Value<bool>(MemberKind.Boolean),
            TypeCode.SByte => Value<sbyte>(whole),
            TypeCode.Byte => Value<byte>(whole),
            TypeCode.Int16 => Value<short>(whole),
            TypeCode.UInt16 => Value<ushort>(whole),
            TypeCode.Int32 => Value<int>(whole),
            TypeCode.UInt32 => Value<uint>(whole),
            TypeCode.Int64 => Value<long>(whole),
            TypeCode.UInt64 => Value<ulong>(whole),
            TypeCode.Single => Value<float>(),
            TypeCode.Double => Value<double>(),
            TypeCode.Decimal => Value<decimal>(),
            TypeCode.DateTime => Value<DateTime>(MemberKind.Time),
            _ when type == typeof(DateTimeOffset) => Value<DateTimeOffset>(MemberKind.Time),
            _ when type == typeof(DateOnly) => Value<DateOnly>(MemberKind.Time),
            _ when type == typeof(TimeOnly) => Value<TimeOnly>(MemberKind.Duration),
            _ when type == typeof(TimeSpan) => Value<TimeSpan>(MemberKind.Duration),
            _ when type == typeof(Half) => Value<Half>(),
            _ when type == typeof(nint) => Value<nint>(),
            _ when type == typeof(nuint) => Value<nuint>(),
            _ when type == typeof(Int128) => Value<Int128>(),
            _ when type == typeof(UInt128) => Value<UInt128>(),
            _ => throw new ArgumentException(
                $"The member '{member.Name}' of {typeof(T).Name} is a {type.Name}, which no column holds. "
                + "Columns hold text, enums, Booleans, numbers, dates and durations."),
        };
    }
}
