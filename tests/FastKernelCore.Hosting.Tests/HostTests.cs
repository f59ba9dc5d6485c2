using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace FastKernelCore.Hosting.Tests;

public class HostTests : InFolder
{
    [Fact]
    public async Task Named_models_have_their_own_health_and_metrics()
    {
        string otherPath = Path.Combine(Folder, "other.fkc");
        Fitted.Classifier(1).Save(ModelPath);
        Fitted.Regressor(1).Save(otherPath);
        using IHost host = Build(services => services
            .AddKernelModel<Classifier>("a", ModelPath, TimeSpan.FromMilliseconds(1))
            .AddKernelModel<Regressor>("b", otherPath, Timeout.InfiniteTimeSpan));
        ConcurrentQueue<string> heard = [];
        using MeterListener listener = Listen(host, heard);

        await host.StartAsync();
        File.Delete(otherPath);
        RenameIntoPlace([1, 2, 3]);
        await Until(() => Task.FromResult(heard.Contains("loads a refused 1")));
        listener.RecordObservableInstruments();

        string[] expected =
        [
            "load.duration a", "load.duration b", "loads a loaded 1", "loads a refused 1", "loads b loaded 1",
            "stale a 1", "stale b 0",
        ];
        Assert.Equal(expected, heard.Order(StringComparer.Ordinal));
        HealthReport report = await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync();
        Assert.Equal(HealthStatus.Degraded, report.Entries["model:a"].Status);
        Assert.Equal(HealthStatus.Healthy, report.Entries["model:b"].Status);
        Assert.Equal(1, host.Services.GetRequiredKeyedService<ServedModel<Regressor>>("b").Current.Targets);
        await host.StopAsync();
    }

    [Fact]
    public void The_request_path_allocates_nothing()
    {
        Fitted.Classifier(1).Save(ModelPath);
        using IHost host = Build(services => services.AddKernelModel<Classifier>("a", ModelPath));
        var served = host.Services.GetRequiredKeyedService<ServedModel<Classifier>>("a");
        double[] row = [0.1, 0.2, 0.3];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            served.Current.Predict(row);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Assert.Equal(0, Math.Min(Allocated(), Allocated()));
    }

    [Fact]
    public async Task A_host_does_not_start_without_its_model()
    {
        async Task Start()
        {
            using IHost host = Build(services => services.AddKernelModel<Classifier>("a", ModelPath));
            await host.StartAsync();
        }
        await Assert.ThrowsAsync<FileNotFoundException>(Start);
        Fitted.Regressor(1).Save(ModelPath);
        Assert.Equal($"{ModelPath}: The file holds a Regressor, not a Classifier.",
            (await Assert.ThrowsAsync<InvalidDataException>(Start)).Message);
    }

    [Fact]
    public void Bad_registrations_are_refused()
    {
        IServiceCollection services = new ServiceCollection().AddKernelModel<Classifier>("a", ModelPath);
        Assert.Throws<ArgumentException>(() => services.AddKernelModel<Regressor>("a", ModelPath));
        Assert.Throws<ArgumentException>(() => services.AddKernelModel<Regressor>("b", ""));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => services.AddKernelModel<Regressor>("b", ModelPath, TimeSpan.Zero));
    }

    private static IHost Build(Action<IServiceCollection> register) =>
        new HostBuilder().ConfigureServices(register).Build();

    private static MeterListener Listen(IHost host, ConcurrentQueue<string> heard)
    {
        Meter meter = host.Services.GetRequiredService<IMeterFactory>().Create(KernelModelServices.DiagnosticsName);
        void Hear(Instrument instrument, ReadOnlySpan<KeyValuePair<string, object?>> tags, params object[] value)
        {
            string name = instrument.Name["fastkernelcore.model.".Length..];
            heard.Enqueue(string.Join(' ', [name, .. tags.ToArray().Select(tag => tag.Value), .. value]));
        }

        var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter == meter)
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Hear(instrument, tags, value));
        listener.SetMeasurementEventCallback<int>((instrument, value, tags, _) => Hear(instrument, tags, value));
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Hear(instrument, tags));
        listener.Start();
        return listener;
    }
}
