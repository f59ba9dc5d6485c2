namespace FastKernelCore.Onnx.Tests;

/// <summary>The files of every format version, and LIBSVM's.</summary>
internal static class KeptModels
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Models");

    public static IEnumerable<string> Names => Directory.GetFiles(Folder, "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Folder, path)).Where(name => !name.Contains("statistics"));

    public static Model Load(string name)
    {
        string path = Path.Combine(Folder, name);
        return Path.GetExtension(name) == ".fkc" ? Model.Load(path) : LibSvm.Import(path);
    }

    public static double Tolerance(Model model) =>
        model.Precision == Precision.Single || model.Pipeline.Map is ColumnMap ? 1e-4 : 1e-9;

    /// <summary>With new levels, and with gaps if the model has a schema.</summary>
    public static Rows CompactRows(Model model, int count)
    {
        var random = new Random(1);
        double[] values = Generate.Normal(count * model.Columns.Count, seed: 1);
        for (int i = 0; model.Schema is not null && i < values.Length; i++)
        {
            if (model.Schema.Inputs[i % model.Columns.Count].Categories.Count is > 0 and int levels)
                values[i] = random.Next(-1, levels);
            if (random.Next(5) == 0)
                values[i] = double.NaN;
        }
        return new(values, model.Columns.Count);
    }
}
