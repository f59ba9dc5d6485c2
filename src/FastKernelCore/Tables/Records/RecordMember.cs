namespace FastKernelCore;

/// <summary>Reads one property or field from records that are not null.</summary>
internal abstract class RecordMember<T>(string name, MemberKind kind)
{
    public string Name => name;

    public MemberKind Kind => kind;

    /// <summary>Every value of a Boolean or an enum as <see cref="Text"/> gives it; empty for other kinds.</summary>
    public IReadOnlyCollection<string> Names { get; protected init; } = [];

    /// <summary>The value as <see cref="CellValue"/> gives it, and NaN for null. Not for text and enums.</summary>
    public virtual double Number(in T record) => throw new NotSupportedException($"'{Name}' is no number.");

    /// <summary>The value as invariant text, which is empty for null and NaN.</summary>
    /// <param name="record">The record.</param>
    /// <param name="room">May be written to; <see cref="RecordMembers.TextRoom"/> long.</param>
    public abstract ReadOnlySpan<char> Text(in T record, Span<char> room);
}
