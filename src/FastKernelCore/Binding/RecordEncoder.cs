using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Fills compact rows from the properties and fields of records.</summary>
/// <remarks>
/// Columns are sorted by how they are read, so that the common ways are loops without a virtual call.
/// </remarks>
internal sealed class RecordEncoder<[DynamicallyAccessedMembers(RecordMembers.Needed)] T> : CompactEncoder<T>
{
    private readonly Schema _schema;
    private readonly (int Input, int Offset)[] _doubles, _optionalDoubles, _integers;
    private readonly (int Input, RecordMember<T> Member)[] _numbers;
    private readonly (int Input, int Offset, KeyIndex<double> Levels)[] _strings;
    private readonly (int Input, RecordMember<T> Member, KeyIndex<double> Levels)[] _others;

    /// <exception cref="ArgumentException">A column has no member, or one that cannot give its values.</exception>
    public RecordEncoder(Schema schema)
    {
        _schema = schema;
        List<(int, int)> doubles = [], optionalDoubles = [], integers = [];
        List<(int, RecordMember<T>)> numbers = [];
        List<(int, int, KeyIndex<double>)> strings = [];
        List<(int, RecordMember<T>, KeyIndex<double>)> others = [];
        foreach ((int input, RecordMember<T> member) in MemberMatching.ForInputs<T>(schema).Index())
        {
            SchemaColumn column = schema.Inputs[input];
            if (member is TextMember<T> { Offset: int text })
                strings.Add((input, text, LevelsOf(column, member)));
            else if (GoesByText(column, member.Kind))
                others.Add((input, member, LevelsOf(column, member)));
            else if (member is ValueMember<T, double> { Plain.Offset: int plain })
                doubles.Add((input, plain));
            else if (member is ValueMember<T, double> { Optional.Offset: int optional })
                optionalDoubles.Add((input, optional));
            else if (member is ValueMember<T, int> { Kind: MemberKind.Number, Plain.Offset: int whole })
                integers.Add((input, whole));
            else
                numbers.Add((input, member));
        }
        _doubles = [.. doubles];
        _optionalDoubles = [.. optionalDoubles];
        _integers = [.. integers];
        _numbers = [.. numbers];
        _strings = [.. strings];
        _others = [.. others];
    }

    [MethodImpl(Jit.Hot)]
    public override void Encode(in T record, Span<double> row)
    {
        if (!typeof(T).IsValueType && record is null)
            throw new ArgumentNullException(nameof(record));
        ref readonly byte fields = ref FieldOffset.Start(record);
        foreach ((int input, int offset) in _doubles)
            row[input] = Finite(input, FieldOffset.Read<double>(fields, offset));
        foreach ((int input, int offset) in _optionalDoubles)
            row[input] = Finite(input, FieldOffset.Read<double?>(fields, offset) ?? double.NaN);
        foreach ((int input, int offset) in _integers)
            row[input] = FieldOffset.Read<int>(fields, offset);
        foreach ((int input, RecordMember<T> member) in _numbers)
            row[input] = Finite(input, member.Number(record));
        foreach (ref readonly var column in _strings.AsSpan())
            row[column.Input] = Cell(column.Input, FieldOffset.Read<string?>(fields, column.Offset), column.Levels);
        if (_others.Length > 0)
            EncodeOthers(record, row);
    }

    private static bool GoesByText(SchemaColumn column, MemberKind kind) => kind == MemberKind.Text
        || column.Role == SchemaRole.Text || (kind == MemberKind.Number && column.Notation.HasNumericMarks);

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
