using FastKernelCore;
using FastKernelCore.Hosting;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
string path = builder.Configuration["model"] ?? "cars.fkc";
builder.Services.AddBoundKernelModel("cars", path, (Regressor model) => model.Bind<Car>());

WebApplication app = builder.Build();
app.MapPost("/price", (Car car, [FromKeyedServices("cars")] ServedBinding<BoundRegressor<Car>> served) =>
{
    BoundRegressor<Car> model = served.Current; // read once, so that one model gives the whole answer
    double price = model.Predict(car);
    (double lower, double upper) = model.Interval(car, 0.9);

    double[] effects = new double[model.Columns.Count];
    model.Explain(car, effects);
    var reasons = model.Columns.Zip(effects, (column, effect) => new { column, effect })
        .OrderByDescending(reason => Math.Abs(reason.effect))
        .Take(2);
    return new { price, lower, upper, reasons };
});
app.Run();

internal sealed record Car(string? Make, string? Fuel, DateOnly? Registered, int? Km, int? Power, string? History);
