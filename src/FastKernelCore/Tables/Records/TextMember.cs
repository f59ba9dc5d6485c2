using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A member that holds a string.</summary>
internal sealed class TextMember<T>(string name, MemberAccess<T, string?> access)
    : RecordMember<T>(name, MemberKind.Text)
{
    public int? Offset => access.Offset;

    [MethodImpl(Jit.Hot)]
    public override ReadOnlySpan<char> Text(in T record, Span<char> room) => access.Read(record);
}
