using System.Diagnostics.CodeAnalysis;

namespace FastKernelCore;

public sealed partial class Table
{
    /// <summary>A column for each public property and field of the records, which are enumerated once.</summary>
    /// <remarks>
    /// Strings and enums become categories. Numbers of every built-in type, Booleans, <see cref="TimeSpan"/> and
    /// <see cref="TimeOnly"/> become numbers, and <see cref="DateTime"/>, <see cref="DateTimeOffset"/> and
    /// <see cref="DateOnly"/> times, as in the factories of <see cref="TableColumn"/>. Null is a gap.
    /// Safe to trim and to compile ahead of time.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A member has another type, there is no member, a record is null, or a number is infinite.
    /// </exception>
    public static Table From<[DynamicallyAccessedMembers(RecordMembers.Needed)] T>(IEnumerable<T> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        ColumnOf<T>[] columns = [.. RecordMembers.Of<T>().Values.Select(member => new ColumnOf<T>(member.Value))];
        if (columns.Length == 0)
            throw new ArgumentException($"{typeof(T).Name} has no public property or field.", nameof(records));
        int row = 0;
        foreach (T record in records)
        {
            if (record is null)
                throw new ArgumentException($"Record {row} (counted from 0) is null.", nameof(records));
            foreach (ColumnOf<T> column in columns)
                column.Add(record);
            row++;
        }
        return new Table(columns.Select(column => column.Build()));
    }

    private sealed class ColumnOf<T>(RecordMember<T> member)
    {
        private readonly CategoryBuilder? _text = member.Kind is MemberKind.Text or MemberKind.Enum ? new() : null;
        private readonly List<double> _numbers = [];

        public void Add(in T record)
        {
            if (_text is not null)
                _text.Add(member.Text(record, stackalloc char[RecordMembers.TextRoom]));
            else
                _numbers.Add(member.Number(record));
        }

        public TableColumn Build() => _text is not null
            ? _text.Build(member.Name)
            : TableColumn.Checked(member.Name, [.. _numbers], member.Kind);
    }
}
