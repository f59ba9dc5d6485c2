namespace FastKernelCore;

/// <summary>Finds the columns of a model's schema by their names.</summary>
internal static class NameMatcher
{
    /// <summary>For each column of <paramref name="schema"/>, its place in the source, or −1.</summary>
    public static int[] Match(Heading heading, Schema schema)
    {
        int[] places = new int[schema.Columns.Count];
        Array.Fill(places, -1);
        for (int i = 0; i < heading.Width; i++)
        {
            int known = schema.IndexOf(heading.Names[i]);
            if (known < 0)
                RefuseRepeatedName(heading, schema, places, i);
            else if (places[known] < 0 || heading.Names[i] == schema.Columns[known].Name)
                places[known] = i;
        }
        return places;
    }

    /// <summary>Finds Leaf Width for leaf_width, if neither has another match.</summary>
    public static void AddRespelled(Heading heading, Schema schema, int[] places, List<string> warnings)
    {
        bool IsAbsent(int column) => places[column] < 0 && schema.Columns[column].Role != SchemaRole.Ignored;
        int[] absent = [.. Enumerable.Range(0, places.Length).Where(IsAbsent)];
        if (absent.Length == 0)
            return;
        IEnumerable<int> unmatched = Enumerable.Range(0, heading.Width).Except(places);
        ILookup<string, int> spare = unmatched.ToLookup(place => KeyOf(heading.Names[place]));
        List<string> taken = [];
        foreach (IGrouping<string, int> wanted in absent.GroupBy(column => KeyOf(schema.Columns[column].Name)))
        {
            // In x-1 and x1, or 1.5 and 15, the mark may be all that tells two columns apart.
            bool isWord = wanted.Key.Count(char.IsLetter) > 1;
            if (isWord && wanted.ToArray() is [int column] && spare[wanted.Key].ToArray() is [int place])
            {
                places[column] = place;
                taken.Add(heading.Names[place]);
            }
        }
        if (taken.Count > 0)
            warnings.Add($"Took {Wording.List(taken)} for the model's columns of nearly the same name.");
    }

    /// <summary>The features that were not found, and that the model cannot do without.</summary>
    public static string[] Absent(Schema schema, int[] places) => Absent(schema, places, optional: false);

    public static void WarnOfOptional(Schema schema, int[] places, List<string> warnings)
    {
        if (Absent(schema, places, optional: true) is [_, ..] absent)
            warnings.Add($"The model uses {Wording.List(absent)}, which the data lacks; every row has a gap there.");
    }

    private static string KeyOf(string name) =>
        string.Concat(Spelling.Loose(name).Where(c => c is not (' ' or '_' or '-' or '.')));

    /// <summary>A file's reader renames a repeated name by its place: age in column 5 becomes age.5.</summary>
    private static void RefuseRepeatedName(Heading heading, Schema schema, int[] places, int place)
    {
        string suffix = $".{place + 1}";
        if (!heading.Names[place].EndsWith(suffix, StringComparison.Ordinal))
            return;
        int known = schema.IndexOf(heading.Names[place].AsSpan()[..^suffix.Length]);
        if (known < 0 || places[known] < 0 || schema.Columns[known].Features == 0)
            return;
        string name = Wording.Quote(schema.Columns[known].Name);
        throw heading.Error($"columns {places[known] + 1} and {place + 1} are both named {name}.");
    }

    private static string[] Absent(Schema schema, int[] places, bool optional) =>
    [
        .. schema.Columns.Where((column, i) => column.Features > 0 && column.IsOptional == optional && places[i] < 0)
            .Select(column => column.Name),
    ];
}
