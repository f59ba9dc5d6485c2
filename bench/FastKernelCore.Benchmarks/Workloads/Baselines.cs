using System.Numerics.Tensors;

namespace FastKernelCore.Benchmarks;

/// <summary>The workloads in a baseline's style, on one thread and with nothing allocated in a call.</summary>
internal static class Baselines
{
    public const string Scalar = "scalar loop", Tensors = "`TensorPrimitives`";

    public static Form KernelRow<T>(Problem problem, int threads)
        where T : IBaseline
    {
        double[] values = new double[problem.CenterCount];
        return new(() => T.KernelRow(problem.Rows, problem.Centers, problem.Gamma, values), () => values);
    }

    public static Form FeatureDistances<T>(Problem problem, int threads)
        where T : IBaseline
    {
        double[] values = new double[problem.CenterCount];
        return new(Run, () => values);

        void Run()
        {
            T.KernelRow(problem.Rows, problem.Centers, problem.Gamma, values);
            foreach (ref double value in values.AsSpan())
                value = 2 - 2 * value;
        }
    }

    public static Form Expansion<T>(Problem problem, int threads)
        where T : IBaseline
    {
        int rows = problem.RowCount, centers = problem.CenterCount;
        int features = problem.Features, outputs = problem.Outputs;
        double[] byOutput = [.. Enumerable.Range(0, outputs * centers)
            .Select(i => problem.Coefficients[i % centers * outputs + i / centers])];
        double[] kernelRow = new double[centers], values = new double[rows * outputs];
        return new(Run, () => values);

        void Run()
        {
            for (int i = 0; i < rows; i++)
            {
                T.KernelRow(problem.Rows.AsSpan(i * features, features), problem.Centers, problem.Gamma, kernelRow);
                for (int output = 0; output < outputs; output++)
                    values[i * outputs + output] = T.Dot(kernelRow, byOutput.AsSpan(output * centers, centers));
            }
        }
    }

    public static Form Cholesky<T>(Problem problem, int threads)
        where T : IBaseline
    {
        int rows = problem.RowCount, features = problem.Features, rank = problem.Outputs;
        double[] factor = new double[rows * rank], residuals = new double[rows], column = new double[rows];
        double[] pivots = new double[rank];
        return new(Run, () => pivots);

        void Run()
        {
            Array.Fill(residuals, 1);
            for (int step = 0; step < rank; step++)
            {
                int pivot = TensorPrimitives.IndexOfMax<double>(residuals);
                double scale = 1 / Math.Sqrt(residuals[pivot]);
                T.KernelRow(problem.Rows.AsSpan(pivot * features, features), problem.Rows, problem.Gamma, column);
                for (int i = 0; i < rows; i++)
                {
                    double known = T.Dot(factor.AsSpan(i * rank, step), factor.AsSpan(pivot * rank, step));
                    double value = scale * (column[i] - known);
                    factor[i * rank + step] = value;
                    residuals[i] -= value * value;
                }
                pivots[step] = pivot;
            }
        }
    }
}
