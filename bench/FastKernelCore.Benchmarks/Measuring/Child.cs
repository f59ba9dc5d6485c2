using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// A program to run to its end, with the environment variables that it needs; a null value unsets one.
/// </summary>
internal sealed record Child(string Program, params string[] Arguments)
{
    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web) { WriteIndented = true, NewLine = "\n" };

    /// <summary>This program.</summary>
    public static Child Self => Benchmarks(AppContext.BaseDirectory);

    public IReadOnlyDictionary<string, string?> Variables { get; private init; } = new Dictionary<string, string?>();

    // ONNX Runtime reads the variable from the native environment, which a running .NET process cannot change.
    public static Child Benchmarks(string folder) =>
        new Child("dotnet", Path.Combine(folder, "FastKernelCore.Benchmarks.dll")).With("ORT_DISABLE_TELEMETRY", "1");

    public Child With(string variable, string? value) =>
        this with { Variables = new Dictionary<string, string?>(Variables) { [variable] = value } };

    public Child With(Setting? setting) => setting is null ? this : With(setting.Variable, setting.Value);

    public Child Without(IEnumerable<Setting> settings) =>
        settings.Aggregate(this, (child, one) => child.With(one.Variable, null));

    /// <summary>Runs it, and reads the JSON that it prints.</summary>
    public T Ask<T>(params string[] arguments) => JsonSerializer.Deserialize<T>(Run(arguments).Output, Json)!;

    public (string Output, string Errors) Run(params string[] arguments)
    {
        var start = new ProcessStartInfo(Program, [.. Arguments, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string variable, string? value) in Variables)
            start.Environment[variable] = value;
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode == 0)
                return (output, errors.Result);
            string command = $"{Program} {string.Join(' ', start.ArgumentList)}";
            string printed = (output + errors.Result).Trim();
            throw new BenchException($"'{command}' ended with code {process.ExitCode}:\n{printed}");
        }
        catch (Win32Exception exception)
        {
            throw new BenchException($"{Program} could not be started: {exception.Message}");
        }
    }

    /// <summary>Prints what <see cref="Ask{T}"/> reads.</summary>
    public static void Reply<T>(T value) => Console.WriteLine(JsonSerializer.Serialize(value, Json));
}
