using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// A regressor with a problem's own coefficients, by way of a version 1 model file, which every release loads.
/// </summary>
internal static class GivenRegressor
{
    private const int ChecksumStart = 37, ChecksumEnd = 45;

    public static Regressor Of(Problem problem)
    {
        (string Name, int Rows, double[] Values)[] arrays =
        [
            ("centers", problem.CenterCount, problem.Centers),
            ("coefficients", problem.CenterCount, problem.Coefficients),
            ("intercepts", 1, [0]),
            ("scaling_factor", 1, [.. Enumerable.Repeat(1.0, problem.Features)]),
            ("scaling_mean", 1, new double[problem.Features]),
        ];
        OrderedDictionary<string, object> header = new() { ["__metadata__"] = Metadata(problem.Kernel) };
        List<byte> data = [];
        foreach ((string name, int rows, double[] values) in arrays)
        {
            int[] shape = [rows, values.Length / rows];
            int[] offsets = [data.Count, data.Count + values.Length * sizeof(double)];
            header[name] = new { dtype = "F64", shape, data_offsets = offsets };
            data.AddRange(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        string json = JsonSerializer.Serialize(header);
        byte[] text = Encoding.ASCII.GetBytes(json.PadRight((json.Length + 7) / 8 * 8));
        byte[] file = [.. BitConverter.GetBytes((long)text.Length), .. text, .. data];
        uint checksum = ~file.Skip(ChecksumEnd).Aggregate(uint.MaxValue, BitOperations.Crc32C);
        Encoding.ASCII.GetBytes($"{checksum:x8}", file.AsSpan(ChecksumStart));
        using var stream = new MemoryStream(file);
        return Regressor.Load(stream);
    }

    private static object Metadata(Kernel kernel) => new
    {
        checksum = "00000000",
        format = "fastkernelcore",
        version = "1",
        kind = "regressor",
        precision = "double",
        kernel = JsonSerializer.Serialize(
            new { kind = "Gaussian", sigma = kernel.Sigma, gamma = kernel.Gamma, degree = 1, offset = 0 }),
        report = "{}",
    };
}
