namespace FastKernelCore.Data;

/// <summary>Finds each column of a model's schema in a file: by name if both have names, otherwise by place.</summary>
internal static class ColumnMatcher
{
    /// <summary>For each column of <paramref name="schema"/>, its place in the file, or −1.</summary>
    public static int[] Match(Layout layout, Schema schema, DataOptions options, List<string> warnings)
    {
        int[] places = Find(layout, schema, options, warnings);
        string[] absent = [.. schema.Columns.Where((c, i) => c.IsOptional && places[i] < 0).Select(c => c.Name)];
        if (absent.Length > 0)
            warnings.Add($"The model uses {Wording.List(absent)}, which the file lacks; every row has a gap there.");

        // The options of training may be given again, but cannot change the model.
        RequireRole(LeftOut(options), "DataOptions.Ignore", role => role is SchemaRole.Ignored or SchemaRole.Target, "a feature");
        RequireRole(options.Categorical, "DataOptions.Categorical", role => role != SchemaRole.Numeric, "a number");
        return places;

        void RequireRole(IReadOnlyList<string> names, string option, Func<SchemaRole, bool> allowed, string use)
        {
            foreach (int column in layout.FindAll(names, option))
            {
                if (Array.IndexOf(places, column) is >= 0 and int known && !allowed(schema.Columns[known].Role))
                    throw layout.Input.Error($"{option} names {layout.Describe(column)}, which the model takes as {use}.");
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
            int[] places = ByName(layout, schema);
            if (schema.HasHeader && (schema.TidiesFiles || !layout.NamesAreGuessed))
                AddRespelled(layout, schema, places, warnings);
            string[] absent =
                [.. schema.Columns.Where((column, i) => column.Features > 0 && !column.IsOptional && places[i] < 0).Select(column => column.Name)];
            if (absent.Length == 0)
                return places;
            if (schema.HasHeader && !layout.NamesAreGuessed)
            {
                throw layout.Input.Error($"the model needs the column{(absent.Length > 1 ? "s" : "")} {Wording.List(absent)}, "
                    + $"but the header has {Wording.List(layout.Names)}.");
            }
        }
        if (options.Header != false)
            RefuseSkippedNames(layout, schema);
        if (layout.HasHeader != schema.HasHeader && layout.HoldsText)
        {
            warnings.Add("Columns were matched by their order, as "
                + $"{(layout.HasHeader ? "the training file had" : "there is")} no header.");
        }
        return ByPlace(layout, schema, options);
    }

    private static int[] ByName(Layout layout, Schema schema)
    {
        int[] places = new int[schema.Columns.Count];
        Array.Fill(places, -1);
        for (int i = 0; i < layout.Width; i++)
        {
            int known = schema.IndexOf(layout.Names[i]);
            if (known >= 0 && (places[known] < 0 || layout.Names[i] == schema.Columns[known].Name))
                places[known] = i;

            // The layout tells a repeated name apart by its place.
            string suffix = $".{i + 1}";
            if (known < 0 && layout.Names[i].EndsWith(suffix, StringComparison.Ordinal)
                && schema.IndexOf(layout.Names[i].AsSpan()[..^suffix.Length]) is >= 0 and int twin
                && places[twin] >= 0 && schema.Columns[twin].Features > 0)
            {
                throw layout.Input.Error(
                    $"columns {places[twin] + 1} and {i + 1} are both named {Wording.Quote(schema.Columns[twin].Name)}.");
            }
        }
        return places;
    }

    /// <summary>Finds Leaf Width for leaf_width, if neither has another match.</summary>
    private static void AddRespelled(Layout layout, Schema schema, int[] places, List<string> warnings)
    {
        int[] absent =
            [.. Enumerable.Range(0, places.Length).Where(i => places[i] < 0 && schema.Columns[i].Role != SchemaRole.Ignored)];
        if (absent.Length == 0)
            return;
        static string Key(string name) => string.Concat(Spelling.Loose(name).Where(c => c is not (' ' or '_' or '-' or '.')));
        ILookup<string, int> spare = Enumerable.Range(0, layout.Width).Except(places).ToLookup(i => Key(layout.Names[i]));
        List<string> taken = [];
        foreach (IGrouping<string, int> wanted in absent.GroupBy(i => Key(schema.Columns[i].Name)))
        {
            // In x-1 and x1, or 1.5 and 15, the mark may be all that tells two columns apart.
            bool isWord = wanted.Key.Count(char.IsLetter) > 1;
            if (isWord && wanted.ToArray() is [int column] && spare[wanted.Key].ToArray() is [int place])
                taken.Add(layout.Names[places[column] = place]);
        }
        if (taken.Count > 0)
            warnings.Add($"Took {Wording.List(taken)} for the model's columns of nearly the same name.");
    }

    /// <summary>A line with the model's names is a header that could not be split, and its order may be any.</summary>
    private static void RefuseSkippedNames(Layout layout, Schema schema)
    {
        SchemaColumn[] features = schema.HasHeader ? [.. schema.Columns.Where(column => column.Features > 0).Take(1000)] : [];
        foreach ((long line, string text) in features.Length > 0 ? layout.Skipped : [])
        {
            int[] starts = [.. features.Select(column => WordIndex(text, column.Name)).Where(start => start >= 0)];
            bool asTrained = starts.Length == features.Length && starts.SequenceEqual(starts.Order());
            if (starts.Length >= Math.Min(2, layout.Width) && 2 * starts.Length >= features.Length
                && (schema.TidiesFiles || !asTrained))
            {
                throw layout.Input.Error(line, $"{Wording.Quote(text)} holds names of the model's columns, but does not split "
                    + "into a header with all its features. Put quotes around names with spaces, give DataOptions.Delimiter, or give "
                    + "DataOptions.Header = false to match the columns by their order.");
            }
        }
    }

    private static int WordIndex(string text, string word)
    {
        for (int start = 0; (start = text.IndexOf(word, start, StringComparison.OrdinalIgnoreCase)) >= 0; start++)
        {
            (char before, char after) = (text.ElementAtOrDefault(start - 1), text.ElementAtOrDefault(start + word.Length));
            if (!char.IsLetterOrDigit(before) && !char.IsLetterOrDigit(after))
                return start;
        }
        return -1;
    }

    /// <summary>The file may lack the targets, the columns that were left out, or both.</summary>
    private static int[] ByPlace(Layout layout, Schema schema, DataOptions options)
    {
        int features = schema.Columns.Count(column => column.Features > 0);
        int[] named = [.. layout.FindAll(options.Targets, "DataOptions.Targets"), .. layout.FindAll(LeftOut(options), "DataOptions.Ignore")];
        Func<SchemaColumn, bool> noTarget = column => column.Role != SchemaRole.Target;
        Func<SchemaColumn, bool> noIgnored = column => column.Role != SchemaRole.Ignored;
        Func<SchemaColumn, bool>[] choices =
            [_ => true, options.Task is null ? noTarget : noIgnored, noIgnored, noTarget, c => c.Features > 0];
        if (options.Targets.Count > 0)
            choices = [noTarget, choices[^1]];
        else if (named.Length > 0)
            choices = [noIgnored, choices[^1], .. choices];
        int skipped = named.Distinct().Count(), widest = Math.Min(layout.PaddedWidth, schema.Columns.Count + skipped);
        for (int width = layout.Width; width <= widest; width++)
        {
            if (Array.Find(choices, choice => schema.Columns.Count(choice) == width - skipped) is { } present)
            {
                layout.Widen(width);
                int[] rest = [.. Enumerable.Range(0, width).Except(named)];
                return Array.ConvertAll(InOrder(schema, present), place => place < 0 ? place : rest[place]);
            }
        }
        throw layout.Input.Error($"the file has {Wording.Count(layout.Width, "column")}, but the model "
            + $"takes {Wording.Count(features, "feature column")}"
            + (schema.Columns.Count > features ? $", or all {schema.Columns.Count} of its training file" : "")
            + ". Without names on both sides, columns are matched by their order; DataOptions.Ignore names one that is no feature.");
    }

    private static int[] InOrder(Schema schema, Func<SchemaColumn, bool> present)
    {
        int next = 0;
        return [.. schema.Columns.Select(column => present(column) ? next++ : -1)];
    }
}
