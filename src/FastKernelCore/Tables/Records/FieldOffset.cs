using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Reads a field by its place in its object: the one way that neither boxes nor generates code.</summary>
internal static class FieldOffset
{
    /// <summary>The bytes from a record's first field to this one; null if that cannot be found.</summary>
    /// <typeparam name="TValue">A string, or a value without references that is laid out as the field is.</typeparam>
    /// <remarks>The runtime does not tell, so the field is set in an object of zeros, and looked for there.</remarks>
    [SuppressMessage("Usage", "CA1816", Justification = "No constructor has run, so no finalizer may.")]
    public static int? Find<TValue>([DynamicallyAccessedMembers(RecordMembers.Needed)] Type type, FieldInfo field)
    {
        if (type.IsAbstract)
            return null;
        object blank = RuntimeHelpers.GetUninitializedObject(type);
        GC.SuppressFinalize(blank);
        TValue marker = Marker<TValue>();
        Type stored = Nullable.GetUnderlyingType(field.FieldType) ?? field.FieldType;
        field.SetValue(blank, stored.IsEnum ? Enum.ToObject(stored, marker!) : marker);

        int offset = 0;
        while (Read<byte>(Start(blank), offset) == 0)
            offset++;

        // An address may start with a byte of 0.
        if (!typeof(TValue).IsValueType)
            offset -= offset % IntPtr.Size;
        TValue found = Read<TValue>(Start(blank), offset);
        return EqualityComparer<TValue>.Default.Equals(found, marker) ? offset : null;
    }

    /// <summary>Where the fields of a record that is not null begin.</summary>
    [MethodImpl(Jit.Inline)]
    public static ref readonly byte Start<T>(in T record) => ref typeof(T).IsValueType
        ? ref Unsafe.As<T, byte>(ref Unsafe.AsRef(in record))
        : ref Unsafe.As<T, StrongBox<byte>>(ref Unsafe.AsRef(in record)).Value;

    /// <summary>The offset must come from <see cref="Find"/>, for this type of record and of value.</summary>
    [MethodImpl(Jit.Inline)]
    public static TValue Read<TValue>(in byte start, int offset) =>
        Unsafe.As<byte, TValue>(ref Unsafe.Add(ref Unsafe.AsRef(in start), offset));

    /// <summary>Every byte is 1, which is a valid value of each type that a column holds, and is not null.</summary>
    private static TValue Marker<TValue>()
    {
        if (typeof(TValue) == typeof(string))
            return (TValue)(object)"marker";
        TValue marker = default!;
        Unsafe.InitBlockUnaligned(ref Unsafe.As<TValue, byte>(ref marker), 1, (uint)Unsafe.SizeOf<TValue>());
        return marker;
    }
}
