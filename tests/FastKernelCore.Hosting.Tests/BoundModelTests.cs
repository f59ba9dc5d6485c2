using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace FastKernelCore.Hosting.Tests;

public class BoundModelTests : InFolder
{
    private static readonly TimeSpan Often = TimeSpan.FromMilliseconds(1);

    [Fact]
    public async Task A_retrained_model_with_new_levels_is_taken_and_the_counts_run_on()
    {
        Cars(["Fiat", "Opel"]).Save(ModelPath);
        using IHost host = await Start(services =>
            services.AddBoundKernelModel("cars", ModelPath, (Regressor model) => model.Bind<Car>(), Often));
        var served = host.Services.GetRequiredKeyedService<ServedBinding<BoundRegressor<Car>>>("cars");
        served.Current.Predict(new Car(0.5, "Kia"));
        served.Current.Predict(new Car(1000, "Fiat"));

        Regressor next = Cars(["Fiat", "Kia", "Opel"]);
        next.Save(ModelPath);
        await Until(() => Task.FromResult(served.Current.Model.Features == 4));
        Assert.Equal(next.Predict([0.5, 0, 1, 0]), served.Current.Predict(new Car(0.5, "Kia")));
        served.Current.Predict(new Car(0.5, "Saab"));
        Assert.Equal(["new_category 2", "outside_range 1"], RowMetrics(host));
    }

    [Theory]
    [InlineData(false, "no public property or field for 'age'")]
    [InlineData(true, "needs the column 'age'")]
    [InlineData(false, "no intervals")]
    [InlineData(true, "no intervals")]
    [InlineData(true, "needs numbers in the column 'make', not categories")]
    public async Task A_model_that_would_fail_requests_is_refused_with_the_status_that_the_user_set(
        bool json, string cause)
    {
        Cars(["Fiat", "Opel"]).Save(ModelPath);
        using IHost host = await Start(services => services
            .AddBoundKernelModel<Regressor, BoundModel>(
                "cars", ModelPath, model => json ? model.BindJson() : model.Bind<Car>(), Often)
            .Configure<HealthCheckServiceOptions>(
                health => health.Registrations.Single().FailureStatus = HealthStatus.Unhealthy));
        var served = host.Services.GetRequiredKeyedService<ServedBinding<BoundModel>>("cars");
        BoundModel old = served.Current;

        Regressor bad = cause switch
        {
            "no intervals" => Cars(["Fiat", "Opel"], cost: 10),
            _ when cause.Contains("'age'", StringComparison.Ordinal) => Cars(["Fiat", "Opel"], number: "age"),
            _ => Cars(["Fiat"]).WithSchema(new Schema([SchemaColumn.Numeric("km"), SchemaColumn.Numeric("make")])),
        };
        bad.Save(ModelPath);
        await Until(async () => (await Health(host)).Status == HealthStatus.Unhealthy);
        Assert.Contains(cause, (await Health(host)).Description, StringComparison.Ordinal);
        Assert.Same(old, served.Current);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_model_by_features_must_keep_its_calibration_only_once_that_was_used(bool classify, bool used)
    {
        Rows rows = Fitted.Rows(60, 2, 1);
        Model Fit(double? cost)
        {
            LsSvmOptions options = new() { Kernel = Kernel.Gaussian(1), Centers = 10, Cost = cost };
            Model model = classify
                ? LsSvm.Classify(rows, [.. Enumerable.Range(0, 60).Select(i => rows[i][0] > 0.5 ? 1 : 0)], options)
                : LsSvm.Regress(rows, [.. Enumerable.Range(0, 60).Select(i => rows[i][0])], options);
            model.WarmUp();
            return model;
        }

        var slot = new ModelSlot<Model>();
        slot.Put(Fit(cost: null));
        if (used)
        {
            (slot.Served!.Current as Classifier)?.Probabilities(rows);
            (slot.Served.Current as Regressor)?.Interval(rows[0], 0.9);
        }
        slot.Put(Fit(cost: null));
        Assert.Equal(used, Record.Exception(() => slot.Put(Fit(cost: 10))) is InvalidDataException);
    }

    /// <summary>It has ranges and intervals unless its cost is given.</summary>
    private static Regressor Cars(string[] makes, double? cost = null, string number = "km")
    {
        Rows rows = Fitted.Rows(60, 1 + makes.Length, 1);
        double[] prices = [.. Enumerable.Range(0, 60).Select(i => rows[i][0] + rows[i][1])];
        return LsSvm.Regress(rows, prices, new() { Kernel = Kernel.Gaussian(1), Centers = 10, Cost = cost })
            .WithSchema(new Schema(
                [SchemaColumn.Numeric(number), SchemaColumn.Text("make", makes, new double[makes.Length])]));
    }

    private static Task<IHost> Start(Action<IServiceCollection> register) =>
        new HostBuilder().ConfigureServices(register).StartAsync();

    private static async Task<HealthReportEntry> Health(IHost host) =>
        (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries["model:cars"];

    private static List<string> RowMetrics(IHost host)
    {
        const string Prefix = "fastkernelcore.model.rows.";
        Meter meter = host.Services.GetRequiredService<IMeterFactory>().Create(KernelModelServices.DiagnosticsName);
        List<string> heard = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter == meter && instrument.Name.StartsWith(Prefix, StringComparison.Ordinal))
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>(
            (metric, count, _, _) => heard.Add($"{metric.Name[Prefix.Length..]} {count}"));
        listener.Start();
        listener.RecordObservableInstruments();
        return [.. heard.Order(StringComparer.Ordinal)];
    }

    private sealed record Car(double Km, string Make);
}
