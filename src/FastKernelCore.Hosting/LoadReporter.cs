using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace FastKernelCore.Hosting;

/// <summary>Tells the log, the metrics and the health check how one model's loads went.</summary>
internal sealed partial class LoadReporter : IHealthCheck
{
    private readonly string _name, _path;
    private readonly ILogger _logger;
    private readonly Meter _meter;
    private readonly KeyValuePair<string, object?> _tag;
    private readonly Counter<long> _loads;
    private readonly Histogram<double> _duration;
    private volatile Exception? _error;

    public LoadReporter(string name, string path, ILogger logger, Meter meter)
    {
        _name = name;
        _path = path;
        _logger = logger;
        _tag = new("model", name);
        _meter = meter;
        _loads = meter.CreateCounter<long>("fastkernelcore.model.loads", "{load}", "Model files loaded or refused.");
        _duration = meter.CreateHistogram<double>(
            "fastkernelcore.model.load.duration", "s", "Time to load and warm up a model.", tags: null,
            new() { HistogramBucketBoundaries = [0.001, 0.01, 0.1, 1, 10] });
        meter.CreateObservableGauge(
            "fastkernelcore.model.stale", () => new Measurement<int>(_error is null ? 0 : 1, _tag), unit: null,
            "1 while an older model serves because its file was refused.");
    }

    /// <summary>Counts that the meter reads when it is asked, so that scoring records nothing.</summary>
    public RowCounts ObserveRows()
    {
        var counts = new RowCounts();
        void Observe(string name, Func<long> count, string description) =>
            _meter.CreateObservableCounter(name, () => new Measurement<long>(count(), _tag), "{row}", description);

        Observe(
            "fastkernelcore.model.rows.new_category", () => counts.WithNewCategory,
            "Scored rows with a category that training never saw.");
        Observe(
            "fastkernelcore.model.rows.outside_range", () => counts.OutsideRange,
            "Scored rows with a number far outside the training range.");
        return counts;
    }

    public void Loaded(Model model, TimeSpan time)
    {
        _error = null;
        _loads.Add(1, _tag, new("outcome", "loaded"));
        _duration.Record(time.TotalSeconds, _tag);
        LogLoaded(_logger, _name, _path, model.Features, model.Centers);
    }

    /// <summary>Reports a failure, unless it only repeats the last one.</summary>
    public void Refused(Exception error, bool isNewFile)
    {
        if (!isNewFile && _error?.Message == error.Message)
            return;
        _error = error;
        _loads.Add(1, _tag, new("outcome", "refused"));
        LogRefused(_logger, _name, _path, error.Message);
    }

    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (_error is not Exception error)
            return Task.FromResult(HealthCheckResult.Healthy());
        HealthStatus status = context.Registration?.FailureStatus ?? HealthStatus.Degraded;
        return Task.FromResult(new HealthCheckResult(status, $"The previous model is serving. {error.Message}", error));
    }

    [LoggerMessage(
        1, LogLevel.Information, "Model {Model} is serving from {Path}: {Features} features, {Centers} centers.")]
    private static partial void LogLoaded(ILogger logger, string model, string path, int features, int centers);

    [LoggerMessage(2, LogLevel.Error, "Model {Model} stays as it was, since {Path} is refused: {Reason}")]
    private static partial void LogRefused(ILogger logger, string model, string path, string reason);
}
