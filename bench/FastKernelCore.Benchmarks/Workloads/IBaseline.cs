namespace FastKernelCore.Benchmarks;

/// <summary>The steps that a .NET programmer without this library would write, in one style or another.</summary>
internal interface IBaseline
{
    static abstract void KernelRow(
        ReadOnlySpan<double> row, ReadOnlySpan<double> centers, double gamma, Span<double> values);

    static abstract double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right);
}
