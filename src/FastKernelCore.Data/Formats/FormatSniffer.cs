namespace FastKernelCore.Data;

/// <summary>Tells a file's format by its content, and has that format find the columns.</summary>
internal static class FormatSniffer
{
    /// <param name="input">The file.</param>
    /// <param name="options">What the user has settled.</param>
    /// <param name="schema">The model's columns, when the file is to be scored.</param>
    public static Layout Sniff(Input input, DataOptions options, Schema? schema)
    {
        DataFormat format = options.Format ?? input.BinaryFormat ?? TextFormat(input, options, schema);
        if (input.BinaryFormat is DataFormat found && found != format)
            throw input.Error($"this is a {Name(found)}, but DataOptions.Format says otherwise.");
        if (input.BinaryFormat is null && format is DataFormat.Npy or DataFormat.Excel or DataFormat.Parquet)
            throw input.Error($"this is no {Name(format)}, but DataOptions.Format says otherwise.");
        if (options.Sheet is not null && schema is null && format != DataFormat.Excel && !input.SheetIsUsed)
        {
            throw input.Error($"DataOptions.Sheet {Wording.Quote(options.Sheet)} names no sheet of a "
                + "workbook, or file of a zip archive.");
        }
        return format switch
        {
            DataFormat.Csv => DialectSniffer.Sniff(input, options, schema),
            DataFormat.LibSvm => LibSvmSniffer.Sniff(input, schema),
            DataFormat.Npy => NpyReader.Sniff(input),
            DataFormat.Arff => ArffHeader.Sniff(input, options),
            DataFormat.Json => JsonSniffer.Sniff(input, options),
            DataFormat.Excel => Workbook.Sniff(input, options, schema),
            DataFormat.Parquet => ParquetTable.Sniff(input, options, schema),
            _ => throw new ArgumentOutOfRangeException(nameof(options), $"There is no format {format}."),
        };
    }

    /// <summary>The format of a file that is not binary.</summary>
    public static DataFormat TextFormat(Input input, DataOptions options) =>
        options.Format ?? TextFormat(input, options, schema: null);

    private static string Name(DataFormat binaryFormat) => binaryFormat switch
    {
        DataFormat.Npy => "NumPy .npy file",
        DataFormat.Excel => "workbook of Excel",
        _ => "Parquet file",
    };

    private static DataFormat TextFormat(Input input, DataOptions options, Schema? schema)
    {
        if (options.Delimiter is not null || HoldsSyntax(schema))
            return DataFormat.Csv;
        if (JsonSniffer.Matches(input))
            return DataFormat.Json;
        if (ArffHeader.Matches(input))
            return DataFormat.Arff;
        return LibSvmSniffer.Matches(input) ? DataFormat.LibSvm : DataFormat.Csv;
    }

    /// <summary>
    /// Release 1.0.0 took some ARFF and JSON for delimited text. Its models then hold the quotes, and need them.
    /// </summary>
    private static bool HoldsSyntax(Schema? schema)
    {
        if (schema is not { TidiesFiles: false })
            return false;
        bool IsSyntax(string category) =>
            category is ['{', '"', ..]
            || category.Contains("\": ", StringComparison.Ordinal)
            || (!schema.HasHeader && category is ['\'', .., '\'']);
        return schema.Columns.Any(column => column.Name is ['{', '"', ..] || column.Categories.Any(IsSyntax));
    }
}
