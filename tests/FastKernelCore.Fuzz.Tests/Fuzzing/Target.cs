using FastKernelCore.Data;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>One format: its good files, how to damage one with parts of another, and how to read the result.</summary>
internal sealed record Target(
    byte[][] Samples, Func<byte[], byte[], Random, byte[]> Damage, Func<string, int, string> Read, bool DamagesAgain)
{
    public static Dictionary<string, Func<Target>> ByName { get; } = new()
    {
        ["delimited"] = () => Data(Tests.Samples.Delimited()),
        ["libsvm"] = () => Data(Tests.Samples.LibSvm()),
        ["arff"] = () => Data(Tests.Samples.Arff()),
        ["json"] = () => Data(Tests.Samples.Json()),
        ["npy"] = () => Data(Tests.Samples.Npy()) with { Damage = DamageNpy },
        ["packed"] = () => Data(Tests.Samples.Packed()),
        ["excel"] = () => Data(ExcelSamples.Samples()) with { Damage = ExcelSamples.Damage },
        ["parquet"] = () => Data(ParquetSamples.Samples()) with { Damage = ParquetSamples.Damage },
        ["request"] = Requests,
        ["model"] = () => Tensors(Tests.Samples.Models(), Readers.Model),
        ["statistics"] = () => Tensors(Tests.Samples.Statistics(), Readers.Statistics),
    };

    /// <summary>These are damaged through their structure, so a damaged one cannot be damaged again.</summary>
    private static Target Tensors(byte[][] samples, Func<string, string> read) =>
        new(samples, TensorMutator.Mutate, (path, _) => read(path), DamagesAgain: false);

    private static Target Requests()
    {
        JsonRegressor model = Tests.Samples.OfTypedColumns().BindJson(new() { AllowAbsentFields = true });
        byte[][] samples =
        [
            """{"a": 3.5, "kind": "red", "day": "2020-01-07"}"""u8.ToArray(),
            """{"A": null, "kind": "bl\u00fce", "day": "2020-01-09T10:00:00Z", "x": [1, {"b": true}]}"""u8.ToArray(),
        ];
        return new(samples, Mutator.Mutate, (path, _) => Readers.Request(path, model), DamagesAgain: true);
    }

    private static Target Data(byte[][] samples)
    {
        Schema[] schemas = [.. samples.Select(sample =>
        {
            using var file = TrainingFile.FromStream(new MemoryStream(sample), "sample");
            return file.Schema;
        })];
        string Read(string path, int variant) => Readers.Data(path, variant, schemas[variant % schemas.Length]);
        return new(samples, Mutator.Mutate, Read, DamagesAgain: true);
    }

    /// <summary>Most often the header's text alone, with its length mended.</summary>
    private static byte[] DamageNpy(byte[] file, byte[] other, Random random)
    {
        int start = Array.IndexOf(file, (byte)'{');
        int end = Array.IndexOf(file, (byte)'\n') + 1;
        if (start is not (10 or 12) || end < start || random.Next(3) == 0)
            return Mutator.Mutate(file, other, random);
        byte[] header = Mutator.Mutate(file[start..end], other, random);
        return [.. file[..8], .. BitConverter.GetBytes(header.Length)[..(start - 8)], .. header, .. file[end..]];
    }
}
