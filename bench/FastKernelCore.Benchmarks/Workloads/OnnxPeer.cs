using System.Numerics;
using Microsoft.ML.OnnxRuntime;

namespace FastKernelCore.Benchmarks;

/// <summary>ONNX Runtime on the graph that bench/peers writes, with inputs and outputs bound beforehand.</summary>
internal static class OnnxPeer
{
    public static Contestant Double { get; } = new("ONNX Runtime", Forms<double>) { Script = "onnx_double" };

    public static Contestant Single { get; } = new("ONNX Runtime, float", Forms<float>) { Script = "onnx_float" };

    /// <summary>A batch is also tried in slices, whose intermediate matrices stay in the cache.</summary>
    /// <remarks>The session lives as long as its process, which makes this one measurement.</remarks>
    private static List<Form> Forms<T>(Problem problem, int threads)
        where T : unmanaged, INumber<T>
    {
        if (Environment.GetEnvironmentVariable("ORT_DISABLE_TELEMETRY") != "1")
            throw new BenchException("ONNX Runtime is only started with ORT_DISABLE_TELEMETRY=1.");
        OrtEnv.Instance().DisableTelemetryEvents();
        using var options = new SessionOptions { IntraOpNumThreads = threads, InterOpNumThreads = 1 };
        var session = new InferenceSession(Path.Combine(problem.Folder!, "model.onnx"), options);
        return [.. new[] { 32, 256, problem.RowCount }.Where(slice => problem.RowCount % slice == 0).Distinct()
            .Select(slice => InSlices<T>(session, problem, slice))];
    }

    private static Form InSlices<T>(InferenceSession session, Problem problem, int slice)
        where T : unmanaged, INumber<T>
    {
        T[] rows = Array.ConvertAll(problem.Rows, T.CreateTruncating), values = new T[problem.RowCount];
        var options = new RunOptions();
        List<(OrtIoBinding Binding, OrtValue Input, OrtValue Output)> calls = [];
        for (int top = 0; top < values.Length; top += slice)
        {
            OrtValue Tensor(T[] array, int width) => OrtValue.CreateTensorValueFromMemory(
                OrtMemoryInfo.DefaultInstance, array.AsMemory(top * width, slice * width), [slice, width]);

            (OrtIoBinding Binding, OrtValue Input, OrtValue Output) call =
                (session.CreateIoBinding(), Tensor(rows, problem.Features), Tensor(values, 1));
            call.Binding.BindInput("rows", call.Input);
            call.Binding.BindOutput("values", call.Output);
            calls.Add(call);
        }
        string name = slice > 1 ? $"{slice} rows a call" : "";
        return new(Run, () => Array.ConvertAll(values, double.CreateTruncating), name);

        void Run()
        {
            foreach ((OrtIoBinding binding, _, _) in calls)
                session.RunWithBinding(options, binding);
        }
    }
}
