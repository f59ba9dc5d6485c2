using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace FastKernelCore;

/// <summary>The parts that model files and statistics files share.</summary>
internal static class StoredFields
{
    public static void Put<T>(this TensorFile file, string name, T value, JsonTypeInfo<T> type) =>
        file.Fields[name] = JsonSerializer.Serialize(value, type);

    public static T Get<T>(this TensorFile file, string name, JsonTypeInfo<T> type)
    {
        try
        {
            T value = JsonSerializer.Deserialize(file.Fields[name], type) ?? throw new JsonException("It is null.");

            // Reading lets absent members and infinite numbers pass; writing does not.
            JsonSerializer.Serialize(Stream.Null, value, type);
            return value;
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw new FormatException($"'{name}' is not valid. {error.Message}", error);
        }
    }

    public static void Require(bool valid, string name)
    {
        if (!valid)
            throw new FormatException($"'{name}' is not valid.");
    }

    public static void PutRow(this TensorFile file, string name, double[] values) =>
        file.Tensors[name] = new Matrix(values, 1, values.Length);

    public static void PutBasis(this TensorFile file, Kernel kernel, FeatureMap map, Rows centers)
    {
        file.Put("kernel", Stored(kernel), StoredJson.Default.StoredKernel);
        file.Needs(kernel.Kind <= KernelKind.Polynomial ? 1 : 2);
        StoredMap.Put(file, map);
        file.Tensors["centers"] = new Matrix(centers.Values.ToArray(), centers.Count, centers.Columns);
    }

    public static (Kernel Kernel, FeatureMap Map, Rows Centers) GetBasis(this TensorFile file)
    {
        foreach ((string name, Matrix tensor) in file.Tensors)
            Guard.Finite<double>(tensor.Values, tensor.Columns, name);
        StoredKernel stored = file.Get("kernel", StoredJson.Default.StoredKernel);
        var kernel = Kernel.Restore(stored.Kind, stored.Sigma, stored.Gamma, stored.Degree, stored.Offset);
        Require(Stored(kernel) == stored, "kernel");
        return (kernel, StoredMap.Get(file), file.Tensors["centers"].AsRows());
    }

    private static StoredKernel Stored(Kernel kernel) =>
        new(kernel.Kind, kernel.Sigma, kernel.Gamma, kernel.Degree, kernel.Offset);
}
