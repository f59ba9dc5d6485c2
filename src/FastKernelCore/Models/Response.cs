using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>How a regressor's outputs become predictions: through a link, and then held within limits.</summary>
/// <param name="IsLog">Whether an output is the log of the prediction.</param>
/// <param name="Limits">Two rows: each target's least and largest prediction.</param>
internal sealed record Response(bool IsLog, Matrix Limits)
{
    public int Targets => Limits.Columns;

    /// <summary>Null if the file has none.</summary>
    public static Response? Read(TensorFile file)
    {
        if (!file.Tensors.TryGetValue("limits", out Matrix? limits))
            return null;
        bool rises = limits.Rows == 2 && Enumerable.Range(0, limits.Columns).All(t => limits[0, t] <= limits[1, t]);
        StoredFields.Require(rises && limits.Columns > 0, "limits");
        StoredFields.Require(file.Fields["link"] is "log" or "identity", "link");
        return new(file.Fields["link"] == "log", limits);
    }

    public void Put(TensorFile file)
    {
        file.Needs(version: 3);
        file.Fields["link"] = IsLog ? "log" : "identity";
        file.Tensors["limits"] = Limits;
    }

    [MethodImpl(Jit.Inline)]
    public double Apply(double output, int target) =>
        double.ClampNative(IsLog ? Math.Exp(output) : output, Limits[0, target], Limits[1, target]);
}
