using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FastKernelCore.Onnx.Tests;

/// <summary>A model's C export, compiled with every warning as an error, and loaded.</summary>
internal sealed class Compiled : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fkc-");
    private readonly Model _model;
    private readonly nint _library;
    private readonly PredictFunction _predict;

    public Compiled(Model model, string compiler = CompilerTheoryAttribute.C)
    {
        string source = Path.Combine(_folder.FullName, "my-model.c"), library = Path.ChangeExtension(source, ".so");
        model.SaveC(source);
        string[] language = compiler == CompilerTheoryAttribute.C ? ["-std=c99"] : ["-x", "c++"];
        string[] arguments =
        [
            .. language, "-O2", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fPIC", "-shared",
            "-include", Path.ChangeExtension(source, ".h"), source, "-o", library, "-lm",
        ];
        using Process build =
            Process.Start(new ProcessStartInfo(compiler, arguments) { RedirectStandardError = true })!;
        string errors = build.StandardError.ReadToEnd();
        build.WaitForExit();
        Assert.True(build.ExitCode == 0, errors);

        _model = model;
        _library = NativeLibrary.Load(library);
        _predict = Function<PredictFunction>("my_model_predict");
        Level = Function<LevelFunction>("my_model_level");
    }

    public delegate double LevelFunction(int column, [MarshalAs(UnmanagedType.LPUTF8Str)] string? text);

    private delegate void PredictFunction(double[] row, [Out] double[] answers);

    public LevelFunction Level { get; }

    public double[] Predict(double[] row)
    {
        double[] answers = new double[(_model as Classifier)?.Labels.Count ?? ((Regressor)_model).Targets];
        _predict(row, answers);
        return answers;
    }

    public void AssertAgrees(Rows compact, double tolerance)
    {
        for (int i = 0; i < compact.Count; i++)
        {
            double[] actual = Predict(compact[i].ToArray()), expected = new double[actual.Length];
            var row = new CompactRow(compact[i]);
            if (_model is Classifier { HasProbabilities: true } calibrated)
                calibrated.Probabilities(row, expected);
            else if (_model is Classifier classifier)
                classifier.Scores(row, expected);
            else
                ((Regressor)_model).Predict(row, expected);
            Check.Close(expected, actual, tolerance, $"row {i}");
        }
    }

    public void Dispose()
    {
        NativeLibrary.Free(_library);
        _folder.Delete(recursive: true);
    }

    private T Function<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(_library, name));
}
