using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace FastKernelCore.Onnx.Tests;

/// <summary>Runs tests/consumers/read_model.py, which knows only what the manual says of the model file.</summary>
internal static class PythonReader
{
    private static readonly string Python = Environment.GetEnvironmentVariable("FKC_PYTHON") ?? "python3";

    public static bool IsAvailable
    {
        get
        {
            try
            {
                return Execute("-c", "import numpy").ExitCode == 0;
            }
            catch (Win32Exception)
            {
                return false;
            }
        }
    }

    /// <summary>Its answers for wide rows; given a level, its quantiles.</summary>
    public static double[] Run(Model model, Rows rows, params string[] level)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("fkc-");
        try
        {
            string modelPath = Path.Combine(folder.FullName, "model.fkc");
            string rowsPath = Path.Combine(folder.FullName, "rows.csv");
            model.Save(modelPath);
            IEnumerable<string> cells = rows.Values.ToArray().Select(x => x.ToString(CultureInfo.InvariantCulture));
            File.WriteAllLines(rowsPath, cells.Chunk(rows.Columns).Select(row => string.Join(',', row)));

            string script = Path.Combine(AppContext.BaseDirectory, "read_model.py");
            (int exitCode, string output, string errors) = Execute([script, modelPath, rowsPath, .. level]);
            Assert.True(exitCode == 0, errors);
            string[] numbers = output.Split([',', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            return Array.ConvertAll(numbers, text => double.Parse(text, CultureInfo.InvariantCulture));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (int ExitCode, string Output, string Errors) Execute(params string[] arguments)
    {
        var start = new ProcessStartInfo(Python, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, errors.Result);
    }
}
