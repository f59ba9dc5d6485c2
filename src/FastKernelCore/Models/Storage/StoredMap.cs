namespace FastKernelCore;

/// <summary>A feature map as arrays of a model file.</summary>
internal static class StoredMap
{
    public static void Put(TensorFile file, FeatureMap map)
    {
        if (map is Scaler scaler)
        {
            file.PutRow("scaling_mean", scaler.Means);
            file.PutRow("scaling_factor", scaler.Factors);
            return;
        }
        if (map is ColumnMap columns)
        {
            StoredColumns.Put(file, columns);
            return;
        }

        var learned = (LearnedMap)map;
        file.Needs(version: 2);
        file.PutRow("typical_row", learned.Typical);
        file.PutRow("warp_columns", [.. learned.Warps.Select(warp => (double)warp.Column)]);
        file.PutRow("warp_sizes", [.. learned.Warps.Select(warp => (double)warp.Knots.Length)]);
        file.PutRow("warp_knots", [.. learned.Warps.SelectMany(warp => warp.Knots)]);
        file.PutRow("warp_values", [.. learned.Warps.SelectMany(warp => warp.Values)]);
        if (learned.Mix is not null)
            file.Tensors["mix"] = learned.Mix;
    }

    /// <summary>The file's arrays are finite.</summary>
    public static FeatureMap Get(TensorFile file)
    {
        double[] Row(string name) => file.Tensors[name].Values;

        if (StoredColumns.AreIn(file))
            return StoredColumns.Get(file);
        if (!file.Tensors.ContainsKey("warp_columns"))
        {
            StoredFields.Require(Row("scaling_mean").Length == Row("scaling_factor").Length, "scaling_factor");
            return new Scaler(Row("scaling_mean"), Row("scaling_factor"));
        }
        double[] typical = Row("typical_row"), columns = Row("warp_columns"), sizes = Row("warp_sizes");
        double[] knots = Row("warp_knots"), values = Row("warp_values");
        StoredFields.Require(
            columns.Length > 0 && columns.Distinct().Count() == columns.Length
                && columns.All(column => double.IsInteger(column) && column >= 0 && column < typical.Length),
            "warp_columns");
        StoredFields.Require(
            sizes.Length == columns.Length && sizes.All(size => double.IsInteger(size) && size >= 2)
                && sizes.Sum() == knots.Length && knots.Length == values.Length,
            "warp_sizes");
        var warps = new Warp[columns.Length];
        for (int j = 0, start = 0; j < warps.Length; start += (int)sizes[j++])
        {
            Range own = start..(start + (int)sizes[j]);
            warps[j] = new Warp((int)columns[j], knots[own], values[own]);
            StoredFields.Require(Rises(warps[j]), "warp_knots");
        }
        Matrix? mix = file.Tensors.GetValueOrDefault("mix");
        StoredFields.Require(mix is null || (mix.Rows == warps.Length && mix.Columns >= 1 && mix.Columns <= mix.Rows), "mix");
        return new LearnedMap(typical, warps, mix);
    }

    private static bool Rises(Warp warp) => Enumerable.Range(1, warp.Knots.Length - 1).All(k =>
        warp.Knots[k] - warp.Knots[k - 1] is > 0 and < double.PositiveInfinity and double step
        && (warp.Values[k] - warp.Values[k - 1]) / step is >= 0 and < double.PositiveInfinity);
}
