namespace FastKernelCore.Data;

/// <summary>Finds the table in a sheet. Its titles and header are told apart as those of delimited text are.</summary>
internal static class SheetSniffer
{
    private const int MaxSampleRows = 200, MinSampleRows = 12, MaxSampleCells = 5000;

    public static Layout Sniff(SheetCopy sheet, DataOptions options, Schema? schema)
    {
        var dialect = new Dialect('\t') { Width = sheet.Width };
        var top = new HeaderDetector(sheet.Input, Sample(sheet, options), dialect, options.Header, schema);

        // A row of nothing but errors is not in the sample, and may be the first.
        long firstRow = top.Names is null && top.Skipped.Count == 0 ? 0 : top.Dialect.FirstLine;

        // The model's columns are found in the layout, and so only once that exists.
        Layout? layout = null;
        SchemaColumn?[]? trained = null;
        RecordReader Open(int width)
        {
            trained ??= schema is null ? [] : Trained(layout!, schema, options);
            return new SheetReader(sheet, options.DecimalComma, firstRow, trained);
        }

        // Hidden columns at the end are helpers, and one of them would pass for the target.
        bool seeksTarget = schema is null && options is { Targets: [], Unsupervised: false };
        int[] columns = [.. Enumerable.Range(0, sheet.Width)];
        int[] hidden = Array.FindAll(columns, column => sheet.View.Hides(sheet.Left + column));
        int shownWidth = seeksTarget ? columns.Except(hidden).LastOrDefault(sheet.Width - 1) + 1 : sheet.Width;
        List<string> warnings = top.Warnings;
        layout = new Layout(sheet.Input, DataFormat.Excel, sheet.Width, top.Names, Open)
        {
            Warnings = warnings,
            Skipped = top.Skipped,
            Declarations = Array.ConvertAll(columns, column => Declare(sheet, top, column, column >= shownWidth)),
        };
        if (schema is null)
            WarnOfHidden(sheet, [.. hidden.Where(i => i < shownWidth).Select(i => layout.Names[i])], warnings);
        int[] targets = seeksTarget ? [shownWidth - 1] : [];
        if (schema is null && options.Targets.Count > 0)
            targets = layout.FindAll(options.Targets, "DataOptions.Targets");
        CheckFormulas(sheet, layout, targets, firstRow, warnings);
        WarnOfValuelessRows(sheet, firstRow, warnings);
        return layout;
    }

    private static List<SampleLine> Sample(SheetCopy sheet, DataOptions options)
    {
        int rows = Math.Clamp(MaxSampleCells / sheet.Width, MinSampleRows, MaxSampleRows);
        List<SampleLine> sample = [];
        using var reader = new SheetReader(sheet, options.DecimalComma, firstRow: null, trained: []);
        while (sample.Count < rows && reader.Read())
        {
            string text = string.Join('\t', Enumerable.Range(0, sheet.Width).Select(i => reader.Text(i).ToString()));
            if (!string.IsNullOrWhiteSpace(text))
                sample.Add(new SampleLine(reader, text));
        }
        return sample.Count > 0 ? sample : throw sheet.Input.Error("there are no rows.");
    }

    private static Declaration? Declare(SheetCopy sheet, HeaderDetector top, int column, bool isHelper) => new()
    {
        ShowsPercent = sheet.CensusOf(column).ShowsPercent,
        LeftOutBecause = isHelper
            ? "it is hidden, and would pass for the target; with DataOptions.Targets it is read"
            : DialectSniffer.DeclareMargin(top, column)?.LeftOutBecause,
    };

    private static SchemaColumn?[] Trained(Layout layout, Schema schema, DataOptions options)
    {
        var trained = new SchemaColumn?[layout.Width];
        int[] targets = layout.FindAll(options.Targets, "DataOptions.Targets");
        foreach ((int place, string target) in targets.Zip(schema.Targets))
            trained[place] = schema.Columns[schema.IndexOf(target)];
        int[] places = ColumnMatcher.Match(layout, schema, options, []);
        foreach ((int place, SchemaColumn column) in places.Zip(schema.Columns))
        {
            if (place >= 0)
                trained[place] = column;
        }
        return trained;
    }

    private static void WarnOfHidden(SheetCopy sheet, string[] columns, List<string> warnings)
    {
        if (columns.Length > 0)
        {
            warnings.Add(
                $"Read {Wording.List(columns)}, which the sheet hides; DataOptions.Ignore leaves a column out.");
        }
        if (sheet.HiddenRows > 0)
            warnings.Add($"Read {Wording.Count(sheet.HiddenRows, "row")} that the sheet hides, as a filter does.");
    }

    /// <summary>Below the table, such rows are nearly always formatted blanks, and move no other row.</summary>
    private static void WarnOfValuelessRows(SheetCopy sheet, long firstRow, List<string> warnings)
    {
        List<int> rows = sheet.View.ValuelessRows.FindAll(row => row >= firstRow && row < sheet.LastRow);
        if (rows.Count > 0)
        {
            warnings.Add($"Skipped {Wording.Count(rows.Count, "row")} of only errors or blanks, first row {rows[0]}. "
                + "In .xlsx or CSV, a row of errors counts as a row of gaps.");
        }
    }

    /// <summary>Programs such as openpyxl write formulas, and leave it to a spreadsheet to work them out.</summary>
    private static void CheckFormulas(
        SheetCopy sheet, Layout layout, int[] targets, long firstRow, List<string> warnings)
    {
        const string Remedy = "Open the workbook in a spreadsheet and save it again.";
        int[] columns = [.. Enumerable.Range(0, sheet.Width).Where(column => sheet.CensusOf(column).Uncomputed > 0)];
        foreach (int target in targets.Intersect(columns))
        {
            if (sheet.CensusOf(target).LastRowWithValue < firstRow)
                throw sheet.Input.Error($"{layout.Describe(target)} holds formulas without their values. {Remedy}");
        }
        if (columns.Length > 0)
        {
            string names = Wording.List([.. columns.Select(column => layout.Names[column])]);
            warnings.Add($"Formulas without their values were read as gaps in {names}. {Remedy}");
        }
    }
}
