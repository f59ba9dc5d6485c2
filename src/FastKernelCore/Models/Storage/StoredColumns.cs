namespace FastKernelCore;

/// <summary>A <see cref="ColumnMap"/> as arrays of a model file.</summary>
internal static class StoredColumns
{
    /// <summary>A longer vector could overflow a float's squared distances.</summary>
    public const double MaxValue = 1e9;

    /// <summary>The fields of a column's row in the array of tables.</summary>
    private const int Input = 0, Size = 1, Period = 2, Step = 3, TableFields = 4;

    public static bool AreIn(TensorFile file) => file.Tensors.ContainsKey("column_tables");

    public static void Put(TensorFile file, ColumnMap map)
    {
        file.Needs(version: 3);
        file.Fields["gaps"] = map.KnowsGaps ? "known" : "refused";
        file.PutRow("input_levels", Array.ConvertAll(map.Levels, levels => (double)levels));
        file.PutRow("typical_row", map.Typical);
        Put(file, "column", map.Columns);
    }

    public static void PutAdded(TensorFile file, CurveVectors[] added)
    {
        if (added.Length > 0)
            Put(file, "added", added);
    }

    public static CurveVectors[] GetAdded(TensorFile file, ColumnMap map, int outputs)
    {
        if (!file.Tensors.TryGetValue("added_vectors", out Matrix? values))
            return [];
        StoredFields.Require(
            values.Columns == outputs && values.Values.All(value => Math.Abs(value) < 1e200), "added_vectors");
        ColumnVectors[] added = ReadColumns(file, "added", map.Levels);
        StoredFields.Require(added.All(curve => curve is CurveVectors { Cycle.Period: 0 }), "added_tables");
        return [.. added.Cast<CurveVectors>()];
    }

    /// <summary>The caller has checked that the file's arrays are finite.</summary>
    public static ColumnMap Get(TensorFile file)
    {
        double[] levels = file.Tensors["input_levels"].Values;
        double[] typical = file.Tensors["typical_row"].Values;
        StoredFields.Require(levels.All(count => IsCount(count, int.MaxValue)) && levels.Sum() < 1e8, "input_levels");
        bool Suits(double value, int input) => levels[input] == 0 || IsCount(value, levels[input] - 1);
        StoredFields.Require(typical.Length == levels.Length && typical.Select(Suits).All(ok => ok), "typical_row");
        StoredFields.Require(file.Fields["gaps"] is "known" or "refused", "gaps");

        Matrix vectors = file.Tensors["column_vectors"];
        int dimensions = vectors.Columns;
        bool hasShape = dimensions is > 0 and <= ColumnStore.MaxDimensions && dimensions % BlockMath.Dimensions == 0;
        StoredFields.Require(hasShape && vectors.Values.All(value => Math.Abs(value) <= MaxValue), "column_vectors");
        int[] counts = Array.ConvertAll(levels, count => (int)count);
        return new ColumnMap(
            counts, typical, ReadColumns(file, "column", counts), knowsGaps: file.Fields["gaps"] == "known");
    }

    private static bool IsCount(double value, double max) => double.IsInteger(value) && value >= 0 && value <= max;

    private static void Put(TensorFile file, string prefix, IReadOnlyList<ColumnVectors> columns)
    {
        var tables = new Matrix(columns.Count, TableFields);
        var vectors = new Matrix(columns.Sum(column => column.Values.Rows), columns[0].Values.Columns);
        int row = 0;
        foreach ((int t, ColumnVectors column) in columns.Index())
        {
            Cycle cycle = (column as CurveVectors)?.Cycle ?? default;
            tables[t, Input] = column.Input;
            tables[t, Size] = column.Count;
            tables[t, Period] = cycle.Period;
            tables[t, Step] = cycle.Step;
            vectors.Set(row, 0, column.Values);
            row += column.Values.Rows;
        }

        file.Tensors[$"{prefix}_tables"] = tables;
        file.PutRow($"{prefix}_knots", [.. columns.OfType<CurveVectors>().SelectMany(curve => curve.Knots)]);
        file.Tensors[$"{prefix}_vectors"] = vectors;
    }

    private static ColumnVectors[] ReadColumns(TensorFile file, string prefix, int[] levels)
    {
        Matrix tables = file.Tensors[$"{prefix}_tables"], vectors = file.Tensors[$"{prefix}_vectors"];
        double[] knots = file.Tensors[$"{prefix}_knots"].Values;
        StoredFields.Require(tables.Rows > 0 && tables.Columns == TableFields, $"{prefix}_tables");

        var columns = new ColumnVectors[tables.Rows];
        int row = 0, knot = 0;
        for (int t = 0; t < columns.Length; t++)
        {
            bool inOrder = IsCount(tables[t, Input], levels.Length - 1)
                && (t == 0 || tables[t, Input] >= tables[t - 1, Input]);
            StoredFields.Require(
                inOrder && tables[t, Size] >= 1 && IsCount(tables[t, Size], vectors.Rows), $"{prefix}_tables");
            int input = (int)tables[t, Input];
            int size = (int)tables[t, Size];

            // After its own vectors, a text column has one for a new level, and every column one for a gap.
            int rows = levels[input] > 0 ? size + 2 : size + 1;
            StoredFields.Require(rows <= vectors.Rows - row, $"{prefix}_vectors");
            Matrix own = Matrix.Copy(vectors.View.Block(row, 0, rows, vectors.Columns));
            row += rows;

            var cycle = new Cycle(tables[t, Period], tables[t, Step]);
            if (levels[input] > 0)
            {
                StoredFields.Require(size == levels[input] && cycle == default, $"{prefix}_tables");
                columns[t] = new LevelVectors(input, own);
                continue;
            }
            StoredFields.Require(
                cycle == default || (cycle.Period >= cycle.Step && cycle.Step >= 1), $"{prefix}_tables");
            StoredFields.Require(size <= knots.Length - knot && Rise(knots.AsSpan(knot, size)), $"{prefix}_knots");
            columns[t] = new CurveVectors(input, knots[knot..(knot + size)], own) { Cycle = cycle };
            knot += size;
        }
        StoredFields.Require(row == vectors.Rows && knot == knots.Length, $"{prefix}_tables");
        return columns;
    }

    private static bool Rise(ReadOnlySpan<double> knots)
    {
        for (int k = 1; k < knots.Length; k++)
        {
            if (knots[k] <= knots[k - 1])
                return false;
        }
        return double.IsFinite(knots[^1] - knots[0]);
    }
}
