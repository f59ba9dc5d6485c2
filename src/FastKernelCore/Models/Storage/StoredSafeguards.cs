using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// A model's safeguards as optional parts of its file. A reader that skips them still scores rightly.
/// </summary>
internal static class StoredSafeguards
{
    public static void Put(TensorFile file, Safeguards safeguards)
    {
        if (safeguards.Ranges is not null)
            file.Tensors["ranges"] = safeguards.Ranges;
        if (safeguards.Quartiles is not null)
            file.Tensors["quartiles"] = safeguards.Quartiles;
        if (safeguards.Jitter > 0)
            file.PutRow("jitter", [safeguards.Jitter]);
        safeguards.Calibration?.Put(file);
        if (safeguards.Quantiles is not null)
            QuantileTable.Put(file, safeguards.Quantiles);
        if (safeguards.Residuals is not { } residuals)
            return;
        file.Tensors["residuals"] = residuals.Sizes;
        file.Fields["residual_rows"] = residuals.Rows.ToString(CultureInfo.InvariantCulture);
    }

    public static Safeguards Get(TensorFile file, Model model)
    {
        Matrix? ranges = GetBounds(file, "ranges", model.Features);
        Matrix? quartiles = GetBounds(file, "quartiles", model.Features);
        ResidualTable? residuals = GetResiduals(file, model);
        double[] jitter = file.Tensors.GetValueOrDefault("jitter")?.Values ?? [0];
        StoredFields.Require(jitter is [>= 0 and <= 1], "jitter");
        Calibration? calibration = model is Classifier classifier ? Calibration.Get(file, classifier.Code) : null;
        return new Safeguards(ranges, calibration, residuals)
        {
            Jitter = jitter[0],
            Quartiles = quartiles,
            Quantiles = QuantileTable.Read(file, targets: residuals?.Sizes.Rows ?? 0),
        };
    }

    /// <summary>A lower and an upper value for each feature; null if the file has none.</summary>
    private static Matrix? GetBounds(TensorFile file, string name, int features)
    {
        if (file.Tensors.TryGetValue(name, out Matrix? bounds))
            StoredFields.Require(bounds.Rows == 2 && bounds.Columns == features, name);
        return bounds;
    }

    private static ResidualTable? GetResiduals(TensorFile file, Model model)
    {
        if (!file.Tensors.TryGetValue("residuals", out Matrix? sizes))
            return null;
        int rows = int.Parse(file.Fields["residual_rows"], NumberStyles.None, CultureInfo.InvariantCulture);
        bool hasShape = sizes.Rows == (model as Regressor)?.Targets && sizes.Columns > 0;
        StoredFields.Require(hasShape && rows > 0 && sizes.Values.Min() >= 0, "residuals");
        return new ResidualTable(sizes, rows);
    }
}
