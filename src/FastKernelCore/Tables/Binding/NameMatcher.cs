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
            if (known >= 0 && (places[known] < 0 || heading.Names[i] == schema.Columns[known].Name))
                places[known] = i;

            // A file's reader tells a repeated name apart by its place.
            string suffix = $".{i + 1}";
            if (known < 0 && heading.Names[i].EndsWith(suffix, StringComparison.Ordinal)
                && schema.IndexOf(heading.Names[i].AsSpan()[..^suffix.Length]) is >= 0 and int twin
                && places[twin] >= 0 && schema.Columns[twin].Features > 0)
            {
                throw heading.Error(
                    $"columns {places[twin] + 1} and {i + 1} are both named "
                    + $"{Wording.Quote(schema.Columns[twin].Name)}.");
            }
        }
        return places;
    }

    /// <summary>Finds Leaf Width for leaf_width, if neither has another match.</summary>
    public static void AddRespelled(Heading heading, Schema schema, int[] places, List<string> warnings)
    {
        int[] absent =
            [.. Enumerable.Range(0, places.Length)
                .Where(i => places[i] < 0 && schema.Columns[i].Role != SchemaRole.Ignored)];
        if (absent.Length == 0)
            return;
        static string Key(string name) =>
            string.Concat(Spelling.Loose(name).Where(c => c is not (' ' or '_' or '-' or '.')));
        ILookup<string, int> spare =
            Enumerable.Range(0, heading.Width).Except(places).ToLookup(i => Key(heading.Names[i]));
        List<string> taken = [];
        foreach (IGrouping<string, int> wanted in absent.GroupBy(i => Key(schema.Columns[i].Name)))
        {
            // In x-1 and x1, or 1.5 and 15, the mark may be all that tells two columns apart.
            bool isWord = wanted.Key.Count(char.IsLetter) > 1;
            if (isWord && wanted.ToArray() is [int column] && spare[wanted.Key].ToArray() is [int place])
                taken.Add(heading.Names[places[column] = place]);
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

    private static string[] Absent(Schema schema, int[] places, bool optional) =>
    [
        .. schema.Columns.Where((column, i) => column.Features > 0 && column.IsOptional == optional && places[i] < 0)
            .Select(column => column.Name),
    ];
}
