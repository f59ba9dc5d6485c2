namespace FastKernelCore.Benchmarks;

/// <summary>A fitted model, which gives the label or the number of a test row.</summary>
internal sealed record Predictor(Func<int, double> Predict, Action? Release = null) : IDisposable
{
    public void Dispose() => Release?.Invoke();
}
