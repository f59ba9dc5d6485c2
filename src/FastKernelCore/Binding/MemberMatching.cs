using System.Diagnostics.CodeAnalysis;

namespace FastKernelCore;

/// <summary>Pairs a schema's feature columns with the members of a type of record.</summary>
internal static class MemberMatching
{
    /// <summary>
    /// For each input, the member of its name; or else the one whose letters and digits are the same in any case, as
    /// <c>FloorArea</c>'s and those of <c>floor_area</c> are.
    /// </summary>
    /// <exception cref="ArgumentException">A column has no member, or one that cannot give its values.</exception>
    public static List<RecordMember<T>> ForInputs<[DynamicallyAccessedMembers(RecordMembers.Needed)] T>(Schema schema)
    {
        OrderedDictionary<string, Lazy<RecordMember<T>>> members = RecordMembers.Of<T>();
        HashSet<string> exact = [.. schema.Columns.Select(column => column.Name)];
        ILookup<string, string> alike = members.Keys.Where(name => !exact.Contains(name)).ToLookup(Bare);
        Dictionary<string, string> columnOf = [];
        List<RecordMember<T>> matched = [];
        List<string> lacking = [];
        foreach (SchemaColumn column in schema.Inputs)
        {
            string[] names = members.ContainsKey(column.Name) ? [column.Name] : [.. alike[Bare(column.Name)]];
            if (names is [string first, string second, ..])
                throw Refusal<T>($"both '{first}' and '{second}' might be the column '{column.Name}'");
            if (names is not [string name])
            {
                lacking.Add(column.Name);
                continue;
            }
            if (!columnOf.TryAdd(name, column.Name))
                throw Refusal<T>($"'{name}' might be the column '{columnOf[name]}' or '{column.Name}'");
            matched.Add(Suited(members[name].Value, column));
        }
        return lacking.Count == 0
            ? matched
            : throw Refusal<T>($"it has no public property or field for '{string.Join("', '", lacking)}'");
    }

    private static RecordMember<T> Suited<T>(RecordMember<T> member, SchemaColumn column)
    {
        bool suits = member.Kind switch
        {
            MemberKind.Text => true,
            MemberKind.Time => column.IsTime,
            MemberKind.Duration => column is { Role: SchemaRole.Numeric, IsTime: false, Notation.Unit: "" or "s" },
            MemberKind.Enum => column.Role == SchemaRole.Text,
            MemberKind.Boolean => !column.IsTime,
            _ => true,
        };
        if (!suits)
        {
            throw Refusal<T>($"the column '{column.Name}' holds {column.Contents()}, "
                + $"which the {member.Kind.ToString().ToLowerInvariant()} '{member.Name}' cannot give");
        }

        // Such a member would be a new level in every record.
        bool Known(string text) => column.IsLevel(column.EncodeText(text));
        bool meets = member.Kind switch
        {
            _ when column.Role != SchemaRole.Text => true,
            MemberKind.Enum or MemberKind.Boolean => member.Names.Any(Known),
            MemberKind.Number => column.Categories.Any(level => Notation.Finite(level) is not null),
            _ => true,
        };
        return meets ? member : throw Refusal<T>(
            $"no value of '{member.Name}' is a level of the column '{column.Name}', such as '{column.Categories[0]}'");
    }

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static ArgumentException Refusal<T>(string reason) =>
        new($"The model cannot be bound to {typeof(T).Name}: {reason}.");
}
