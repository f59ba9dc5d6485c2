using System.Globalization;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A member that holds a <typeparamref name="TValue"/> or null, or an enum that is stored as one.</summary>
internal sealed class ValueMember<T, TValue> : RecordMember<T>
    where TValue : struct
{
    private readonly Dictionary<TValue, string> _names = [];

    /// <summary>An enum whose values combine, so that they cannot all be named ahead.</summary>
    private readonly Type? _flags;

    public ValueMember(string name, MemberKind kind, Type type)
        : base(name, kind)
    {
        Array named = kind switch
        {
            MemberKind.Enum => Enum.GetValuesAsUnderlyingType(type),
            MemberKind.Boolean => (bool[])[false, true],
            _ => Array.Empty<TValue>(),
        };
        foreach (object value in named)
            _names[(TValue)value] = (type.IsEnum ? Enum.ToObject(type, value) : value).ToString()!;
        _flags = type.IsDefined(typeof(FlagsAttribute), inherit: false) ? type : null;
        Names = _names.Values;
    }

    /// <summary>Null if the member is nullable, and <see cref="Optional"/> reads it.</summary>
    public MemberAccess<T, TValue>? Plain { get; init; }

    public MemberAccess<T, TValue?>? Optional { get; init; }

    [MethodImpl(Jit.Hot)]
    public override double Number(in T record) => Read(record) is TValue value ? CellValue.Of(value) : double.NaN;

    [MethodImpl(Jit.Hot)]
    public override ReadOnlySpan<char> Text(in T record, Span<char> room)
    {
        if (Read(record) is not TValue value)
            return [];
        if (_names.TryGetValue(value, out string? name))
            return name;
        if (_flags is not null)
            return Enum.ToObject(_flags, value).ToString();
        if (typeof(TValue) != typeof(double) && typeof(TValue) != typeof(float) && typeof(TValue) != typeof(Half))
            return Formatted(value, room);
        double number = CellValue.Of(value);
        return double.IsNaN(number) ? [] : Formatted(number, room);
    }

    [MethodImpl(Jit.Hot)]
    private static ReadOnlySpan<char> Formatted<TNumber>(TNumber number, Span<char> room)
        where TNumber : struct
    {
        // On a value type the cast calls the method in place, and boxes nothing.
        ((ISpanFormattable)number).TryFormat(room, out int length, default, CultureInfo.InvariantCulture);
        return room[..length];
    }

    [MethodImpl(Jit.Inline)]
    private TValue? Read(in T record) => Plain is { } plain ? plain.Read(record) : Optional!.Read(record);
}
