namespace FastKernelCore.Data;

/// <summary>Finds each column of a model in a file: by name if both have names, otherwise by place.</summary>
internal static class ColumnMatcher
{
    /// <summary>For each column of <paramref name="schema"/>, its place in the file, or −1.</summary>
    public static int[] Match(Layout layout, Schema schema, DataOptions options, List<string> warnings)
    {
        int[] places = Find(layout, schema, options, warnings);
        NameMatcher.WarnOfOptional(schema, places, warnings);

        // The options of training may be given again, but cannot change the model.
        RequireRole(LeftOut(options), "DataOptions.Ignore",
            role => role is SchemaRole.Ignored or SchemaRole.Target, "a feature");
        RequireRole(options.Categorical, "DataOptions.Categorical", role => role != SchemaRole.Numeric, "a number");
        return places;

        void RequireRole(IReadOnlyList<string> names, string option, Func<SchemaRole, bool> allowed, string use)
        {
            foreach (int column in layout.FindAll(names, option))
            {
                int known = Array.IndexOf(places, column);
                if (known >= 0 && !allowed(schema.Columns[known].Role))
                    throw layout.Error($"{option} names {layout.Describe(column)}, which the model takes as {use}.");
            }
        }
    }

    private static IReadOnlyList<string> LeftOut(DataOptions options) =>
        options.Weights is null ? options.Ignore : [.. options.Ignore, options.Weights];

    private static int[] Find(Layout layout, Schema schema, DataOptions options, List<string> warnings)
    {
        if (layout.Format == DataFormat.LibSvm)
        {
            bool keepsIndices = schema.IndexBase is not null;
            return InOrder(schema, column => keepsIndices ? column.Role != SchemaRole.Target : column.Features > 0);
        }
        if (layout.HasHeader)
        {
            int[] places = NameMatcher.Match(layout, schema);
            if (schema.HasHeader && (schema.TidiesFiles || !layout.NamesAreGuessed))
                NameMatcher.AddRespelled(layout, schema, places, warnings);
            string[] absent = NameMatcher.Absent(schema, places);
            if (absent.Length == 0)
                return places;
            if (schema.HasHeader && !layout.NamesAreGuessed)
            {
                string needed = $"{(absent.Length > 1 ? "columns" : "column")} {Wording.List(absent)}";
                throw layout.Error($"the model needs the {needed}, but the header has {Wording.List(layout.Names)}.");
            }
        }
        if (options.Header != false)
            RefuseSkippedNames(layout, schema);
        if (layout.HasHeader != schema.HasHeader && layout.HoldsText)
        {
            string cause = layout.HasHeader ? "the training file had no header" : "there is no header";
            warnings.Add($"Columns were matched by their order, as {cause}.");
        }
        return ByPlace(layout, schema, options);
    }

    /// <summary>A line with the model's names is a header that could not be split, and its order may be any.</summary>
    private static void RefuseSkippedNames(Layout layout, Schema schema)
    {
        if (!schema.HasHeader)
            return;
        SchemaColumn[] features = [.. schema.Inputs.Take(1000)];
        foreach ((long line, string text) in layout.Skipped)
        {
            int[] starts = [.. features.Select(column => WordIndex(text, column.Name)).Where(start => start >= 0)];
            bool hasManyNames = starts.Length >= Math.Min(2, layout.Width) && 2 * starts.Length >= features.Length;
            bool isInTrainedOrder = starts.Length == features.Length && starts.SequenceEqual(starts.Order());
            if (hasManyNames && (schema.TidiesFiles || !isInTrainedOrder))
            {
                throw layout.Input.Error(line, $"{Wording.Quote(text)} holds names of the model's columns, "
                    + "but does not split into a header with all its features. "
                    + "Put quotes around names with spaces, give DataOptions.Delimiter, "
                    + "or give DataOptions.Header = false to match the columns by their order.");
            }
        }
    }

    /// <summary>Where the word first stands with no letter or digit beside it; −1 if nowhere.</summary>
    private static int WordIndex(string text, string word)
    {
        bool IsInWord(int i) => i >= 0 && i < text.Length && char.IsLetterOrDigit(text[i]);
        int start = text.IndexOf(word, StringComparison.OrdinalIgnoreCase);
        while (start >= 0 && (IsInWord(start - 1) || IsInWord(start + word.Length)))
            start = text.IndexOf(word, start + 1, StringComparison.OrdinalIgnoreCase);
        return start;
    }

    /// <summary>Matches the columns that no option names, by the first selection that is as wide as they are.</summary>
    private static int[] ByPlace(Layout layout, Schema schema, DataOptions options)
    {
        HashSet<int> named =
        [
            .. layout.FindAll(options.Targets, "DataOptions.Targets"),
            .. layout.FindAll(LeftOut(options), "DataOptions.Ignore"),
        ];
        Func<SchemaColumn, bool>[] selections = Selections(options, namesColumns: named.Count > 0);

        // A file that was made for release 1.1.0's model lacks the columns that only a later one uses.
        selections = [.. selections, .. selections.Select(WithoutOptional)];
        int maxWidth = Math.Min(layout.PaddedWidth, schema.Columns.Count + named.Count);
        for (int width = layout.Width; width <= maxWidth; width++)
        {
            int[] unnamed = [.. Enumerable.Range(0, width).Except(named)];
            if (Array.Find(selections, selection => schema.Columns.Count(selection) == unnamed.Length) is { } isPresent)
            {
                layout.Widen(width);
                return Array.ConvertAll(InOrder(schema, isPresent), place => place < 0 ? place : unnamed[place]);
            }
        }
        string taken = Wording.Count(schema.Inputs.Count, "feature column");
        if (schema.Columns.Count > schema.Inputs.Count)
            taken += $", or all {schema.Columns.Count} of its training file";
        throw layout.Error($"the file has {Wording.Count(layout.Width, "column")}, but the model takes {taken}. "
            + "Without names on both sides, columns are matched by their order; "
            + "DataOptions.Ignore names one that is no feature.");
    }

    /// <summary>
    /// Which of the model's columns a file may have, likeliest first. It may lack the targets, the columns that were
    /// left out, or both.
    /// </summary>
    private static Func<SchemaColumn, bool>[] Selections(DataOptions options, bool namesColumns)
    {
        static bool All(SchemaColumn column) => true;
        static bool NoTarget(SchemaColumn column) => column.Role != SchemaRole.Target;
        static bool NoIgnored(SchemaColumn column) => column.Role != SchemaRole.Ignored;
        static bool FeaturesOnly(SchemaColumn column) => column.Features > 0;
        if (options.Targets.Count > 0)
            return [NoTarget, FeaturesOnly];
        if (namesColumns)
            return [NoIgnored, FeaturesOnly, All, NoTarget];
        bool readsTargets = options.Task is not null;
        return readsTargets ? [All, NoIgnored, NoTarget, FeaturesOnly] : [All, NoTarget, NoIgnored, FeaturesOnly];
    }

    private static Func<SchemaColumn, bool> WithoutOptional(Func<SchemaColumn, bool> isPresent) =>
        column => isPresent(column) && !column.IsOptional;

    private static int[] InOrder(Schema schema, Func<SchemaColumn, bool> isPresent)
    {
        int[] places = new int[schema.Columns.Count];
        int next = 0;
        for (int i = 0; i < places.Length; i++)
            places[i] = isPresent(schema.Columns[i]) ? next++ : -1;
        return places;
    }
}
