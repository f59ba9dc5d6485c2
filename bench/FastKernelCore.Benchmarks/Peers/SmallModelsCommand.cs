using System.CommandLine;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore.Benchmarks;

/// <summary>One row of a model of few centers, beside a plain C loop that knows its sizes and checks nothing.</summary>
internal static unsafe class SmallModelsCommand
{
    private const int Rows = 64, Rounds = 3;
    private const double Seconds = 0.1;

    private static readonly (int Centers, int Features)[] Shapes =
        [(16, 2), (16, 10), (32, 2), (32, 10), (64, 2), (64, 10), (128, 10), (128, 30), (512, 10), (1024, 10)];

    public static Command Create()
    {
        Option<string> markdown = new("--markdown") { Description = "Write the table between this file's markers." };
        var command = new Command("small", "Score one row of small models, beside a C loop built with gcc.") { markdown };
        command.SetAction(parsed =>
        {
            MarkedSection? section = parsed.GetValue(markdown) is { } page ? new(page, "small") : null;
            using var folder = new WorkFolder();
            string table = Text.Table(
                ["centers", "features", "ours", "C loop", "faster by"], [.. Shapes.Select(shape => Line(shape, folder))]);
            Console.WriteLine(table);
            section?.Replace(table);
        });
        return command;
    }

    private static string[] Line((int Centers, int Features) shape, WorkFolder folder)
    {
        Problem problem = new Datasets(null).Expansion(Rows, shape.Centers, shape.Features);
        Regressor model = GivenRegressor.Of(problem);
        string library = folder.PathOf($"loop-{shape.Centers}-{shape.Features}.so");
        string target = Platform.VectorBits == 512 ? "-mprefer-vector-width=512" : "-mno-avx512f";

        // Linking without -ffast-math keeps the library from turning denormals off in this process.
        new Child("gcc").Run(
            "-O3", "-march=native", target, "-ffast-math", "-fPIC", "-fno-semantic-interposition", $"-DCENTERS={shape.Centers}",
            $"-DFEATURES={shape.Features}", "-c", Checkout.PathOf("bench/peers/row_loop.c"), "-o", library + ".o");
        new Child("gcc").Run("-shared", library + ".o", "-o", library, "-lmvec", "-lm");
        nint handle = NativeLibrary.Load(library);
        var load = (delegate* unmanaged<double*, double*, double, void>)NativeLibrary.GetExport(handle, "load");
        var sweep = (delegate* unmanaged<double*, int, double>)NativeLibrary.GetExport(handle, "sweep");
        fixed (double* centers = problem.Centers, coefficients = problem.Coefficients)
            load(centers, coefficients, problem.Kernel.Gamma);
        double InC()
        {
            fixed (double* rows = problem.Rows)
                return sweep(rows, Rows);
        }

        if (!(Math.Abs(InC() - Sweep(model, problem.Rows)) < 1e-9))
            throw new BenchException($"The C loop gives {InC()}, and the library {Sweep(model, problem.Rows)}.");
        double ours = double.PositiveInfinity, theirs = ours;
        for (int round = 0; round < Rounds; round++)
        {
            ours = Math.Min(ours, Timing.WarmUp(() => Sweep(model, problem.Rows), Seconds) / Rows);
            theirs = Math.Min(theirs, Timing.WarmUp(() => InC(), Seconds) / Rows);
        }
        return [$"{shape.Centers}", $"{shape.Features}", Text.Time(ours), Text.Time(theirs), Text.Times(theirs / ours)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sweep(Regressor model, double[] rows)
    {
        double sum = 0;
        for (int start = 0, features = model.Features; start < rows.Length; start += features)
            sum += model.Predict(rows.AsSpan(start, features));
        return sum;
    }
}
