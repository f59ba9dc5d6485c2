using System.Runtime.CompilerServices;
using FastKernelCore.Data;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// The library's core, scoring and reading, called as a user calls them. Packing and buffers are not timed.
/// </summary>
internal static class CoreCalls
{
    public static Form KernelRow(Problem problem, int threads)
    {
        PackedCenters<double> centers = Pack(problem);
        double[] row = problem.Rows, values = new double[problem.CenterCount];
        return new(() => centers.KernelRow(row, values), () => values);
    }

    public static Form KernelMatrix(Problem problem, int threads)
    {
        PackedCenters<double> centers = Pack(problem);
        double[] values = new double[problem.RowCount * problem.CenterCount];
        return new(() => centers.KernelMatrix(problem.Rows, values, threads), () => values);
    }

    public static Form FeatureDistances(Problem problem, int threads)
    {
        PackedCenters<double> centers = Pack(problem);
        double[] values = new double[problem.RowCount * problem.CenterCount];
        return new(() => centers.SquaredFeatureDistances(problem.Rows, values, threads), () => values);
    }

    public static Form Expansion(Problem problem, int threads)
    {
        var expansion = new KernelExpansion<double>(Pack(problem), problem.Coefficients, new double[problem.Outputs]);
        double[] rows = problem.Rows, values = new double[problem.RowCount * problem.Outputs];
        return new(() => expansion.Evaluate(rows, values, threads), () => values);
    }

    public static Form Predict(Problem problem, int threads)
    {
        Regressor model = GivenRegressor.Of(problem);
        double[] rows = problem.Rows, values = new double[problem.RowCount];
        Action run = values.Length == 1 ? () => values[0] = model.Predict(rows) : () => model.Predict(rows, values);
        return new(run, () => values);
    }

    /// <summary>One call for each row, with its checks and scaling. The answer is their sum.</summary>
    public static Form PredictEach(Problem problem, int threads)
    {
        Regressor model = GivenRegressor.Of(problem);
        double sum = 0;
        return new(() => sum = Sweep(model, problem.Rows), () => [sum]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        static double Sweep(Regressor model, double[] rows)
        {
            double sum = 0;
            for (int start = 0, features = model.Features; start < rows.Length; start += features)
                sum += model.Predict(rows.AsSpan(start, features));
            return sum;
        }
    }

    public static Form PredictInSingle(Problem problem, int threads)
    {
        Regressor model = GivenRegressor.Of(problem).ToSingle(problem.AsRows(problem.Centers));
        float[] rows = Array.ConvertAll(problem.Rows, value => (float)value);
        double[] values = new double[problem.RowCount];
        Action run = values.Length == 1 ? () => values[0] = model.Predict(rows) : () => model.Predict(rows, values);
        return new(run, () => values);
    }

    public static Form Cholesky(Problem problem, int threads)
    {
        Kernel kernel = problem.Kernel;
        double[] rows = problem.Rows;
        int features = problem.Features;
        var options = new CholeskyOptions { Tolerance = 0, Threads = threads };
        double[] factor = new double[problem.RowCount * problem.Outputs];
        double[] workspace = new double[PivotedCholesky.WorkspaceLength(problem.RowCount, features, problem.Outputs)];
        int[] pivots = new int[problem.Outputs];
        int rank = 0;
        return new(
            () => rank = PivotedCholesky.Factor<double>(kernel, rows, features, options, factor, pivots, workspace),
            () => [.. pivots[..rank]]);
    }

    public static Form SheatherJones(Problem problem, int threads)
    {
        double bandwidth = 0;
        return new(() => bandwidth = Bandwidth.SheatherJones(problem.Rows).Value, () => [bandwidth]);
    }

    /// <summary>Learns the columns, and makes rows of them.</summary>
    public static Form ReadCsv(Problem problem, int threads)
    {
        // By name, so that this also builds on a library that has no such option and always takes one thread.
        var options = new DataOptions();
        typeof(DataOptions).GetProperty("Threads")?.SetValue(options, threads);
        Rows rows = default;
        return new(Read, () => rows.Values.ToArray());

        void Read()
        {
            using var file = TrainingFile.Open(problem.DataFile!, options);
            rows = file.ReadAll().Rows;
        }
    }

    private static PackedCenters<double> Pack(Problem problem) => problem.Kernel.Pack(problem.AsRows(problem.Centers));
}
