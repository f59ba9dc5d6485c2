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

    /// <summary>The caller has checked that the file's arrays are finite.</summary>
    public static FeatureMap Get(TensorFile file)
    {
        if (StoredColumns.AreIn(file))
            return StoredColumns.Get(file);
        return file.Tensors.ContainsKey("warp_columns") ? GetLearned(file) : GetScaler(file);
    }

    private static Scaler GetScaler(TensorFile file)
    {
        double[] means = file.Tensors["scaling_mean"].Values;
        double[] factors = file.Tensors["scaling_factor"].Values;
        StoredFields.Require(means.Length == factors.Length, "scaling_factor");
        return new Scaler(means, factors);
    }

    private static LearnedMap GetLearned(TensorFile file)
    {
        double[] typical = file.Tensors["typical_row"].Values;
        Warp[] warps = GetWarps(file, features: typical.Length);
        Matrix? mix = file.Tensors.GetValueOrDefault("mix");
        if (mix is not null)
            StoredFields.Require(mix.Rows == warps.Length && mix.Columns >= 1 && mix.Columns <= mix.Rows, "mix");
        return new LearnedMap(typical, warps, mix);
    }

    private static Warp[] GetWarps(TensorFile file, int features)
    {
        double[] columns = file.Tensors["warp_columns"].Values;
        double[] sizes = file.Tensors["warp_sizes"].Values;
        double[] knots = file.Tensors["warp_knots"].Values;
        double[] values = file.Tensors["warp_values"].Values;
        bool areFeatures = columns.All(column => double.IsInteger(column) && column >= 0 && column < features);
        bool areDistinct = columns.Distinct().Count() == columns.Length;
        StoredFields.Require(columns.Length > 0 && areFeatures && areDistinct, "warp_columns");
        bool areCounts = sizes.All(size => double.IsInteger(size) && size >= 2);
        bool addUp = sizes.Length == columns.Length && sizes.Sum() == knots.Length && knots.Length == values.Length;
        StoredFields.Require(areCounts && addUp, "warp_sizes");

        var warps = new Warp[columns.Length];
        int start = 0;
        for (int j = 0; j < warps.Length; j++)
        {
            int end = start + (int)sizes[j];
            warps[j] = new Warp((int)columns[j], knots[start..end], values[start..end]);
            StoredFields.Require(Rises(warps[j]), "warp_knots");
            start = end;
        }
        return warps;
    }

    private static bool Rises(Warp warp) => Enumerable.Range(1, warp.Knots.Length - 1).All(k =>
    {
        double step = warp.Knots[k] - warp.Knots[k - 1];
        double slope = (warp.Values[k] - warp.Values[k - 1]) / step;
        return step > 0 && slope >= 0 && double.IsFinite(step) && double.IsFinite(slope);
    });
}
