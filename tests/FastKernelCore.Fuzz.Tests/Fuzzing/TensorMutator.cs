using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FastKernelCore.Tests;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Damages a model or statistics file, and mends its lengths and checksum so that it is read on.</summary>
internal static class TensorMutator
{
    private const string Metadata = "__metadata__";

    private static readonly JsonSerializerOptions Plain =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static readonly int[] Sizes = [0, 1, 2, 3, 7, 33];

    private static readonly double[] Values =
    [
        0, -0.0, 1, -1, 0.5, 1e39, 1e-39, 1e200, -1e200,
        double.Epsilon, double.MaxValue, double.NaN, double.PositiveInfinity,
    ];

    /// <summary>Both files must be whole.</summary>
    public static byte[] Mutate(byte[] file, byte[] other, Random random)
    {
        (string header, byte[] data) = ModelBytes.Split(file);
        if (random.Next(10) == 0)
            return Mutator.Mutate(file, other, random);
        if (random.Next(10) == 0)
            return ModelBytes.Join(header[..40] + Text(header[40..], header, random), data);

        (JsonObject fields, Dictionary<string, Tensor> tensors) = Parse(file);
        (JsonObject otherFields, Dictionary<string, Tensor> otherTensors) = Parse(other);
        for (int edits = 1 + random.Next(2); edits > 0; edits--)
        {
            if (random.Next(2) == 0)
                EditField(fields, otherFields, random);
            else
                EditTensor(tensors, otherTensors, random);
        }
        return Join(fields, tensors);
    }

    public static string? Field(byte[] file, string name) => (string?)Parse(file).Fields[name];

    public static byte[] WithField(byte[] file, string name, string? value)
    {
        (JsonObject fields, Dictionary<string, Tensor> tensors) = Parse(file);
        fields[name] = value;
        return Join(fields, tensors);
    }

    public static byte[] WithTensorFilled(byte[] file, string name, double value)
    {
        (JsonObject fields, Dictionary<string, Tensor> tensors) = Parse(file);
        Array.Fill(tensors[name].Values, value);
        return Join(fields, tensors);
    }

    private static void EditField(JsonObject fields, JsonObject others, Random random)
    {
        // The checksum stands first, and stays.
        var editable = fields.Concat(others).Where(field => field.Key != "checksum");
        (string name, JsonNode? value) = random.Pick([.. editable]);
        int edit = random.Next(6);
        if (edit == 0)
            fields.Remove(name);
        else
            fields[name] = edit == 1 ? (string?)value : Text((string)value!, (string?)others[name] ?? "", random);
    }

    private static void EditTensor(Dictionary<string, Tensor> tensors, Dictionary<string, Tensor> others, Random random)
    {
        (string name, Tensor tensor) = random.Pick([.. tensors.Concat(others)]);
        Tensor Shaped(int rows, int columns) => new(
            rows, columns, [.. Enumerable.Range(0, rows * columns).Select(i => tensor.Values.ElementAtOrDefault(i))]);

        int edit = random.Next(8);
        int place = random.Next(tensor.Values.Length);
        double value = random.Pick(Values);
        tensors[name] = edit switch
        {
            0 => tensor,
            1 => Shaped(random.Pick(Sizes), Math.Min(tensor.Columns, 100)),
            2 => Shaped(Math.Min(tensor.Rows, 100), random.Pick(Sizes)),
            3 => random.Next(2) == 0 ? new(0, int.MaxValue, []) : new(int.MaxValue, 0, []),
            4 => tensor with { Values = [.. tensor.Values.Select(_ => value)] },
            _ => tensor with { Values = [.. tensor.Values.Select((old, i) => i == place ? value : old)] },
        };
        if (random.Next(20) == 0)
            tensors.Remove(name);
    }

    private static string Text(string text, string other, Random random) =>
        Encoding.UTF8.GetString(Mutator.Mutate(Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetBytes(other), random));

    private static (JsonObject Fields, Dictionary<string, Tensor> Tensors) Parse(byte[] file)
    {
        (string header, byte[] data) = ModelBytes.Split(file);
        JsonObject root = JsonNode.Parse(header)!.AsObject();
        Tensor Read(JsonNode entry)
        {
            int rows = (int)entry["shape"]![0]!;
            int columns = (int)entry["shape"]![1]!;
            Span<byte> bytes = data.AsSpan((int)entry["data_offsets"]![0]!, sizeof(double) * rows * columns);
            return new(rows, columns, MemoryMarshal.Cast<byte, double>(bytes).ToArray());
        }

        return (
            root[Metadata]!.DeepClone().AsObject(),
            root.Where(entry => entry.Key != Metadata).ToDictionary(entry => entry.Key, entry => Read(entry.Value!)));
    }

    private static byte[] Join(JsonObject fields, Dictionary<string, Tensor> tensors)
    {
        var root = new JsonObject { [Metadata] = fields };
        List<byte> data = [];
        foreach ((string name, Tensor tensor) in tensors)
        {
            int start = data.Count;
            data.AddRange(tensor.Values.SelectMany(BitConverter.GetBytes));
            root[name] = new JsonObject
            {
                ["dtype"] = "F64",
                ["shape"] = new JsonArray(tensor.Rows, tensor.Columns),
                ["data_offsets"] = new JsonArray(start, data.Count),
            };
        }
        return ModelBytes.Join(root.ToJsonString(Plain), [.. data]);
    }

    private sealed record Tensor(int Rows, int Columns, double[] Values);
}
