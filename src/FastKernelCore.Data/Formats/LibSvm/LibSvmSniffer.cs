using System.Text;

namespace FastKernelCore.Data;

/// <summary>Recognises LIBSVM text, and finds its index base and width.</summary>
internal static class LibSvmSniffer
{
    private const int MaxLinesToMatch = 50, RowsForSymmetry = 5;

    /// <summary>Whether more of the first lines start like LIBSVM's than do not.</summary>
    public static bool Matches(Input input)
    {
        int votes = 0;
        int seen = 0;
        using var lines = new LineReader(input);
        while (seen < MaxLinesToMatch && lines.Read())
        {
            ReadOnlySpan<byte> line = LibSvmReader.WithoutComment(lines.Current);
            if (line.IsEmpty)
                continue;
            seen++;

            // A label alone is a row of zeros, and proves nothing.
            if (!double.IsNaN(NumberParser.Whole(line, (byte)'.')))
                continue;
            ReadOnlySpan<byte> start = line[..Math.Min(line.Length, 200)];
            votes += start.Contains((byte)':') && LibSvmStart.Matches(Encoding.Latin1.GetString(start)) ? 1 : -1;
        }
        return votes > 0;
    }

    public static Layout Sniff(Input input, Schema? schema)
    {
        List<string> warnings = [];
        (int indexBase, int features) =
            schema?.IndexBase is int known ? (known, schema.Columns.Count - 1) : Measure(input, schema);
        if (schema is { IndexBase: null })
        {
            if (schema.Columns.Any(column => column.Role == SchemaRole.Text))
                throw input.Error("the model takes text columns, which a LIBSVM file cannot hold.");
            if (indexBase == 1 && features < schema.Features)
                warnings.Add("No LIBSVM index shows whether they count from 0 or 1; they were counted from 1.");
            features = schema.Features;
        }
        if (features == 0)
        {
            throw input.Error(
                "there is no index:value pair. If this is delimited text, give DataOptions.Format = Csv.");
        }
        RecordReader Open(int _) => new LibSvmReader(input, indexBase, features);
        return new Layout(input, DataFormat.LibSvm, features + 1, null, Open)
        {
            IndexBase = indexBase,
            Warnings = warnings,
        };
    }

    private static (int IndexBase, int Features) Measure(Input input, Schema? schema)
    {
        using var reader = new LibSvmReader(input, indexBase: 0, features: 1);
        long rows = 0;

        // A precomputed kernel has each row's number at index 0.
        double highestId = 0;
        bool hasIds = true;
        bool idsCountRows = true;
        while (reader.Read())
        {
            rows++;
            double id = reader.Numbers[0];
            hasIds &= id >= 1 && double.IsInteger(id);
            idsCountRows &= id == rows;
            highestId = Math.Max(highestId, id);
        }
        bool mayBeKernel = schema is null && hasIds && rows > 1 && highestId <= reader.HighestIndex;
        bool isSquare = idsCountRows && rows > 2 && rows == reader.HighestIndex;
        if (mayBeKernel && (isSquare || IsSymmetric(input, reader.HighestIndex + 1)))
        {
            throw input.Error("this is a precomputed kernel (LIBSVM's -t 4), with each row's number at index 0. "
                + "It cannot be used; give the rows that it was computed from.");
        }
        int indexBase = reader.LowestIndex == 0 ? 0 : 1;
        return (indexBase, Math.Max(0, reader.HighestIndex + 1 - indexBase));
    }

    /// <summary>Whether the first rows hold the same value for each other, at the indices of their ids.</summary>
    private static bool IsSymmetric(Input input, int features)
    {
        List<double[]> rows = [];
        using var reader = new LibSvmReader(input, indexBase: 0, features);
        while (rows.Count < RowsForSymmetry && reader.Read())
            rows.Add(reader.Numbers[..features].ToArray());
        static double Entry(double[] row, double[] other) => row.ElementAtOrDefault((int)other[0]);
        static bool Agree(double[] a, double[] b) =>
            Math.Abs(Entry(a, b) - Entry(b, a)) <= 1e-4 * Math.Abs(Entry(a, b));
        bool idsDiffer = rows.DistinctBy(row => row[0]).Count() == rows.Count;

        // Zeros are symmetric too, and prove nothing.
        int onDiagonal = rows.Count(row => Entry(row, row) != 0);
        bool hasValues = onDiagonal == rows.Count || (onDiagonal > 0 && Entry(rows[0], rows[1]) != 0);
        return idsDiffer && hasValues && rows.TrueForAll(a => rows.TrueForAll(b => Agree(a, b)));
    }
}
