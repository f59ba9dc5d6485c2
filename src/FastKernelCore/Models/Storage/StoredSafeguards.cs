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
        Matrix? ranges = file.Tensors.GetValueOrDefault("ranges"), sizes = file.Tensors.GetValueOrDefault("residuals");
        StoredFields.Require(ranges is null || (ranges.Rows, ranges.Columns) == (2, model.Features), "ranges");
        Matrix? quartiles = file.Tensors.GetValueOrDefault("quartiles");
        StoredFields.Require(
            quartiles is null || (quartiles.Rows, quartiles.Columns) == (2, model.Features), "quartiles");
        int rows = sizes is null ? 0 : int.Parse(file.Fields["residual_rows"], NumberStyles.None, CultureInfo.InvariantCulture);
        StoredFields.Require(
            sizes is null
                || (sizes.Rows == (model as Regressor)?.Targets && sizes.Columns > 0 && rows > 0 && sizes.Values.Min() >= 0),
            "residuals");
        double[] jitter = file.Tensors.GetValueOrDefault("jitter")?.Values ?? [0];
        StoredFields.Require(jitter is [>= 0 and <= 1], "jitter");
        return new(
            ranges, model is Classifier classifier ? Calibration.Get(file, classifier.Code) : null,
            sizes is null ? null : new(sizes, rows))
        {
            Jitter = jitter[0],
            Quartiles = quartiles,
            Quantiles = QuantileTable.Read(file, sizes?.Rows ?? 0),
        };
    }
}
