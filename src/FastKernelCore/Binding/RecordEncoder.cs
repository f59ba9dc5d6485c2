using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Fills compact rows from the properties and fields of records.</summary>
/// <remarks>Columns are sorted by how they are read, so that the common ways are loops without a virtual call.</remarks>
internal sealed class RecordEncoder<[DynamicallyAccessedMembers(RecordMembers.Needed)] T> : CompactEncoder<T>
{
    private readonly Schema _schema;
    private readonly (int Input, MemberAccess<T, double> Member)[] _doubles;
    private readonly (int Input, RecordMember<T> Member)[] _numbers;
    private readonly (int Input, MemberAccess<T, string?> Member, KeyIndex<double> Levels)[] _strings;
    private readonly (int Input, RecordMember<T> Member, KeyIndex<double> Levels)[] _others;

    /// <exception cref="ArgumentException">A column has no member, or one that cannot give its values.</exception>
    public RecordEncoder(Schema schema)
    {
        _schema = schema;
        List<(int, MemberAccess<T, double>)> doubles = [];
        List<(int, RecordMember<T>)> numbers = [];
        List<(int, MemberAccess<T, string?>, KeyIndex<double>)> strings = [];
        List<(int, RecordMember<T>, KeyIndex<double>)> others = [];
        foreach ((int input, RecordMember<T> member) in MemberMatching.ForInputs<T>(schema).Index())
        {
            SchemaColumn column = schema.Inputs[input];
            if (member is TextMember<T> text)
                strings.Add((input, text.Access, LevelsOf(column, member)));
            else if (column.Role == SchemaRole.Text || (column.Notation.HasNumericMarks && member.Kind == MemberKind.Number))
                others.Add((input, member, LevelsOf(column, member)));
            else if (member is ValueMember<T, double> { Plain: { } plain })
                doubles.Add((input, plain));
            else
                numbers.Add((input, member));
        }
        _doubles = [.. doubles];
        _numbers = [.. numbers];
        _strings = [.. strings];
        _others = [.. others];
    }

    [MethodImpl(Jit.Hot)]
    public override void Encode(in T record, Span<double> row)
    {
        if (!typeof(T).IsValueType && record is null)
            throw new ArgumentNullException(nameof(record));
        foreach ((int input, MemberAccess<T, double> member) in _doubles)
            row[input] = Finite(input, member.Read(record));
        foreach ((int input, RecordMember<T> member) in _numbers)
            row[input] = Finite(input, member.Number(record));
        foreach (ref readonly var column in _strings.AsSpan())
            row[column.Input] = Cell(column.Input, column.Member.Read(record), column.Levels);
        if (_others.Length > 0)
            EncodeOthers(record, row);
    }

    /// <summary>What the schema makes of the texts that will mostly come.</summary>
    private static KeyIndex<double> LevelsOf(SchemaColumn column, RecordMember<T> member) => new(
    [
        .. from text in column.Categories.Concat(member.Names).Append("").Distinct()
           select (MemoryMarshal.AsBytes(text.AsSpan()).ToArray(), column.EncodeText(text)),
    ]);

    [MethodImpl(Jit.Loop)]
    private void EncodeOthers(in T record, Span<double> row)
    {
        Span<char> room = stackalloc char[RecordMembers.TextRoom];
        foreach (ref readonly var column in _others.AsSpan())
            row[column.Input] = Cell(column.Input, column.Member.Text(record, room), column.Levels);
    }

    [MethodImpl(Jit.Inline)]
    private double Cell(int input, ReadOnlySpan<char> text, in KeyIndex<double> levels) =>
        levels.TryFind(MemoryMarshal.AsBytes(text), out double cell) ? cell : _schema.Inputs[input].CellOf(text);

    [MethodImpl(Jit.Inline)]
    private double Finite(int input, double value) => double.IsInfinity(value) ? throw Refusal(input, value) : value;

    private ArgumentException Refusal(int input, double value) => new(_schema.Inputs[input].Refusal(value));
}
