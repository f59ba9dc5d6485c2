namespace FastKernelCore.Data;

/// <summary>Finds each column of a model's schema in a file: by name if both have names, otherwise by place.</summary>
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
            int[] places = NameMatcher.Match(layout, schema);
            if (schema.HasHeader && (schema.TidiesFiles || !layout.NamesAreGuessed))
                NameMatcher.AddRespelled(layout, schema, places, warnings);
            string[] absent = NameMatcher.Absent(schema, places);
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
                    + "into a header with all its features. "
                    + "Put quotes around names with spaces, give DataOptions.Delimiter, or give "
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
        int[] named =
        [
            .. layout.FindAll(options.Targets, "DataOptions.Targets"),
            .. layout.FindAll(LeftOut(options), "DataOptions.Ignore"),
        ];
        Func<SchemaColumn, bool> noTarget = column => column.Role != SchemaRole.Target;
        Func<SchemaColumn, bool> noIgnored = column => column.Role != SchemaRole.Ignored;
        Func<SchemaColumn, bool>[] choices =
            [_ => true, options.Task is null ? noTarget : noIgnored, noIgnored, noTarget, c => c.Features > 0];
        if (options.Targets.Count > 0)
            choices = [noTarget, choices[^1]];
        else if (named.Length > 0)
            choices = [noIgnored, choices[^1], .. choices];

        // A file that was made for release 1.1.0's model lacks the columns that only a later one uses.
        choices = [.. choices, .. choices.Select(WithoutOptional)];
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
            + ". Without names on both sides, columns are matched by their order; "
            + "DataOptions.Ignore names one that is no feature.");
    }

    private static Func<SchemaColumn, bool> WithoutOptional(Func<SchemaColumn, bool> present) =>
        column => present(column) && !column.IsOptional;

    private static int[] InOrder(Schema schema, Func<SchemaColumn, bool> present)
    {
        int next = 0;
        return [.. schema.Columns.Select(column => present(column) ? next++ : -1)];
    }
}
