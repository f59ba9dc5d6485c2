using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FastKernelCore.Hosting;

/// <summary>Registers models with a host.</summary>
public static class KernelModelServices
{
    /// <summary>The name of the meter, and the category of the logs.</summary>
    public const string DiagnosticsName = "FastKernelCore.Hosting";

    /// <summary>
    /// Adds a <see cref="ServedModel{TModel}"/> with the key <paramref name="name"/>, and its health check. Allocates.
    /// </summary>
    /// <remarks>
    /// The model is loaded and warmed up before the host starts; if that fails, so does the start. Later it is reloaded
    /// whenever the file changes. A file that is damaged, or whose model takes other features or gives another number
    /// of targets or components, leaves the old model serving: it is logged and counted, and the check
    /// <c>model:NAME</c> is degraded. So does a model without the probabilities or intervals that the service has used.
    /// </remarks>
    /// <typeparam name="TModel">The kind of model that the file must hold.</typeparam>
    /// <param name="services">The host's services.</param>
    /// <param name="name">The model's key, and its name in logs and metrics.</param>
    /// <param name="path">The model file. A relative path starts from the current directory, as it is now.</param>
    /// <param name="pollInterval">
    /// How often to look at the file, from 1 ms to a day; by default each second.
    /// <see cref="Timeout.InfiniteTimeSpan"/> for never.
    /// </param>
    /// <returns><paramref name="services"/>.</returns>
    /// <exception cref="ArgumentException">
    /// The name is empty or taken, the path is empty, or the interval out of range.
    /// </exception>
    public static IServiceCollection AddKernelModel<TModel>(
        this IServiceCollection services, string name, string path, TimeSpan? pollInterval = null)
        where TModel : Model =>
            Add(services, name, path, pollInterval, _ => new ModelSlot<TModel>(), slot => slot.Served!);

    /// <summary>
    /// Adds a <see cref="ServedBinding{TBound}"/> with the key <paramref name="name"/>, and its health check.
    /// Allocates.
    /// </summary>
    /// <remarks>
    /// Each model in the file is bound anew, so a retrained one may have other categories. The old one serves on if the
    /// new one does not bind, has other targets, or has lost its probabilities or intervals; for JSON, also if it needs
    /// a field that the first did not. Rows with a new category or a far number are counted.
    /// </remarks>
    /// <param name="services">The host's services.</param>
    /// <param name="name">The model's key, and its name in logs and metrics.</param>
    /// <param name="path">The model file. A relative path starts from the current directory, as it is now.</param>
    /// <param name="bind">
    /// Such as <c>(Regressor model) => model.Bind&lt;Car&gt;()</c>. It may throw to refuse a model.
    /// </param>
    /// <param name="pollInterval">How often to look at the file; by default each second.</param>
    /// <inheritdoc cref="AddKernelModel" path="/returns|/exception"/>
    public static IServiceCollection AddBoundKernelModel<TModel, TBound>(
        this IServiceCollection services, string name, string path, Func<TModel, TBound> bind,
        TimeSpan? pollInterval = null)
        where TModel : Model
        where TBound : BoundModel
    {
        ArgumentNullException.ThrowIfNull(bind);
        BindingSlot<TModel, TBound> Slot(LoadReporter reporter) => new(bind, reporter.ObserveRows());

        return Add(services, name, path, pollInterval, Slot, slot => slot.Served!);
    }

    private static IServiceCollection Add<TSlot, TServed>(
        IServiceCollection services, string name, string path, TimeSpan? pollInterval,
        Func<LoadReporter, TSlot> makeSlot, Func<TSlot, TServed> served)
        where TSlot : ISlot
        where TServed : class
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentException.ThrowIfNullOrEmpty(path);
        TimeSpan interval = pollInterval ?? TimeSpan.FromSeconds(1);
        if (interval != Timeout.InfiniteTimeSpan && (interval.TotalMilliseconds < 1 || interval.TotalDays > 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(pollInterval), "The interval must be from 1 ms to a day, or infinite.");
        }

        // A key of its own type, so that no other service of this name is mistaken for a model.
        var key = new ReloaderKey(name);
        if (services.Any(service => key.Equals(service.ServiceKey)))
            throw new ArgumentException($"There is already a model named '{name}'.", nameof(name));
        string file = Path.GetFullPath(path);
        Reloader Reloader(IServiceProvider provider) => provider.GetRequiredKeyedService<Reloader>(key);

        services.AddMetrics();
        services.AddKeyedSingleton(key, (provider, _) =>
        {
            ILogger logger = provider.GetRequiredService<ILoggerFactory>().CreateLogger(DiagnosticsName);
            Meter meter = provider.GetRequiredService<IMeterFactory>().Create(DiagnosticsName);
            var reporter = new LoadReporter(name, file, logger, meter);
            return new Reloader(file, makeSlot(reporter), reporter);
        });
        services.AddKeyedSingleton(name, (provider, _) => served((TSlot)Reloader(provider).Slot));
        services.AddSingleton<IHostedService>(provider => new Poller(Reloader(provider).Poll, interval));
        services.AddHealthChecks().Add(new HealthCheckRegistration(
            $"model:{name}", provider => Reloader(provider).Reporter, HealthStatus.Degraded, tags: null));
        return services;
    }

    private sealed record ReloaderKey(string Name);

    // File events miss a link swapped higher up the path, and do not cross network and container mounts.
    private sealed class Poller(Action poll, TimeSpan interval) : BackgroundService
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            using var timer = new PeriodicTimer(interval);
            using CancellationTokenRegistration stop = stoppingToken.Register(timer.Dispose);
            while (await timer.WaitForNextTickAsync(CancellationToken.None).ConfigureAwait(false))
                poll();
        }
    }
}
