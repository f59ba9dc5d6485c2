using System.Text.Json;

namespace FastKernelCore.Benchmarks;

/// <summary>Stored costs, the kind of machine that they hold for, and its crowding when it is quiet.</summary>
internal sealed record Baseline(string Machine, double Quiet, Dictionary<string, Cost> Readings)
{
    public static string ThisMachine =>
        $"{Benchmarks.Machine.Processor}, {Platform.VectorBits}-bit vectors, {Benchmarks.Machine.Lapack}";

    public static Baseline Load(string path)
    {
        if (!File.Exists(path))
            throw new BenchException($"There is no baseline at {path}. Store one with --save.");
        try
        {
            Baseline? baseline = JsonSerializer.Deserialize<Baseline>(File.ReadAllText(path), Child.Json);
            if (baseline is { Machine: not null, Quiet: > 0, Readings: { } costs } && costs.Values.All(IsMeasured))
                return baseline;
        }
        catch (JsonException)
        {
            // Refused below, as any other file that is no baseline.
        }
        throw new BenchException($"{path} is not a baseline. Store one with --save.");
    }

    public void Save(string path)
    {
        File.WriteAllText(path + ".new", JsonSerializer.Serialize(this, Child.Json) + "\n");
        File.Move(path + ".new", path, overwrite: true);
    }

    private static bool IsMeasured(Cost? cost) => cost is { Ratio: > 0 };
}
